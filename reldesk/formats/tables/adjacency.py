"""An adjacency matrix as a block diagram."""

from reldesk.formats.tables.blocks import links_of, read_nodes, with_summary
from reldesk.formats.tables.matrix import Matrix, read_matrix
from reldesk.formats.tables.names import loose
from reldesk.formats.tables.roles import LIFE
from reldesk.formats.tables.table import Table
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.laws import Exponential
from reldesk.model.rbd import END, START, Block, Diagram

_TERMINAL_NAMES = ((START, END), ("source", "sink"), ("in", "out"), ("input", "output"), ("s", "t"), ("s", "e"))
_STAND_IN_MTBF = 10_000


def diagram_from_matrix(table: Table, name: str) -> tuple[Diagram, str]:
    matrix = read_matrix(table, "name", "links")
    start, end = _terminals(table, matrix)
    table.from_rows = _from_rows(matrix, start, end) if table.choices.from_rows is None else table.choices.from_rows
    ids = {start: START, end: END}
    pairs = [pair if table.from_rows else pair[::-1] for pair in matrix.entries]
    arrows = [(ids.get(a, a), ids.get(b, b)) for a, b in pairs if a != b and b != start and a != end]
    if len(arrows) < len(pairs):
        table.notes.append("Links from a block to itself, into start or out of end change nothing, and are left out.")
    rows = {block: row for block, row in matrix.rows.items() if block not in ids}
    for taken in rows.keys() & {START, END}:
        raise RelDeskError(
            f"Row {rows[taken].number}: a block cannot be named {quoted(taken)}. Name both start and end."
        )
    if not table.places.keys().isdisjoint(LIFE):
        return with_summary(Diagram(name=name, nodes=read_nodes(table, rows), links=links_of(arrows)))
    stand_in = f"every block has a stand-in MTBF of {_STAND_IN_MTBF:,} {table.project.time_unit}"
    note = f"The matrix gives no lives, so {stand_in}. Edit them, or update them from a block table."
    table.notes.append(note)
    nodes = tuple(Block(id=block, life=Exponential(mean=_STAND_IN_MTBF)) for block in rows)
    return with_summary(Diagram(name=name, notes=note, nodes=nodes, links=links_of(arrows)))


def _terminals(table: Table, matrix: Matrix) -> tuple[str, str]:
    names = {loose(name): name for name in matrix.rows}
    for start, end in _TERMINAL_NAMES:
        if start in names and end in names:
            return names[start], names[end]
    if len(names) < 3 or not all(name.isdecimal() and len(name) < 10 for name in names):
        raise RelDeskError("The matrix needs a row and a column named start, and another pair named end.")
    *_, start, end = sorted(matrix.rows, key=int)
    table.notes.append(f"The last two numbers are the terminals: {start} is start, and {end} is end.")
    return start, end


def _from_rows(matrix: Matrix, start: str, end: str) -> bool:
    """Nothing leads into start, or out of end."""
    one_way = [(row, column) for row, column in matrix.entries if (column, row) not in matrix.entries]
    forward = any(row == start or column == end for row, column in one_way)
    backward = any(column == start or row == end for row, column in one_way)
    if one_way and forward == backward:
        both = f"Row {matrix.rows[start].number} and row {matrix.rows[end].number}, of start and end, do not show"
        raise RelDeskError(f"{both} whether links lead from rows to columns or the other way. Choose the direction.")
    return not backward
