"""Follows a large chain as a Poisson number of jumps at one rate, a sparse product for each.

No term is negative, and the sum goes on until the Poisson tail is negligible beside the smallest value watched, so
tiny probabilities keep their digits.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse, special

from reldesk.engine.arrays import Floats, Integers, Progress
from reldesk.engine.laws.base import SMALLEST_CHANCE
from reldesk.engine.markov.chain import Chain, Sparse

_TAIL = 1e-13
_BATCH_VALUES = 2_000_000


class Watch:
    """What is wanted of the chain: the mean of `values[state, kind]`, or its integral over time."""

    def __init__(self, values: Floats | Sparse, accumulated: bool) -> None:
        self.values, self.accumulated = values, accumulated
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
        while first < len(times):
            progress(min(jumps[0] / (means[-1] + 1), 1.0))
            for row in visited:
                row[:] = start
                start = self._jump @ start
            seen = visited @ self._watch.values
            if self._watch.accumulated:
                earned = np.cumsum(np.vstack([earned[-1], seen / self.rate]), axis=0)
                seen = earned[:-1]
            # For later times these jumps are so few that their chances underflow.
            active = slice(first, int(np.searchsorted(means, jumps[-1] + 40 * np.sqrt(jumps[-1]) + 800)))
            chances = _poisson(jumps, means[active])
            found[active] += chances @ seen
            weight[active] += chances.sum(axis=1)
            if len(chances) and active.stop == len(times):
                end += chances[-1] @ visited
            first += self._finished(found[active], times[active], int(jumps[-1]), floor)
            jumps = jumps + self._batch
        return Leg(found / weight[:, None], end / end.sum())

    def _finished(self, found: Floats, times: Floats, jumps: int, floor: float) -> int:
        """How many of the first times have nothing to gain from more jumps."""
        near = slice(int(np.searchsorted(times, jumps / self.rate)))
        shares = np.clip(self._watch.least_share(found[near], times[near]), SMALLEST_CHANCE, floor)
        done = special.gammainc(jumps, times[near] * self.rate) <= _TAIL * shares
        return int(np.argmin(np.append(done, False)))


def _poisson(counts: Integers, means: Floats) -> Floats:
    """[mean, count]"""
    chances: Floats = np.exp(special.xlogy(counts, means[:, None]) - means[:, None] - special.gammaln(counts + 1))
    return chances
