"""A square table whose rows and columns are the same items."""

from typing import NamedTuple

from reldesk.formats.tables.names import Names, named_rows
from reldesk.formats.tables.sheet import Row
from reldesk.formats.tables.table import Table
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.values import Number
from reldesk.model.wording import counted


class Matrix(NamedTuple):
    rows: dict[str, Row]
    columns: dict[str, int]
    # By row and column, without the zeros and the empty cells.
    entries: dict[tuple[str, str], Number]


def read_matrix(table: Table, name_role: str, entry_role: str) -> Matrix:
    """Items with no names are numbered from 1."""
    table.require(entry_role)
    places = table.columns_of(entry_role)
    headings = [table.layout.heading(at) for at in places]
    rows = named_rows(table, name_role) if name_role in table.places else None
    columns = _matched_columns(table, name_role, rows, places) if rows and any(headings) else None
    if len(places) != len(table.rows):
        size = f"{counted(len(table.rows), 'row')} and {counted(len(places), 'column')}"
        raise RelDeskError(f"A matrix must be square, but this has {size}.")
    if rows is None:
        rows = {heading or str(at + 1): row for at, (heading, row) in enumerate(zip(headings, table.rows, strict=True))}
        if len(rows) < len(places):
            raise RelDeskError(f"Row {table.layout.headings.number} has a name twice. Give each column its own.")
    columns = columns or dict(zip(rows, places, strict=True))
    entries = {}
    for name, row in rows.items():
        table.progress(0.5)
        filled = ((other, at) for other, at in columns.items() if row.at(at) not in ("", "0", 0))
        entries.update({(name, other): value for other, at in filled if (value := table.number_at(row, at))})
    return Matrix(rows, columns, entries)


def _matched_columns(table: Table, name_role: str, rows: dict[str, Row], places: list[int]) -> dict[str, int]:
    names, columns = Names(rows), dict[str, int]()
    for at in places:
        heading = table.layout.heading(at)
        name = names.find(heading)
        if name is None or columns.setdefault(name, at) != at:
            raise table.layout.error(table.layout.headings, at, "this column has no row of its own. Check the name.")
    for name, row in rows.items():
        if name not in columns:
            raise table.error(row, name_role, f"no column is headed {quoted(name)}. Check the name.")
    return {name: columns[name] for name in rows}
