"""A decision diagram held as layers, a variable each.

Every arc goes to the very next layer. Nodes FAILS and WORKS are the first two of every layer, and the only two below
the last. The root is the top layer's last node.
"""

import numpy as np
from numpy.typing import NDArray

from reldesk.engine.arrays import Integers, Progress
from reldesk.engine.structure.network import NEVER_FAILS

FAILS, WORKS = 0, 1
_ENDS = np.array([FAILS, WORKS], np.int32)
# A long piece repeats its layers. Those of up to this many branches are merged once.
_SMALL_LAYER, _MOST_REMEMBERED = 10_000, 256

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


class Layers:
    """Gathers the layers of a sweep from the top down."""

    def __init__(self) -> None:
        self._variables: list[int] = []
        self._layers: list[Layer] = []

    def add(self, variable: int, nodes: Nodes) -> None:
        """The node that each open one comes to. With a variable they come twice: if it has failed, and if it works."""
        if variable != NEVER_FAILS:
            layer = np.empty((2, len(nodes) // 2 + 2), np.int32)
            layer[:, :2], layer[:, 2:] = _ENDS, nodes.reshape(2, -1)
            self._layers.append(layer)
            self._variables.append(variable)
        elif self._layers:
            self._layers[-1] = np.concatenate((_ENDS, nodes))[self._layers[-1]]

    def reduced(self, progress: Progress) -> tuple[list[int], list[Layer]]:
        """Merges the nodes that stand for the same function, and drops the variables that never matter.

        The function must be monotone and not always false. The gathered layers are used up.
        """
        variables, kept = [], []
        merged = _ENDS
        seen: dict[bytes, tuple[Layer | None, Nodes]] = {}
        for variable in reversed(self._variables):
            progress(1.0)
            branches = merged.take(self._layers.pop(), mode="clip")
            if branches.size > _SMALL_LAYER:
                layer, merged = _merged(branches)
            else:
                if (key := branches.tobytes()) not in seen:
                    if len(seen) == _MOST_REMEMBERED:
                        seen.clear()
                    seen[key] = _merged(branches)
                layer, merged = seen[key]
            if layer is not None:
                kept.append(layer)
                variables.append(variable)
        return variables[::-1], kept[::-1]


def _merged(branches: Layer) -> tuple[Layer | None, Nodes]:
    """The distinct nodes, or None if the variable matters to none, and which of them each given node is."""
    failed, working = branches
    differ = failed != working
    if not differ.any():
        return None, failed
    # The two ends stay first. The rest are in the order of their failed branches, which suits the cache.
    layer, which = distinct_pairs(failed + 2 * (differ | (failed > WORKS)), working)
    layer[FAILS, 2:] -= 2
    return layer, which
