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


class Watch(NamedTuple):
    """What is wanted of the chain: the mean of `values[state, kind]`, or its integral over time."""

    values: Floats | Sparse
    accumulated: bool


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
        self._largest = np.ravel(sparse.csr_array(watch.values).max(axis=0).toarray())
        self._batch = int(np.clip(_BATCH_VALUES // chain.size, 4, 32))

    def leg(self, start: Floats, times: Floats, progress: Progress) -> Leg:
        """`times` ascend, and count from the start of the leg."""
        means, kinds = times * self.rate, len(self._largest)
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
            first += self._finished(found[active], means[active], times[active], int(jumps[-1]))
            jumps = jumps + self._batch
        return Leg(found / weight[:, None], end / end.sum())

    def _finished(self, found: Floats, means: Floats, times: Floats, jumps: int) -> int:
        """How many of the first times have nothing to gain from more jumps."""
        near = int(np.searchsorted(means, jumps))
        watched = self._largest > 0
        shares = (found[:near, watched] / self._largest[watched]).min(axis=1, initial=np.inf)
        if self._watch.accumulated:
            shares = shares / np.where(times[:near] > 0, times[:near], 1.0)
        done = special.gammainc(jumps, means[:near]) <= _TAIL * np.clip(shares, SMALLEST_CHANCE, 1.0)
        return int(np.argmin(np.append(done, False)))


def _poisson(counts: Integers, means: Floats) -> Floats:
    """[mean, count]"""
    chances: Floats = np.exp(special.xlogy(counts, means[:, None]) - means[:, None] - special.gammaln(counts + 1))
    return chances
