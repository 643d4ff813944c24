"""Finds a sheet's row of headings, the kind of its table and the role of each column."""

from dataclasses import replace

from reldesk.formats.tables.headings import Heading, is_unit, match_heading, unbracketed
from reldesk.formats.tables.kinds import MATRICES, TABLE_KINDS
from reldesk.formats.tables.layout import Layout
from reldesk.formats.tables.matrix_layout import NO_HEADINGS, matrix_layout
from reldesk.formats.tables.numbers import plain_number, read_number
from reldesk.formats.tables.observations import STATUS_WORDS
from reldesk.formats.tables.reading import Column, Reading
from reldesk.formats.tables.roles import ROLES
from reldesk.formats.tables.sheet import Cell, Row, Sheet, folded, text_of

MOST_TITLE_ROWS = 100
_SAMPLE_ROWS = 200


def recognise(sheet: Sheet, choices: Reading) -> Layout | None:
    """None if nothing in the sheet looks like a table, and no kind is chosen."""
    layout = _find(sheet, choices) if sheet.rows else None
    if layout is None:
        return None
    layout = _completed(layout)
    columns = [choices.columns.get(at, column) for at, column in enumerate(layout.columns)]
    implied = (replace(c, unit=ROLES[c.role].unit) if c.role and not c.unit else c for c in columns)
    return replace(layout, columns=tuple(implied))


def _find(sheet: Sheet, choices: Reading) -> Layout | None:
    kind, width = choices.kind, sheet.width()
    places: list[int | None] = [*range(min(MOST_TITLE_ROWS, len(sheet.rows))), None]
    if choices.heading_row is not None:
        chosen = (at for at, row in enumerate(sheet.rows) if 0 < row.number <= choices.heading_row)
        places = [max(chosen, default=None)]
    nearest: list[tuple[int, Layout]] = []
    for at in places:
        if kind in (None, *MATRICES) and (matrix := matrix_layout(sheet, width, at, None)):
            return matrix if kind in (None, matrix.kind) else matrix_layout(sheet, width, at, kind)
        for key in [key for key in TABLE_KINDS if kind in (None, key) and key not in MATRICES and at is not None]:
            layout = _headed(sheet, width, at or 0, key)
            if layout.certain:
                return layout
            roles = {column.role for column in layout.columns} - {""}
            if roles.intersection(TABLE_KINDS[key].signs[0]) or len(roles) > 1 or (kind and roles):
                nearest.append((len(roles), layout))
    if nearest:
        return max(nearest, key=lambda entry: entry[0])[1]
    return None if kind is None else _unrecognised(sheet, width, kind, places)


def _unrecognised(sheet: Sheet, width: int, kind: str, places: list[int | None]) -> Layout | None:
    """The chosen kind with its columns in their usual order, under the chosen row or a first row of words."""
    words = not any(map(_is_number, sheet.rows[0].cells))
    at = places[0] if len(places) == 1 or words else None
    if kind in MATRICES:
        return matrix_layout(sheet, width, at, kind)
    headings, start = (NO_HEADINGS, 0) if at is None else (sheet.rows[at], at + 1)
    used = [c for c in range(width) if any(row.at(c) != "" for row in sheet.rows[start : start + _SAMPLE_ROWS])]
    usual = TABLE_KINDS[kind].roles[: TABLE_KINDS[kind].unheaded] if at is None else ()
    roles = dict(zip(used, usual, strict=False))
    return Layout(sheet, kind, headings, start, tuple(Column(roles.get(c, "")) for c in range(width)), certain=False)


def _headed(sheet: Sheet, width: int, at: int, kind: str) -> Layout:
    row, roles = sheet.rows[at], TABLE_KINDS[kind].roles
    found = {c: h for c, cell in enumerate(row.cells) if isinstance(cell, str) and (h := match_heading(cell, roles))}
    found = _without_lesser(found)
    present = {heading.role for heading in found.values()}
    for c, heading in list(found.items()):
        # In most parts lists, Location is where the part is fitted.
        if heading.role == "location" and not ("shape" in present and _mostly_numbers(sheet.rows[at + 1 :], c)):
            del found[c]
    certain = all(present.intersection(group) for group in TABLE_KINDS[kind].signs)
    columns = tuple(Column(found[c].role, found[c].unit) if c in found else Column() for c in range(width))
    return Layout(sheet, kind, row, at + 1, columns, certain)


def _without_lesser(found: dict[int, Heading]) -> dict[int, Heading]:
    """Name wins over ID, and "MTBF (h)" over "MTBF (source)". Equals are both kept, to be refused."""

    def doubt(heading: Heading) -> int:
        return (
            heading.rank if ROLES[heading.role].quantity is None else bool(heading.unit and not is_unit(heading.unit))
        )

    least: dict[str, int] = {}
    for heading in found.values():
        least[heading.role] = min(doubt(heading), least.get(heading.role, doubt(heading)))
    return {at: heading for at, heading in found.items() if doubt(heading) == least[heading.role]}


def _completed(layout: Layout) -> Layout:
    """With a row of units below the headings, and the roles that only a column's cells show."""
    if layout.kind in MATRICES:
        return layout
    rows = layout.sheet.rows
    if layout.headings.number and layout.start < len(rows) and _is_units_row(layout, rows[layout.start]):
        units = (unbracketed(text_of(rows[layout.start].at(at))).strip("-–—") for at in range(len(layout.columns)))
        columns = (replace(c, unit=c.unit or u) if c.role else c for c, u in zip(layout.columns, units, strict=True))
        layout = replace(layout, start=layout.start + 1, columns=tuple(columns))
    return replace(
        layout, columns=tuple(c if c.role else _by_content(layout, at) for at, c in enumerate(layout.columns))
    )


def _is_units_row(layout: Layout, row: Row) -> bool:
    """It has no name and no number, and in each column of times a unit or a dash."""
    for at, column in enumerate(layout.columns):
        text = text_of(row.at(at))
        if not column.role or not unbracketed(text).strip("-–—") or folded(text) in ("unit", "units", "text"):
            continue
        role = ROLES[column.role]
        # "1000 h" below MTBF is a value.
        is_value = _is_number(text) and not text.startswith(("1/", "10^"))
        if is_value or not (is_unit(text) if role.dimension else text[0] in "([%"):
            return False
    return any(row.at(at) != "" and ROLES[c.role].quantity for at, c in enumerate(layout.columns) if c.role)


def _by_content(layout: Layout, at: int) -> Column:
    rows = layout.sheet.rows[layout.start : layout.start + _SAMPLE_ROWS]
    if layout.kind == "parts" and layout.heading(at) and _mostly_numbers(rows, at):
        return Column("resource")
    if layout.kind == "life" and not any(column.role in ("status", "censored") for column in layout.columns):
        words = {folded(text_of(row.at(at))) for row in rows}
        return Column("status") if words and words <= STATUS_WORDS.keys() else Column()
    return Column()


def _mostly_numbers(rows: list[Row], at: int) -> bool:
    cells = [row.at(at) for row in rows[:_SAMPLE_ROWS] if row.at(at) != ""]
    return 2 * sum(plain_number(cell) is not None for cell in cells) >= max(1, len(cells))


def _is_number(cell: Cell) -> bool:
    return (read_number(cell, ".") or read_number(cell, ",")) is not None
