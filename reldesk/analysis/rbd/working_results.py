"""The matrices of the path-enumeration method, as the window shows them. These values import no engine."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reldesk.model.rbd import END, START, Diagram

# The task in `working`, for the worker.
SHOW_WORKING = "reldesk.analysis.rbd.working:show_working"

MOST_PATHS = 2_000
MOST_BLOCKS = 16
MOST_ROWS = 200_000


@dataclass(frozen=True)
class Adjacency:
    """As in the paper, an entry is 1 where a link runs from the column's node to the row's. Only the 1s are held."""

    # The nodes in their order, then start and end. The paper numbers them from 1.
    names: tuple[str, ...]
    # For each row, the columns that hold a 1.
    inputs: tuple[frozenset[int], ...]

    def entry(self, row: int, column: int) -> int:
        return int(column in self.inputs[row])


def adjacency_of(diagram: Diagram) -> Adjacency:
    """For a diagram of any size, finished or not. It is cheap enough for the window to call."""
    names = (*(node.id for node in diagram.nodes), START, END)
    index = {name: at for at, name in enumerate(names)}
    inputs: list[set[int]] = [set() for _ in names]
    for link in diagram.links:
        source, target = index[link.source], index[link.target]
        if source != target:
            inputs[target].add(source)
            if link.two_way:
                inputs[source].add(target)
    return Adjacency(names, tuple(map(frozenset, inputs)))


@dataclass(frozen=True)
class FailureEnumeration:
    """For each path, a row for each state of the blocks off it."""

    # The columns. A mirror goes under its original, and a common cause is one more block.
    blocks: tuple[str, ...]
    # By row and block, before duplicates are removed: whether the block works.
    states: NDArray[np.bool_]
    # By row: its place in `Working.paths`, and its probability.
    paths: NDArray[np.int64]
    probabilities: NDArray[np.float64]
    # The rows that are left when duplicates are removed, and the sum of their probabilities.
    distinct: NDArray[np.int64]
    reliability: float
    # The main solver's answer, to be shown beside it.
    solver_reliability: float
    time: float

    def working_blocks(self, row: int) -> list[str]:
        return [block for block, works in zip(self.blocks, self.states[row], strict=True) if works]


@dataclass(frozen=True)
class Working:
    adjacency: Adjacency
    # Each runs from start to end, as places in `adjacency.names`. A path through a vote holds all the inputs it needs.
    paths: list[tuple[int, ...]] | None = None
    enumeration: FailureEnumeration | None = None
    # Why either of those two is missing.
    reason: str | None = None
