"""Where a chain is at given times, and what it has cost by then.

A small chain's step matrix is squared, whatever the times. A large one is uniformized, which takes its fastest rate x
time sparse products. Where that would be too many, it is uniformized only until its fast transients are over, and
goes on in long implicit steps.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from reldesk.engine.arrays import Floats, Progress, Tails, no_progress
from reldesk.engine.errors import TooLargeError
from reldesk.engine.laws.flow import Flow
from reldesk.engine.markov.chain import Chain, Method, Sparse
from reldesk.engine.markov.implicit import ImplicitSteps
from reldesk.engine.markov.long_run import long_run
from reldesk.engine.markov.uniformization import Record, Uniformization, Watch

MOST_SQUARED_STATES = 200
MOST_VALUES = 50_000_000  # states x times
_MOST_JUMPS = 30_000
_JUMPS_BEFORE_IMPLICIT = 1000

SQUARED = Method("the matrix exponential, by squaring without subtraction", 1e-10)
UNIFORMIZED = Method("uniformization", 1e-9)
IMPLICIT = Method("uniformization, then implicit steps", 1e-8)


class Transient:
    """Times are in one dimension, in any order. An infinite one gives the long run, except for a cost."""

    def __init__(self, chain: Chain, progress: Progress = no_progress) -> None:
        self.chain = chain
        self._progress = progress
        self.is_large = chain.size > MOST_SQUARED_STATES
        # That of the latest answer.
        self.method = SQUARED

    def availability(self, times: Floats) -> Tails:
        works, fails = self.expected(times, np.column_stack([self.chain.up, ~self.chain.up]).astype(np.float64)).T
        return Tails(works / (works + fails), fails / (works + fails))

    def probabilities(self, times: Floats) -> Floats:
        """[time, state], in the caller's numbering."""
        if self.chain.given * len(times) > MOST_VALUES:
            raise TooLargeError(
                f"{self.chain.given:,} states at {len(times):,} times are past the limit of {MOST_VALUES:,} values. "
                "Ask for fewer times."
            )
        every_state = sparse.eye_array(self.chain.size, format="csr")
        return self.chain.as_given(np.minimum(self.expected(times, every_state), 1.0))

    def cumulative_cost(self, times: Floats) -> Floats:
        return self.accumulated(times, self.chain.cost_rates)

    def accumulated(self, times: Floats, rewards: Floats) -> Floats:
        """The integral up to each time of a reward rate for each of the chain's own states."""
        if not (unit := float(np.abs(rewards).max())):
            return np.zeros(len(times))
        signed = np.column_stack([np.maximum(rewards, 0.0), np.maximum(-rewards, 0.0)]) / unit
        gains, losses = self._follow(times, Watch(signed, accumulated=True)).T
        with np.errstate(over="ignore"):
            return np.asarray((gains - losses) * unit)

    def expected(self, times: Floats, values: Floats | Sparse, record: Record | None = None) -> Floats:
        """The mean at each time of `values[state, kind]`, which are not negative, as [time, kind].

        A large chain fills in the `record`, up to the last finite time.
        """
        found, endless = np.empty((len(times), values.shape[1])), np.isinf(times)
        found[~endless] = self._follow(times[~endless], Watch(values, accumulated=False, record=record))
        if endless.any():
            found[endless] = self._limit @ values
        return found

    @cached_property
    def _limit(self) -> Floats:
        return long_run(self.chain, self._progress).probabilities[self.chain.numbers]

    @cached_property
    def flow(self) -> Flow:
        return Flow(self.chain.initial, self.chain.rates.toarray())

    def _follow(self, times: Floats, watch: Watch) -> Floats:
        if not len(times):
            return np.empty((0, watch.values.shape[1]))
        if self.is_large:
            distinct, places = np.unique(times, return_inverse=True)
            return self._follow_sparsely(distinct, watch)[places]
        if watch.accumulated:
            return self.flow.accumulated(times, watch.values)
        return np.asarray(self.flow.probabilities(times) @ watch.values)

    def _follow_sparsely(self, times: Floats, watch: Watch) -> Floats:
        jumping = Uniformization(self.chain, watch)
        if times[-1] <= _MOST_JUMPS / jumping.rate:
            self.method = UNIFORMIZED
            leg = jumping.leg(self.chain.initial, times, self._progress)
            if watch.record:
                watch.record.legs = [(0.0, leg.replay)]
            return leg.found
        self.method = IMPLICIT
        return ImplicitSteps(self.chain, watch, jumping, _JUMPS_BEFORE_IMPLICIT, self._progress).follow(times)
