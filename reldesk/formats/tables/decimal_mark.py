"""Decides from all of a table's numbers whether its decimal mark is a point or a comma."""

from collections.abc import Iterable

from reldesk.formats.tables.layout import Layout
from reldesk.formats.tables.numbers import read_number
from reldesk.formats.tables.roles import ROLES
from reldesk.formats.tables.sheet import Row, column_letter
from reldesk.model.errors import quoted

# These are never in the thousands.
_SMALL = ("shape", "reliability", "initial", "links")


def decimal_mark(layout: Layout, rows: Iterable[Row], notes: list[str]) -> str:
    """Refuses a table that uses both marks, or in which nothing tells what 1,234 means."""
    # The first cell that needs each mark, and under "" the first that either mark would read in its own way.
    witnesses: dict[str, tuple[Row, int]] = {}
    numeric = [at for at, column in enumerate(layout.columns) if column.role and ROLES[column.role].quantity]
    for row in rows:
        for at in numeric:
            cell = row.at(at)
            if (
                isinstance(cell, str)
                and not cell.isdigit()
                and (mark := _mark_shown_by(cell, layout.columns[at].role)) is not None
            ):
                witnesses.setdefault(mark, (row, at))
    if "." in witnesses and "," in witnesses:
        (first, first_at), (row, at) = sorted([witnesses["."], witnesses[","]])
        other = f"{quoted(str(first.at(first_at)))} in row {first.number}, column {column_letter(first_at)}"
        raise layout.error(row, at, f"{quoted(str(row.at(at)))} has another decimal mark than {other}. Use one mark.")
    if witnesses.keys() != {""}:
        return "," if "," in witnesses else "."
    return _by_custom(layout, *witnesses[""], notes)


def _mark_shown_by(cell: str, role: str) -> str | None:
    """The mark that the cell shows the table to use: None if it shows nothing, and "" if it is ambiguous."""
    point, comma = read_number(cell, "."), read_number(cell, ",")
    if point is None and comma is None:
        return None
    if point is None or comma is None:
        return "," if point is None else "."
    if not abs(point.value - comma.value) > 0:
        return None
    if role not in _SMALL:
        return ""
    return "." if abs(point.value) < abs(comma.value) else ","


def _by_custom(layout: Layout, row: Row, at: int, notes: list[str]) -> str:
    """Where commas separate the cells, the mark is a point. Elsewhere it may be either."""
    cell = str(row.at(at))
    point, comma = (f"{number.value:.10g}" for mark in ".," if (number := read_number(cell, mark)))
    if layout.sheet.separator != "," and not (len(layout.columns) == 1 and "." in cell):
        cure = "Choose the decimal mark, or write the number with no thousands separator or with one more decimal."
        raise layout.error(row, at, f"{quoted(cell)} is ambiguous: it may mean {point} or {comma}. {cure}")
    if "," in cell or len(layout.columns) == 1:
        notes.append(str(layout.error(row, at, f"{quoted(cell)} is read as {point}: the decimal mark is a point.")))
    return "."
