"""Uniformization of an absorbing chain that records what is left after each jump, so that any time is a Poisson sum.

No term is negative. It takes some 700 x the fastest rate / the slowest sparse products for all the chance to be gone.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse, special

from reldesk.engine.arrays import Floats, Progress
from reldesk.engine.markov import Chain
from reldesk.engine.markov.chain import Sparse, among
from reldesk.engine.markov.uniformization import poisson, poisson_means

GONE = 1e-300
_FLUSH_EVERY = 16


class Decay(NamedTuple):
    """The states that are yet to be left, and the two ends: safe for ever, and failed."""

    chances: Floats
    rates: Sparse  # [from, to]
    leaving: Floats
    exits: Floats  # [end, state]
    ended: Floats  # [end]

    @staticmethod
    def of(chain: Chain) -> "Decay":
        states = np.flatnonzero(chain.leaving)
        ends = [(chain.leaving == 0) & chain.up, ~chain.up]
        exits = np.array([chain.rates_into(end)[states] for end in ends])
        ended = np.array([chain.initial[end].sum() for end in ends])
        return Decay(chain.initial[states], among(chain.rates, states), chain.leaving[states], exits, ended)


class Jumps:
    """Makes up to `most` jumps. `kept` is where the chain is after a Poisson number with the mean `keep_at`."""

    def __init__(self, decay: Decay, most: int, progress: Progress, keep_at: float = 0.0) -> None:
        self.rate = 1.02 * float(decay.leaving.max())
        jump = (decay.rates / self.rate + sparse.diags_array(1 - decay.leaving / self.rate)).T.tocsr()
        watched = np.vstack([np.ones(len(decay.chances)), decay.exits / self.rate])
        weights = poisson(np.arange(most), np.array([keep_at]))[0]
        chances, kept, record = decay.chances, np.zeros(len(decay.chances)), []
        for count in range(most):
            record.append(watched @ chances)
            if weights[count]:
                kept += weights[count] * chances
            if record[-1][0] < GONE:
                break
            chances = jump @ chances
            if count % _FLUSH_EVERY == 0:
                progress(max(count / most, float(np.log(record[-1][0]) / np.log(GONE))))
                # Numbers that are about to underflow are very slow.
                chances[chances < GONE / 1e4] = 0.0
        self.ended = bool(record[-1][0] < GONE)
        alive, exits = np.split(np.array(record).T, [1])
        ends = np.cumsum(np.column_stack([decay.ended, exits[:, :-1]]), axis=1)
        self.kept = decay._replace(chances=kept, ended=ends @ weights[: len(record)])
        self._record = np.array([alive[0] + ends[0], ends[1], exits[1] * self.rate])
        self._limit = np.append(ends[:, -1], 0.0)

    def curves(self, times: Floats) -> Floats:
        """[works, fails, density], for any times if the chain has `ended`, and otherwise up to `keep_at` jumps."""
        size = self._record.shape[1]
        means = np.minimum(times, (2 * size + 2000) / self.rate) * self.rate
        ended = np.outer(self._limit, special.gammainc(size, means))
        return np.asarray(poisson_means(self._record.T, means).T + ended)
