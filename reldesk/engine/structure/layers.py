"""A decision diagram held as layers, a variable each, and the two passes over a layer that all measures are made of.

Every arc goes to the very next layer. Nodes FAILS and WORKS are the first two of every layer, and the only two below
the last. The root is the top layer's last node. A pass only adds and multiplies, so it keeps every digit.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reldesk.engine.arrays import Floats, Integers, Progress
from reldesk.engine.kernels import Kernel

FAILS, WORKS = 0, 1

Nodes = NDArray[np.int32]
# Row FAILS holds the node that each node leads to when the variable has failed, and row WORKS when it works.
Layer = NDArray[np.int32]

# Array operations take about a tenth of a second for this many nodes and times.
_ARRAY_STEPS = 10_000_000


def distinct_pairs(first: Nodes, second: Nodes) -> tuple[Layer, Nodes]:
    """The distinct pairs in ascending order, as two rows, and which of them each given pair is."""
    codes: Integers = (first.astype(np.int64) << 32) | second
    order = codes.argsort()
    codes = codes[order]
    is_new = np.ones(len(codes), np.bool_)
    np.not_equal(codes[1:], codes[:-1], out=is_new[1:])
    which = np.empty(len(codes), np.int32)
    which[order] = is_new.cumsum(dtype=np.int32) - 1
    codes = codes[is_new]
    return np.array((codes >> 32, codes & 0xFFFFFFFF), np.int32), which


def reduced(variables: list[int], layers: list[Layer], progress: Progress) -> tuple[list[int], list[Layer]]:
    """Merges the nodes that stand for the same function, and drops the variables that never matter.

    The function must be monotone and not always false. The given layers are used up.
    """
    kept_variables, kept = [], []
    merged = np.array([FAILS, WORKS], np.int32)
    for variable in reversed(variables):
        progress(1.0)
        failed, working = merged.take(layers.pop(), mode="clip")
        if np.array_equal(failed, working):
            merged = failed
            continue
        # The two ends stay first. The rest are in the order of their failed branches, which suits the cache.
        layer, merged = distinct_pairs(failed + 2 * ((failed != working) | (failed > WORKS)), working)
        layer[FAILS, 2:] -= 2
        kept.append(layer)
        kept_variables.append(variable)
    return kept_variables[::-1], kept[::-1]


def ascend(layer: Layer, works: Floats, fails: Floats, below: Floats) -> Floats:
    """Each node's mean of the values below it. Values are indexed by node and time."""
    above: Floats = below.take(layer[FAILS], axis=0) * fails
    above += below.take(layer[WORKS], axis=0) * works
    return above


def descend(layer: Layer, works: Floats, fails: Floats, above: Floats, count: int) -> Floats:
    """The chance of coming to each of the `count` nodes below, from that of coming to each node of the layer."""
    width = len(works)
    places = layer[:, :, None].astype(np.intp) * width + np.arange(width)
    flows = np.array((fails, works))[:, None] * above
    return np.bincount(places.ravel(), flows.ravel(), count * width).astype(np.float64, copy=False).reshape(count, -1)


@Kernel
def ascend_by_loops(layer: Layer, works: Floats, fails: Floats, below: Floats) -> Floats:
    above = np.empty((layer.shape[1], len(works)))
    for node in range(layer.shape[1]):
        failed, working = layer[0, node], layer[1, node]
        for time in range(len(works)):
            above[node, time] = below[failed, time] * fails[time] + below[working, time] * works[time]
    return above


@Kernel
def descend_by_loops(layer: Layer, works: Floats, fails: Floats, above: Floats, count: int) -> Floats:
    below = np.zeros((count, len(works)))
    for node in range(layer.shape[1]):
        failed, working = layer[0, node], layer[1, node]
        for time in range(len(works)):
            below[failed, time] += above[node, time] * fails[time]
        for time in range(len(works)):
            below[working, time] += above[node, time] * works[time]
    return below


class Passes(NamedTuple):
    ascend: Callable[[Layer, Floats, Floats, Floats], Floats]
    descend: Callable[[Layer, Floats, Floats, Floats, int], Floats]


def passes_for(steps: int) -> Passes:
    """The better form for this many nodes and times."""
    if steps <= _ARRAY_STEPS:
        return Passes(ascend, descend)
    return Passes(ascend_by_loops.compiled, descend_by_loops.compiled)
