"""A state diagram as one piece of hardware in a block diagram. Its life ends at its first entry into a down state."""

from functools import cached_property
from typing import Any

import numpy as np

from reldesk.analysis.job import Job
from reldesk.analysis.markov.arrays import chain_of
from reldesk.analysis.markov.solved import SolvedChain
from reldesk.analysis.rbd.component import Chances, Component, Costs, LongRun
from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.laws import Landmarks
from reldesk.engine.markov.recording import Recording
from reldesk.engine.markov.transient import IMPLICIT, MOST_SQUARED_STATES, SQUARED
from reldesk.model.markov import MarkovModel


class ChainComponent(Component):
    def __init__(self, solved: SolvedChain) -> None:
        self._solved, chain = solved, solved.chain
        self.is_maintained = bool(chain.rates_into(chain.up)[~chain.up].any())
        self.has_costs = bool(chain.cost_rates.any())
        self.life_about = solved.about(SQUARED if chain.size <= MOST_SQUARED_STATES else IMPLICIT)

    def tails(self, times: Floats) -> Tails:
        return self._solved.passage.tails(times)

    def density(self, times: Floats) -> Floats:
        return self._solved.passage.density(times)

    def faint_hazards(self, times: Floats) -> tuple[Floats, Floats] | None:
        return self._solved.passage.faint_hazards(times)

    def landmarks(self) -> Landmarks:
        return self._landmarks

    def availability(self, times: Floats) -> Chances:
        works, fails = self._availability.expected(times).T
        tails = Tails(works / (works + fails), fails / (works + fails))
        return Chances(tails, self._solved.about(self._availability.method))

    def cost(self, times: Floats) -> Costs:
        return Costs(*self._solved.cumulative_cost(times))

    def long_run(self) -> LongRun:
        run = self._solved.long_run
        about = self._solved.about(run.method)
        return LongRun(run.availability, run.unavailability, run.failure_frequency, run.cost_rate, about)

    @cached_property
    def _availability(self) -> Recording:
        up = self._solved.chain.up
        return Recording(self._solved.transient, np.column_stack([up, ~up]).astype(np.float64))

    @cached_property
    def _landmarks(self) -> Landmarks:
        scale = self._solved.passage.time_scale()
        return Landmarks(scales=(1 / float(np.max(self._solved.chain.leaving)), scale) if scale else ())


def markov_component(job: Job[Any], model: MarkovModel) -> Component:
    return ChainComponent(SolvedChain(chain_of(model), job.context.progress))
