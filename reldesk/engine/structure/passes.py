"""The passes over one layer of a decision diagram that its measures are made of. Values are indexed by node and time.

Each has two forms: array operations, which need no compiling, and loops, which compile to several times their speed.
They add in the same order, so they agree to the last bit. `works` and `fails` are the chances of the layer's variable,
and all arrays are contiguous. Only `weigh_differences` subtracts.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats
from reldesk.engine.kernels import Kernel
from reldesk.engine.structure.layers import FAILS, WORKS, Layer, Nodes

# Array operations do about this many nodes and times in one step of plain Python.
_ARRAY_SPEED = 75


def _ascend(layer: Layer, works: Floats, fails: Floats, below: Floats, above: Floats) -> None:
    by_working = below.take(layer[WORKS], axis=0)
    by_working *= works
    # Without a mode, `take` would fill a copy first.
    below.take(layer[FAILS], axis=0, out=above, mode="clip")
    above *= fails
    above += by_working


def _descend(layer: Layer, works: Floats, fails: Floats, above: Floats, below: Floats) -> None:
    below.fill(0.0)
    places = np.arange(below.size).reshape(below.shape)
    for branches, chance in zip(layer, (fails, works), strict=True):
        np.add.at(below.reshape(-1), places.take(branches, axis=0).ravel(), (above * chance).ravel())


def _weigh(branches: Nodes, weights: Floats, below: Floats) -> Floats:
    total: Floats = (weights * below.take(branches, axis=0)).cumsum(axis=0)[-1]
    return total


# Unsigned indices spare the compiled loops a test for negative ones.
@Kernel
def _ascend_by_loops(layer: Layer, works: Floats, fails: Floats, below: Floats, above: Floats) -> None:
    for node in range(layer.shape[1]):
        failed, working = np.uint64(layer[0, node]), np.uint64(layer[1, node])
        for time in range(len(works)):
            above[node, time] = below[failed, time] * fails[time] + below[working, time] * works[time]


@Kernel
def _descend_by_loops(layer: Layer, works: Floats, fails: Floats, above: Floats, below: Floats) -> None:
    below.fill(0.0)
    for node in range(layer.shape[1]):
        failed = np.uint64(layer[0, node])
        for time in range(len(works)):
            below[failed, time] += above[node, time] * fails[time]
    for node in range(layer.shape[1]):
        working = np.uint64(layer[1, node])
        for time in range(len(works)):
            below[working, time] += above[node, time] * works[time]


@Kernel
def _weigh_by_loops(branches: Nodes, weights: Floats, below: Floats) -> Floats:
    total = np.zeros(weights.shape[1])
    for node in range(len(branches)):
        branch = np.uint64(branches[node])
        for time in range(len(total)):
            total[time] += weights[node, time] * below[branch, time]
    return total


@Kernel
def weigh_differences(layer: Layer, weights: Floats, works_below: Floats, fails_below: Floats) -> Floats:
    """The weighted sum of the differences between each node's branches, each taken in the smaller tail."""
    total = np.zeros(weights.shape[1])
    for node in range(layer.shape[1]):
        failed, working = np.uint64(layer[0, node]), np.uint64(layer[1, node])
        for time in range(len(total)):
            works_with, fails_without = works_below[working, time], fails_below[failed, time]
            by_working, by_failing = works_with - works_below[failed, time], fails_without - fails_below[working, time]
            total[time] += weights[node, time] * max(by_working if works_with < fails_without else by_failing, 0.0)
    return total


class Passes(NamedTuple):
    # Fills in, for each node, the mean of the values below it.
    ascend: Callable[[Layer, Floats, Floats, Floats, Floats], None]
    # Fills in the chance of coming to each node below, from that of coming to each node of the layer.
    descend: Callable[[Layer, Floats, Floats, Floats, Floats], None]
    # The sum over the nodes of a weight times the value at one branch.
    weigh: Callable[[Nodes, Floats, Floats], Floats]


def passes_for(steps: float) -> Passes:
    """The better forms for this many nodes and times."""
    if _descend_by_loops.for_steps(steps / _ARRAY_SPEED) is _descend_by_loops.plain:
        return Passes(_ascend, _descend, _weigh)
    return Passes(_ascend_by_loops.compiled, _descend_by_loops.compiled, _weigh_by_loops.compiled)
