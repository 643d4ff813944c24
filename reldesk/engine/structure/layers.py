"""A decision diagram held as layers, a variable each.

Every arc goes to the very next layer. Nodes FAILS and WORKS are the first two of every layer, and the only two below
the last. The root is the top layer's last node.
"""

import numpy as np
from numpy.typing import NDArray

from reldesk.engine.arrays import Integers, Progress

FAILS, WORKS = 0, 1

Nodes = NDArray[np.int32]
# Row FAILS holds the node that each node leads to when the variable has failed, and row WORKS when it works.
Layer = NDArray[np.int32]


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
