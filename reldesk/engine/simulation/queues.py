"""Tournament trees, which serve as the timetables and as every waiting line.

Whatever can wait has its own leaf, whose key is infinite while it does not. Each inner slot holds the least key below
it and that key's leaf; the leaf further left wins a tie. A change costs the logarithm of the number of leaves.
"""

import math
from collections.abc import Sequence

import numpy as np

from reldesk.engine.kernels import subroutine
from reldesk.engine.simulation import records as r
from reldesk.engine.simulation.records import Records


class Forest:
    """Lays trees out in one array."""

    def __init__(self) -> None:
        self._trees: list[Records] = []
        self._size = 0

    def add(self, owners: Sequence[int], actions: Sequence[int] | int = 0) -> tuple[int, range]:
        """A new tree's root, and its leaves in the order of their owners."""
        width = 1 << max(len(owners) - 1, 0).bit_length()
        base, tree = self._size, np.zeros(2 * width, r.SLOT)
        tree["key"], tree["base"], tree["winner"] = math.inf, base, base + np.arange(2 * width)
        leaves = tree[width : width + len(owners)]
        leaves["owner"], leaves["action"] = owners, actions
        self._trees.append(tree)
        self._size += len(tree)
        return base + 1, range(base + width, base + width + len(owners))

    def slots(self) -> Records:
        return np.concatenate(self._trees).astype(r.SLOT)


@subroutine
def put(slots: Records, leaf: int, key: float) -> None:
    slots[leaf].key = key
    base, winner = np.uint64(slots[leaf].base), leaf
    place, one = np.uint64(leaf) - base, np.uint64(1)
    while place > one:
        rival = slots[base + (place ^ one)]
        beaten = (rival.key < key) | ((rival.key == key) & (place & one == one))
        # Arithmetic, as a branch here could not be predicted.
        winner += (rival.winner - winner) * beaten
        key = rival.key if rival.key < key else key
        place >>= one
        slots[base + place].key = key
        slots[base + place].winner = winner


@subroutine
def take_first(slots: Records, root: int) -> int:
    """Removes the first in a line, and gives its owner; NONE if no one waits."""
    if slots[root].key == math.inf:
        return r.NONE
    leaf = slots[root].winner
    put(slots, leaf, math.inf)
    return int(slots[leaf].owner)
