"""Recognises a matrix, with names along its top and side, along its top alone, or with none."""

import re

from reldesk.formats.tables.headings import is_unit, match_heading
from reldesk.formats.tables.kinds import TABLE_KINDS
from reldesk.formats.tables.layout import Layout
from reldesk.formats.tables.names import loose
from reldesk.formats.tables.numbers import plain_number
from reldesk.formats.tables.reading import Column
from reldesk.formats.tables.sheet import Row, Sheet, text_of

NO_HEADINGS = Row(0, [])


def matrix_layout(sheet: Sheet, width: int, at: int | None, kind: str | None) -> Layout | None:
    """With its headings in the sheet's row at this place, or with none. If the kind is given, anything will do."""
    headings, start = _top(sheet, at)
    if kind is None and not 2 <= len(sheet.rows) - start <= width + 1:
        return None
    rows = sheet.rows[start:]
    used = [c for c in range(width) if headings.at(c) != "" or any(row.at(c) != "" for row in rows)]
    for side in (used[0], used[-1]):
        names = {loose(text_of(row.at(side))) for row in rows} - {""}
        named = [c for c in used if c != side and loose(text_of(headings.at(c))) in names]
        # Most names will do, so that a misspelt one can be pointed out.
        if len({headings.at(c) for c in named}) >= max(2, 0.6 * len(rows)) and plain_number(headings.at(side)) is None:
            return _layout(sheet, width, headings, start, kind or _kind(rows, named) or "generator", side, named)
    return _without_names(sheet, width, at, kind, used)


def _top(sheet: Sheet, at: int | None) -> tuple[Row, int]:
    """The row of headings, and the place of the first row below it."""
    return (NO_HEADINGS, 0) if at is None else (sheet.rows[at], at + 1)


def _without_names(sheet: Sheet, width: int, at: int | None, kind: str | None, used: list[int]) -> Layout | None:
    """A matrix whose top does not repeat the names along its side."""
    headings, start = _top(sheet, at)
    rows = sheet.rows[start:]
    has_side = any(plain_number(row.at(used[0])) is None for row in rows if row.at(used[0]) != "")
    entries = used[1:] if has_side else used
    if kind is None:
        numbers_on_top = any(plain_number(headings.at(c)) is not None for c in used)
        if len(entries) != len(rows) or numbers_on_top or (has_side and at is not None):
            return None
        kind = _kind(rows, entries)
    return _layout(sheet, width, headings, start, kind, used[0] if has_side else None, entries) if kind else None


def _kind(rows: list[Row], columns: list[int]) -> str | None:
    values = {plain_number(cell) for cell in {row.at(c) for row in rows for c in columns} - {""}}
    if any(value is not None and value < 0 for value in values):
        return "generator"
    terminals = {"start", "end"} <= {
        loose(text_of(cell)) for row in rows for cell in (*row.cells[: columns[0]], row.cells[-1])
    }
    return "adjacency" if terminals or (values <= {0, 1} and len(rows) > 2) else None


def _layout(
    sheet: Sheet, width: int, headings: Row, start: int, kind: str, side: int | None, entries: list[int]
) -> Layout:
    name_role, entry_role, *extra_roles = TABLE_KINDS[kind].roles
    columns = dict.fromkeys(entries, Column(entry_role, _corner_unit(headings, side) if kind == "generator" else ""))
    if side is not None:
        columns[side] = Column(name_role)
    for at in set(range(len(headings.cells))) - columns.keys():
        if found := match_heading(text_of(headings.at(at)), tuple(extra_roles)):
            columns[at] = Column(found.role, found.unit)
    return Layout(sheet, kind, headings, start, tuple(columns.get(at, Column()) for at in range(width)))


def _corner_unit(headings: Row, side: int | None) -> str:
    """From a corner such as "Rates (1/year)" or "per year"."""
    corner = "" if side is None else text_of(headings.at(side))
    endings = (corner[word.start() :] for word in re.finditer(r"(?<![^\s(\[])\S", corner[:100]))
    return next((ending.strip("()[] ") for ending in endings if is_unit(ending)), "")
