"""The measures of a chain, whether it was drawn or generated."""

from functools import cached_property
from typing import Any

from reldesk.analysis.job import Found
from reldesk.analysis.solution import About
from reldesk.engine.arrays import Floats, Progress, Tails
from reldesk.engine.markov import Chain, FirstPassage, LongRun, Transient, long_run
from reldesk.engine.markov.chain import Method


class SolvedChain:
    """Each method is named after its measure. Work that several need is done once, when first needed."""

    def __init__(self, chain: Chain, progress: Progress, origin: str = "") -> None:
        """`origin` goes before the method's name in each About."""
        self.chain = chain
        self.transient = Transient(chain, progress)
        self._progress, self._origin = progress, origin
        self._availability: dict[bytes, tuple[Tails, Method]] = {}

    @cached_property
    def passage(self) -> FirstPassage:
        return FirstPassage(self.chain, self._progress)

    @cached_property
    def long_run(self) -> LongRun:
        return long_run(self.chain, self._progress)

    def about(self, method: Method) -> About:
        name = self._origin + method.name
        return About(name) if method.tolerance is None else About(name, "numerical", method.tolerance)

    def found(self, value: Any, method: Method) -> Found:
        return Found(value, self.about(method))

    def reliability(self, times: Floats) -> Found:
        return self.found(self.passage.tails(times).works, self.passage.curve_method)

    def unreliability(self, times: Floats) -> Found:
        return self.found(self.passage.tails(times).fails, self.passage.curve_method)

    def density(self, times: Floats) -> Found:
        return self.found(self.passage.density(times), self.passage.curve_method)

    def mttf(self) -> Found:
        return self.found(self.passage.mean(), self.passage.moment_method)

    def availability(self, times: Floats) -> Found:
        tails, method = self._tails(times)
        return self.found(tails.works, method)

    def unavailability(self, times: Floats) -> Found:
        tails, method = self._tails(times)
        return self.found(tails.fails, method)

    def cumulative_cost(self, times: Floats) -> Found:
        return self.found(self.transient.cumulative_cost(times), self.transient.method)

    def steady_availability(self) -> Found:
        return self.found(self.long_run.availability, self.long_run.method)

    def steady_unavailability(self) -> Found:
        return self.found(self.long_run.unavailability, self.long_run.method)

    def failure_frequency(self) -> Found:
        return self.found(self.long_run.failure_frequency, self.long_run.method)

    def mean_up_time(self) -> Found:
        return self.found(self.long_run.mean_up_time, self.long_run.method)

    def mean_down_time(self) -> Found:
        return self.found(self.long_run.mean_down_time, self.long_run.method)

    def steady_cost_rate(self) -> Found:
        return self.found(self.long_run.cost_rate, self.long_run.method)

    def _tails(self, times: Floats) -> tuple[Tails, Method]:
        if (key := times.tobytes()) not in self._availability:
            self._availability = {key: (self.transient.availability(times), self.transient.method)}
        return self._availability[key]
