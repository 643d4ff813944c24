"""The four matrices of the path-enumeration method as tables, and the worker's tasks that write them out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from reldesk.analysis.context import Context
from reldesk.analysis.rbd.working_results import Working
from reldesk.formats.delimited import delimited_text
from reldesk.formats.disk import write_atomically
from reldesk.model.errors import RelDeskError

MOST_CELLS = 10_000_000


@dataclass(frozen=True)
class Matrix:
    headings: Sequence[str]
    row_labels: Sequence[str]
    cell: Callable[[int, int], object]
    # The ids that a row speaks of.
    members: Callable[[int], Sequence[str]]
    # Whether the blocks and common causes that a row leaves out have failed.
    holds_states: bool = False


def _adjacency(working: Working) -> Matrix:
    names, inputs = working.adjacency.names, working.adjacency.inputs
    return Matrix(names, names, working.adjacency.entry, lambda at: [names[node] for node in (at, *inputs[at])])


def _paths(working: Working) -> Matrix | None:
    if (paths := working.paths) is None:
        return None
    names = working.adjacency.names
    return Matrix(
        [f"Step {step + 1}" for step in range(max(map(len, paths), default=0))],
        [f"Path {at + 1}" for at in range(len(paths))],
        lambda at, step: names[paths[at][step]] if step < len(paths[at]) else "",
        lambda at: [names[node] for node in paths[at]],
    )


def _enumeration(working: Working, *, distinct: bool) -> Matrix | None:
    if (found := working.enumeration) is None:
        return None
    is_first = np.zeros(len(found.paths), np.bool_)
    is_first[found.distinct] = True
    rows = found.distinct if distinct else np.arange(len(is_first))
    totals = {"Sum": found.reliability, "Main solver": found.solver_reliability} if distinct else {}
    leading = ["Probability", "Path", *([] if distinct else ["Duplicate"])]

    def cell(at: int, column: int) -> object:
        if at >= len(rows):
            return "" if column else list(totals.values())[at - len(rows)]
        row = rows[at]
        if column >= len(leading):
            return int(found.states[row, column - len(leading)])
        return (float(found.probabilities[row]), int(found.paths[row]) + 1, "" if is_first[row] else "yes")[column]

    return Matrix(
        [*leading, *found.blocks],
        [*map(str, (rows + 1).tolist()), *totals],
        cell,
        lambda at: found.working_blocks(int(rows[at])) if at < len(rows) else [],
        holds_states=True,
    )


@dataclass(frozen=True)
class Step:
    word: str
    title: str
    help: str
    # None where the diagram is too large for it.
    matrix: Callable[[Working], Matrix | None]


STEPS = (
    Step("Adjacency", "Adjacency matrix", "1 where a link runs from the column's node to the row's.", _adjacency),
    Step("Paths", "Path matrix", "Every route from start to end, grown along the adjacency matrix.", _paths),
    Step(
        "All rows",
        "Failure enumeration",
        "For each path, every state of the blocks off it. 1 works, and 0 has failed.",
        partial(_enumeration, distinct=False),
    ),
    Step(
        "Distinct rows",
        "Failure enumeration without duplicates",
        "With duplicates removed, the rows exclude each other, so their probabilities add.",
        partial(_enumeration, distinct=True),
    ),
)


def _rows(context: Context, matrix: Matrix) -> Iterator[list[object]]:
    yield ["", *matrix.headings]
    for at, label in enumerate(matrix.row_labels):
        context.progress(at / len(matrix.row_labels))
        yield [label, *(matrix.cell(at, column) for column in range(len(matrix.headings)))]


def matrix_text(context: Context, working: Working, step: int, delimiter: str = "\t") -> str:
    if (matrix := STEPS[step].matrix(working)) is None:
        raise RelDeskError("There is no such matrix for this diagram.")
    if (cells := len(matrix.headings) * len(matrix.row_labels)) > MOST_CELLS:
        raise RelDeskError(f"This matrix has {cells:,} cells, and the most that are written out is {MOST_CELLS:,}.")
    return delimited_text(_rows(context, matrix), delimiter)


def export_matrix(context: Context, working: Working, step: int, path: Path) -> None:
    write_atomically(path, matrix_text(context, working, step, ",").encode("utf-8-sig"))
