"""The multiple-choice knapsack by branch and bound, for any amounts and any number of resources.

Partial designs grow a subsystem at a time, and only the `width` with the lowest bounds are kept. A design is proven
best when none that was dropped had a lower bound; until then the search is run again, wider. The bounds are
Lagrangian, from prices round those of the linear relaxation. Any prices give a true bound, so the proof does not
rest on the linear solver's tolerances, and a loss of 1e-20 is told from one of 2e-20.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Booleans, Floats, Integers, Progress
from reldesk.engine.design.progress import part_of

# A design that is better by less than this share of the loss counts as a tie.
TIE = 1e-12
_WIDTHS = (64, 512, 4096, 32_768, 262_144, 1_048_576)
_MOST_KEPT = 40_000_000
_CHUNK = 65_536
_SPREADS = (0.01, 0.03, 0.1, 0.3, 1.0, 3.0)
_HIGHEST_PRICE = 1e7


class Outcome(NamedTuple):
    picks: list[int] | None  # None if no design was found
    proven: bool


class _Group(NamedTuple):
    """A subsystem's choices that are still in the running, with uses as shares of the limits."""

    place: int
    rows: Integers
    losses: Floats
    uses: Floats

    def only(self, kept: Booleans) -> "_Group":
        return _Group(self.place, self.rows[kept], self.losses[kept], self.uses[kept])


class _Partials(NamedTuple):
    bounds: Floats
    losses: Floats
    uses: Floats
    parents: Integers
    picks: Integers

    def only(self, kept: Integers) -> "_Partials":
        return _Partials(self.bounds[kept], self.losses[kept], self.uses[kept], self.parents[kept], self.picks[kept])


def search(losses: Sequence[Floats], uses: Sequence[Floats], limits: Floats, progress: Progress) -> Outcome:
    """The least total loss, with one row of `losses[i]` and `uses[i]` for each i. The limits are finite."""
    groups = []
    for place, (loss, use) in enumerate(zip(losses, uses, strict=True)):
        rows = np.flatnonzero((use <= limits).all(axis=1))
        groups.append(_Group(place, rows, loss[rows], use[rows] / np.where(limits > 0, limits, 1)))
    picks, ceiling = None, 2 * sum(float(loss.max()) for loss in losses) + 1e-300
    widths = [width for width in _WIDTHS if width * len(groups) <= _MOST_KEPT] or [_WIDTHS[0]]
    tried = 0
    while tried < len(widths):
        groups = [group.only(group.losses < ceiling) for group in groups]
        if not all(len(group.rows) for group in groups):
            return Outcome(picks, True)
        beam = _Beam(groups, ceiling, widths[tried])
        found = beam.run(part_of(progress, tried, len(widths)))
        # After a great gain the prices are worth finding again, on the new scale, before any widening.
        tried += found is None or found[1] > 0.01
        if found is not None:
            picks, ceiling = found[0], found[1] * ceiling
        if beam.least_dropped >= (1.0 if found is None else found[1]) * (1 - TIE):
            return Outcome(picks, True)
    return Outcome(picks, False)


class _Beam:
    """One pass, for a design below the ceiling. Losses are in units of the ceiling."""

    def __init__(self, groups: list[_Group], ceiling: float, width: int) -> None:
        groups = [group._replace(losses=group.losses / ceiling) for group in groups]
        self._width = width
        self.least_dropped = np.inf
        self._prices = _price_fan(_relaxation_prices(groups))
        best = self._prices[:, 0]
        priced = [group.losses + group.uses @ best for group in groups]
        gap = 1 - sum(costs.min() for costs in priced) + best.sum() * (1 + 1e-13)
        regrets = [costs - costs.min() for costs in priced]
        order = np.argsort([-np.sort(np.append(regret, np.inf))[1] for regret in regrets], kind="stable")
        self._groups = [groups[at].only(regrets[at] <= max(gap, 0)) for at in order]

    def run(self, progress: Progress) -> tuple[list[int], float] | None:
        least_priced = _after([(g.losses[:, None] + g.uses @ self._prices).min(axis=0) for g in self._groups])
        # The slight excess covers rounding in the sums.
        floors = least_priced - self._prices.sum(axis=0) * (1 + 4e-15)
        rooms = 1 - _after([group.uses.min(axis=0) for group in self._groups])
        root = np.zeros(1, dtype=np.int64)
        partials = _Partials(np.zeros(1), np.zeros(1), np.zeros((1, len(self._prices))), root, root)
        trail = []
        for done, group in enumerate(self._groups):
            partials = self._grow(
                partials, group, floors[done], rooms[done], part_of(progress, done, len(self._groups))
            )
            if not len(partials.losses):
                return None
            trail.append((partials.parents.astype(np.int32), partials.picks.astype(np.int32)))
        at = best = int(np.argmin(partials.losses))
        picks = [0] * len(trail)
        for group, (parents, chosen) in zip(self._groups[::-1], trail[::-1], strict=True):
            picks[group.place], at = int(group.rows[chosen[at]]), parents[at]
        return picks, float(partials.losses[best])

    def _grow(self, partials: _Partials, group: _Group, floors: Floats, room: Floats, progress: Progress) -> _Partials:
        best = self._prices[:, 0]
        own = group.losses + group.uses @ best + floors[0]
        so_far = partials.losses + partials.uses @ best
        batches: list[_Partials] = []
        step = max(1, _CHUNK // len(own))
        for first in range(0, len(so_far), step):
            progress(first / len(so_far))
            parents, picks = np.nonzero(so_far[first : first + step, None] + own < 1 - TIE)
            parents += first
            losses, uses = partials.losses[parents] + group.losses[picks], partials.uses[parents] + group.uses[picks]
            bounds = losses + (self._prices.T @ uses.T + floors[:, None]).max(axis=0)
            alive = np.flatnonzero((bounds < 1 - TIE) & (uses <= room).all(axis=1))
            batches.append(_Partials(bounds, losses, uses, parents, picks).only(alive))
            if sum(len(batch.bounds) for batch in batches) > 2 * self._width + _CHUNK:
                batches = [self._narrow(batches)]
        return self._narrow(batches)

    def _narrow(self, batches: list[_Partials]) -> _Partials:
        partials = _Partials(*map(np.concatenate, zip(*batches, strict=True)))
        partials = partials.only(_best_of_each_family(partials.losses, partials.uses))
        if len(partials.bounds) <= self._width:
            return partials
        order = np.argpartition(partials.bounds, self._width)
        self.least_dropped = min(self.least_dropped, float(partials.bounds[order[self._width]]))
        return partials.only(order[: self._width])


def _best_of_each_family(losses: Floats, uses: Floats) -> Integers:
    """Drops each partial design that another equals in all resources but the last, and beats in that and in loss."""
    keys = np.rint(uses * 2.0**46).astype(np.int64)
    families = np.zeros(len(losses), dtype=np.int64)
    for column in keys.T[:-1]:
        values, codes = np.unique(column, return_inverse=True)
        families = np.unique(families * len(values) + codes, return_inverse=True)[1]
    order = np.lexsort((keys[:, -1], losses, families))
    # Ranks fall from one family to the next, so that one running minimum serves them all.
    ranks = (np.unique(keys[:, -1], return_inverse=True)[1] - families * len(losses))[order]
    kept: Integers = order[ranks < np.minimum.accumulate(np.append(len(losses), ranks))[:-1]]
    return kept


def _after(rows: list[Floats]) -> Floats:
    """For each row, the sum of those after it."""
    return np.cumsum([np.zeros_like(rows[0]), *rows[:0:-1]], axis=0)[::-1]


def _relaxation_prices(groups: list[_Group]) -> Floats:
    """The dual prices of the linear relaxation, in which a limit may be passed at a high price."""
    from scipy import optimize, sparse  # slow to import, and whole amounts never need it

    losses, uses = np.concatenate([g.losses for g in groups]), np.concatenate([g.uses for g in groups])
    count, resources = uses.shape
    owners = np.repeat(np.arange(len(groups)), [len(group.rows) for group in groups])
    result = optimize.linprog(
        np.append(losses, np.full(resources, _HIGHEST_PRICE)),
        A_ub=np.hstack([uses.T, -np.eye(resources)]),
        b_ub=np.ones(resources),
        A_eq=sparse.csr_array((np.ones(count), (owners, np.arange(count))), shape=(len(groups), count + resources)),
        b_eq=np.ones(len(groups)),
        options={"presolve": False},
    )
    return np.maximum(-result.ineqlin.marginals, 0.0) if result.success else np.ones(resources)


def _price_fan(best: Floats) -> Floats:
    """Prices as [resource, vector]: the best, none, and the best with each price or all of them moved."""
    resources = len(best)
    directions = np.vstack([np.eye(resources), np.ones(resources), 2 * np.eye(resources) - 1])
    directions = np.unique(np.vstack([directions, -directions]), axis=0)
    # A limit that does not bind at the root may bind further down.
    spare = np.where(best > 0, 0.0, max(best.max(), 1.0))
    moved = [best * np.exp(s * directions) + spare * np.maximum(np.expm1(s * directions), 0) for s in _SPREADS]
    return np.vstack([best, np.zeros(resources), *moved]).T
