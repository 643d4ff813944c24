"""Lists the first few minimal sets in order of an additive cost, however many there are in all.

A set is a series of choices down the tree of modules, and the cheapest way to finish from any choice is known
beforehand. So each set is found by one walk, which queues the turnings that it passes. Costs are exact integers.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import count
from math import log, log1p
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Progress, Tails, no_progress
from reldesk.engine.errors import TooLargeError
from reldesk.engine.structure.diagram import Diagram
from reldesk.engine.structure.gates import children_deciding
from reldesk.engine.structure.layers import FAILS, WORKS
from reldesk.engine.structure.store import Stacked
from reldesk.engine.structure.structure import Structure

# The list is cut off, too, once it holds this many components in all.
MOST_MEMBERS = 500_000
# Ordering by name takes a number of n bits for each of n components.
MOST_NAMED = 40_000

# Larger than -log of any product of chances that are not 0.
_IMPOSSIBLE = 1e12


class Listing(NamedTuple):
    # Each holds components, in the order of their names.
    sets: list[list[int]]
    cut_off: bool


def smallest_sets(
    structure: Structure, cuts: bool, name_rank: Sequence[int], limit: int, progress: Progress = no_progress
) -> Listing:
    """Minimal cut sets or path sets, by size and then by name. `name_rank` is each component's place by name."""
    total = structure.component_count
    if total > MOST_NAMED:
        raise TooLargeError(f"sets are listed by name for at most {MOST_NAMED:,} blocks, and there are {total:,}.")
    costs = [(1 << total) - (1 << (total - 1 - rank)) for rank in name_rank]
    return _cheapest(structure, FAILS if cuts else WORKS, costs, name_rank, limit, progress)


def likeliest_sets(
    structure: Structure,
    cuts: bool,
    components: Tails,
    name_rank: Sequence[int],
    limit: int,
    progress: Progress = no_progress,
) -> Listing:
    """Minimal cut sets or path sets, given the components' chances at one time. Of equals, the smaller is first."""
    holds, does_not = (components.fails, components.works) if cuts else components
    costs = []
    for chance, other, rank in zip(holds.tolist(), does_not.tolist(), name_rank, strict=True):
        surprise = -log1p(-other) if other < 0.5 else -log(chance) if chance > 0 else _IMPOSSIBLE
        numerator, denominator = surprise.as_integer_ratio()
        costs.append((numerator << 1200) // denominator + (1 << 64) + rank)
    return _cheapest(structure, FAILS if cuts else WORKS, costs, name_rank, limit, progress)


class _Turn(NamedTuple):
    """The child that is taken, if any, and the place to go on from, if any."""

    child: int | None
    place: int | None


class _Choice:
    """Some of the children. A place says how many are passed, and how many are still to take."""

    def __init__(self, children: list[int], chosen: int, costs: list[int]) -> None:
        self.children, self.base = sorted(children, key=costs.__getitem__), chosen + 1
        self.costs = [costs[child] for child in self.children]
        self.first, self.cheapest = chosen, sum(self.costs[:chosen])

    def turns(self, place: int) -> tuple[_Turn, _Turn | None, int]:
        """The cheapest way on, the other way if there is one, and how much more that costs."""
        passed, wanted = divmod(place, self.base)
        take = _Turn(self.children[passed], place + self.base - 1 if wanted > 1 else None)
        if passed + wanted == len(self.children):
            return take, None, 0
        return take, _Turn(None, place + self.base), self.costs[passed + wanted] - self.costs[passed]


class _Family:
    """The sets of a decision diagram. A place is a node."""

    def __init__(self, children: list[int], family: Stacked, costs: list[int], progress: Progress) -> None:
        self.branches, self.costs = family.branches, costs
        self.least = np.zeros(family.branches.shape[1], object)
        self.child = np.zeros(len(self.least), np.int64)
        for level, where in family.levels:
            progress(0.0)
            low, high = family.branches[:, where]
            taking = self.least[high] + costs[children[level]]
            self.least[where] = np.where(low == 0, taking, np.minimum(taking, self.least[low]))
            self.child[where] = children[level]
        self.first = int(family.roots[0])
        self.cheapest: int = self.least[self.first]

    def turns(self, place: int) -> tuple[_Turn, _Turn | None, int]:
        (low, high), child = self.branches[:, place].tolist(), int(self.child[place])
        take, leave = _Turn(child, high if high > 1 else None), _Turn(None, low if low > 1 else None)
        if low == 0:
            return take, None, 0
        extra = self.least[low] - self.least[high] - self.costs[child]
        return (take, leave, extra) if extra >= 0 else (leave, take, -extra)


# Lists that share their tails: of items with a place in each, and of components.
_Waiting = tuple[int, int, "_Waiting"] | None
_Members = tuple[int, "_Members"] | None


def _cheapest(
    structure: Structure, state: int, costs: list[int], name_rank: Sequence[int], limit: int, progress: Progress
) -> Listing:
    last_gate, last_children = structure.modules[-1]
    if not last_children:
        return Listing([[]] if children_deciding(last_gate, 0, state) == 0 else [], cut_off=False)
    search = _Search(structure, state, costs, limit, progress)
    sets: list[list[int]] = []
    members = 0
    while search.queue and len(sets) < limit and members < MOST_MEMBERS:
        progress(len(sets) / limit)
        sets.append(sorted(search.next_set(), key=name_rank.__getitem__))
        members += len(sets[-1])
    return Listing(sets, cut_off=bool(search.queue))


class _Search:
    def __init__(self, structure: Structure, state: int, costs: list[int], limit: int, progress: Progress) -> None:
        self.modules: dict[int, _Choice | _Family] = {}
        for item, (gate, children) in enumerate(structure.modules, start=structure.component_count):
            if isinstance(gate, Diagram):
                self.modules[item] = _Family(children, gate.minimal_sets(state, progress), costs, progress)
            else:
                self.modules[item] = _Choice(children, children_deciding(gate, len(children), state), costs)
            costs.append(self.modules[item].cheapest)
        self.serial, self.kept = count(), limit + 1
        self.too_dear: int | None = None
        waiting = (structure.root, self.modules[structure.root].first, None)
        self.queue: list[tuple[int, int, _Waiting, _Members]] = [(0, next(self.serial), waiting, None)]

    def next_set(self) -> list[int]:
        cost, _, waiting, members = heappop(self.queue)
        while waiting is not None:
            item, place, waiting = waiting
            best, other, extra = self.modules[item].turns(place)
            if other is not None and (self.too_dear is None or cost + extra < self.too_dear):
                heappush(self.queue, (cost + extra, next(self.serial), *self._after(item, other, waiting, members)))
            waiting, members = self._after(item, best, waiting, members)
        if len(self.queue) > 2 * self.kept:
            self.queue = sorted(self.queue)[: self.kept]
            self.too_dear = self.queue[-1][0]
        found = []
        while members is not None:
            component, members = members
            found.append(component)
        return found

    def _after(self, item: int, turn: _Turn, waiting: _Waiting, members: _Members) -> tuple[_Waiting, _Members]:
        child, place = turn
        if place is not None:
            waiting = (item, place, waiting)
        if child is None:
            return waiting, members
        if child in self.modules:
            return (child, self.modules[child].first, waiting), members
        return waiting, (child, members)
