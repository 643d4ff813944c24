"""A module's hazard from its children's, in logarithms, for times at which its reliability is too small for a float.

The hazard at a node is the mean of its branches' hazards, weighted by their shares of its reliability. It costs some
twenty times as much as the plain pass, and a hazard far below a child's is right only to about 1e-16 of the child's.
"""

from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats, Progress
from reldesk.engine.structure.diagram import Diagram
from reldesk.engine.structure.gates import SERIES, Gate, children_deciding, column_chunks
from reldesk.engine.structure.layers import WORKS, Nodes

_AT_ONCE = 1_000_000


class Hazards(NamedTuple):
    hazard: Floats
    # Minus the logarithm of the reliability. Where it is infinite, the hazard means nothing.
    cumulative: Floats

    def pick(self, index: int | Nodes | tuple[int, slice]) -> "Hazards":
        return Hazards(self.hazard[index], self.cumulative[index])


def module_hazards(gate: Gate, children: Hazards, progress: Progress) -> Hazards:
    """Children's arrays are indexed by child and column."""
    count, columns = children.hazard.shape
    if gate is SERIES:
        with np.errstate(over="ignore"):
            return Hazards(children.hazard.sum(axis=0), children.cumulative.sum(axis=0))
    if isinstance(gate, Diagram):
        layers = gate.layers
    else:
        # A vote's node 0 has failed, and node i still needs i - 1 children. The same layer serves for each child.
        nodes = np.arange(children_deciding(gate, count, WORKS) + 2, dtype=np.int32)
        layers = [np.array((nodes, nodes - (nodes > WORKS)))] * count
    widest = max((layer.shape[1] for layer in layers), default=2)
    result = Hazards(*np.empty((2, columns)))
    for chunk in column_chunks(columns, _AT_ONCE // widest, progress):
        below = Hazards(*np.zeros((2, widest + 1, len(result.hazard[chunk]))))
        below.cumulative[np.arange(widest + 1) != WORKS] = np.inf
        for child in reversed(range(count)):
            progress(chunk.start / columns)
            below = _decided(children.pick((child, chunk)), *map(below.pick, layers[child]))
        result.hazard[chunk], result.cumulative[chunk] = below.pick(-1)
    return result


def _decided(variable: Hazards, failed: Hazards, working: Hazards) -> Hazards:
    with np.errstate(all="ignore"):
        by_working = variable.cumulative + working.cumulative
        by_failing = failed.cumulative - np.log(-np.expm1(-variable.cumulative))
        # Shares come from the difference, because a sum of logarithms near 1e15 has no room for a factor of 2.
        shares = 1 / (1 + np.exp([by_working - by_failing, by_failing - by_working]))
        critical = -np.expm1(np.minimum(working.cumulative - failed.cumulative, 0.0))
        own = np.where(critical > 0, variable.hazard * critical, 0.0)
        hazard = np.where(shares > 0, shares * [own + working.hazard, failed.hazard], 0.0).sum(axis=0)
        return Hazards(hazard, np.maximum(-np.logaddexp(-by_working, -by_failing), 0.0))
