"""The time to a chain's first entry into a down state.

The down states become one that absorbs, and so do the up states from which none can be reached. With N the mean
times among the rest, the m-th moment is m! initial N^m 1.
"""

import math
from functools import cached_property

import numpy as np
from scipy import sparse

from reldesk.engine.arrays import Floats, Progress, Tails, no_progress
from reldesk.engine.markov.chain import Chain, Method, among, reached, scale_rows
from reldesk.engine.markov.occupancy import ELIMINATED, Occupancy
from reldesk.engine.markov.recording import Recording
from reldesk.engine.markov.transient import Transient

_UNDERFLOW = 700  # mean lives


class FirstPassage:
    """Times are in one dimension, and may be infinite. A chain that starts down has failed at time 0."""

    def __init__(self, chain: Chain, progress: Progress = no_progress) -> None:
        self._progress = progress
        while_up = scale_rows(chain.rates, chain.up.astype(np.float64)).copy()
        while_up.eliminate_zeros()
        at_risk = np.zeros(chain.size, dtype=bool)
        at_risk[reached(while_up.T.tocsr(), np.flatnonzero(~chain.up))] = True
        safe = chain.up & ~at_risk
        states = reached(while_up, np.flatnonzero(chain.initial))
        self.may_never_fail = bool(safe[states].any())
        states = states[(at_risk & chain.up)[states]]
        self._rates, self._start = among(while_up, states), chain.initial[states]
        # Into the safe state and into the failed one.
        self._exits = np.column_stack([chain.rates_into(safe)[states], chain.failure_rates[states]])
        self._ended = np.array([chain.initial[safe].sum(), chain.initial[~chain.up].sum()])

    def tails(self, times: Floats) -> Tails:
        works, fails, _ = self._curves.expected(times).T
        return Tails(works / (works + fails), fails / (works + fails))

    def density(self, times: Floats) -> Floats:
        return self._curves.expected(times)[:, 2]

    def faint_hazards(self, times: Floats) -> tuple[Floats, Floats] | None:
        """The hazard and the cumulative hazard where the reliability underflows; None for a large chain."""
        if self._transient.is_large:
            return None
        if not len(self._start):
            return np.full(len(times), math.nan), np.full(len(times), math.inf)
        exits = self._transient.chain.failure_rates[:-1]
        return self._transient.flow.faint_hazards(times, exits, _UNDERFLOW * self.time_scale())

    def mean(self) -> float:
        return self.moments(1)[0]

    def moments(self, count: int) -> list[float]:
        """E[T], E[T^2] and so on."""
        if self.may_never_fail:
            return [math.inf] * count
        return self._moments_from(self._start, count)

    def time_scale(self) -> float:
        """The mean time until the chain has failed or is safe for ever, if it starts as neither; else 0."""
        return self._moments_from(self._start / self._start.sum(), 1)[0] if len(self._start) else 0.0

    @property
    def moment_method(self) -> Method:
        return ELIMINATED if self.may_never_fail else self._occupancy.method

    @property
    def curve_method(self) -> Method:
        return self._transient.method

    def _moments_from(self, shares: Floats, count: int) -> list[float]:
        moments, moment = [], 1.0
        for order in range(1, count + 1):
            times = self._occupancy.times(shares)
            total = float(times.sum())
            shares, moment = times / (total or 1.0), moment * order * total
            moments.append(moment)
        return moments

    @cached_property
    def _occupancy(self) -> Occupancy:
        return Occupancy(self._rates, self._exits.sum(axis=1), self._progress)

    @cached_property
    def _transient(self) -> Transient:
        size = len(self._start) + 2
        rates = sparse.hstack([self._rates, sparse.csr_array(self._exits)], format="csr")
        rates.resize(size, size)
        numbers = np.arange(size)
        stopped = Chain(np.append(self._start, self._ended), rates, numbers < size - 1, np.zeros(size), numbers, size)
        return Transient(stopped, self._progress)

    @cached_property
    def _curves(self) -> Recording:
        stopped = self._transient.chain
        return Recording(self._transient, np.column_stack([stopped.up, ~stopped.up, stopped.failure_rates]))
