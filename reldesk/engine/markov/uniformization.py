"""Follows a large chain as a Poisson number of jumps at one rate, a sparse product for each.

No term is negative, and the sum goes on until the Poisson tail is negligible beside the smallest value watched, so
tiny probabilities keep their digits.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse, special

from reldesk.engine.arrays import Floats, Integers, Progress
from reldesk.engine.laws.base import SMALLEST_CHANCE
from reldesk.engine.markov.chain import Chain, Sparse

_TAIL = 1e-13
_BATCH_VALUES = 2_000_000


# From times since the start of a leg to [time, kind].
Replay = Callable[[Floats], Floats]


class Record:
    """The legs by which a chain was followed, so that other times within them cost next to nothing."""

    def __init__(self) -> None:
        self.legs: list[tuple[float, Replay]] = []  # with the time at which each starts

    def at(self, times: Floats) -> Floats:
        """`times` ascend."""
        starts = [start for start, _ in self.legs]
        pieces = zip(self.legs, np.split(times, np.searchsorted(times, starts[1:], side="right")), strict=True)
        return np.vstack([replay(some - start) for (start, replay), some in pieces if len(some)])


class Watch:
    """What is wanted of the chain: the mean of `values[state, kind]`, or its integral over time."""

    def __init__(self, values: Floats | Sparse, accumulated: bool, record: Record | None = None) -> None:
        """A `record` is for means of a few kinds. Whoever follows the chain fills it in."""
        self.values, self.accumulated, self.record = values, accumulated, record
        self._largest: Floats = values.max(axis=0).toarray().ravel() if sparse.issparse(values) else values.max(axis=0)

    def least_share(self, found: Floats, spans: Floats | float = 1.0, above: float = -1.0) -> Floats:
        """The smallest of `found[time, kind]` beside the most that it could be, among those `above` a share.

        An error in the probabilities matters only if it is not small beside this. `spans` are the times integrated.
        """
        most = self._largest * (np.reshape(spans, (-1, 1)) if self.accumulated else 1.0)
        shares = np.divide(found, most, out=np.ones(found.shape), where=most > 0)
        return np.asarray(shares.min(axis=1, initial=1.0, where=shares > above))


class Leg(NamedTuple):
    found: Floats  # [time, kind]
    end: Floats  # the probabilities at the last time
    replay: Replay  # only if the watch has a record


class Uniformization:
    def __init__(self, chain: Chain, watch: Watch) -> None:
        # The margin keeps the chance of staying clear of rounding.
        self.rate = 1.02 * float(chain.leaving.max()) or 1e-300
        staying = sparse.diags_array(1 - chain.leaving / self.rate)
        self._jump = (chain.rates / self.rate + staying).T.tocsr()
        self._watch = watch
        self._batch = int(np.clip(_BATCH_VALUES // chain.size, 4, 32))

    def leg(self, start: Floats, times: Floats, progress: Progress, floor: float = 1.0) -> Leg:
        """`times` ascend, and count from the start of the leg. What is left out is negligible beside `floor` too."""
        means, kinds = times * self.rate, self._watch.values.shape[1]
        found, weight, end = np.zeros((len(times), kinds)), np.zeros(len(times)), np.zeros(len(start))
        visited, earned = np.empty((self._batch, len(start))), np.zeros((1, kinds))
        jumps, first = np.arange(self._batch, dtype=np.int64), 0
        kept: list[Floats] = []
        while first < len(times):
            progress(min(jumps[0] / (means[-1] + 1), 1.0))
            for row in visited:
                row[:] = start
                start = self._jump @ start
            seen = visited @ self._watch.values
            if self._watch.record:
                kept.append(seen)
            if self._watch.accumulated:
                earned = np.cumsum(np.vstack([earned[-1], seen / self.rate]), axis=0)
                seen = earned[:-1]
            # For later times these jumps are so few that their chances underflow.
            active = slice(first, int(np.searchsorted(means, jumps[-1] + 40 * np.sqrt(jumps[-1]) + 800)))
            chances = poisson(jumps, means[active])
            found[active] += chances @ seen
            weight[active] += chances.sum(axis=1)
            if len(chances) and active.stop == len(times):
                end += chances[-1] @ visited
            first += self._finished(found[active], times[active], int(jumps[-1]), floor)
            jumps = jumps + self._batch
        return Leg(found / weight[:, None], end / end.sum(), partial(self._replay, kept))

    def _replay(self, kept: list[Floats], times: Floats) -> Floats:
        return poisson_means(np.vstack(kept), times * self.rate)

    def _finished(self, found: Floats, times: Floats, jumps: int, floor: float) -> int:
        """How many of the first times have nothing to gain from more jumps."""
        near = slice(int(np.searchsorted(times, jumps / self.rate)))
        shares = np.clip(self._watch.least_share(found[near], times[near]), SMALLEST_CHANCE, floor)
        done = special.gammainc(jumps, times[near] * self.rate) <= _TAIL * shares
        return int(np.argmin(np.append(done, False)))


def poisson_means(values: Floats, means: Floats) -> Floats:
    """The mean of `values[count, kind]` over a Poisson count, as [mean, kind]. Later counts have the value 0."""
    found = np.empty((len(means), values.shape[1]))
    for row, mean in enumerate(means):
        # Outside this window the Poisson chances underflow.
        reach = 38 * np.sqrt(mean)
        first, last = (min(int(max(count, 0)), len(values)) for count in (mean - reach, mean + reach + 400))
        found[row] = poisson(np.arange(first, last), means[row : row + 1])[0] @ values[first:last]
    return found


def poisson(counts: Integers, means: Floats) -> Floats:
    """[mean, count]"""
    chances: Floats = np.exp(special.xlogy(counts, means[:, None]) - means[:, None] - special.gammaln(counts + 1))
    return chances
