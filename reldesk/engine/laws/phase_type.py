"""Laws that are the time until a small Markov chain is absorbed. `flow` has the method."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.errors import TooLargeError
from reldesk.engine.laws.base import SMALLEST_CHANCE, Landmarks, Law, Phases, minus_log_works
from reldesk.engine.laws.flow import LATEST, Flow

MOST_PHASES = 1000


def exit_rates(generator: Floats) -> Floats:
    """Each phase's rate of absorption. What is only the rounding of a row typed to sum to 0 counts as none."""
    rates = np.array([-math.fsum(row) for row in generator])
    return np.where(rates > 2 * np.finfo(float).eps * -np.diag(generator), rates, 0.0)


class _Chain(NamedTuple):
    initial: Floats
    rates: Floats  # between the phases and, last, absorption
    flow: Flow
    horizon: float  # nothing changes after this time
    mean: float


class _AbsorptionLaw(Law):
    broadcasts: ClassVar[bool] = False

    @abstractmethod
    def phase_type(self) -> Phases: ...

    @cached_property
    def _chain(self) -> _Chain:
        return _solved(self)

    def _probabilities(self, times: Floats) -> Floats:
        chain = self._chain
        found = chain.flow.probabilities(np.minimum(times.ravel(), chain.horizon))
        return found.reshape(*times.shape, len(chain.initial))

    def _tails(self, times: Floats) -> Tails:
        found = self._probabilities(times)
        return Tails(np.minimum(found[..., :-1].sum(axis=-1), 1.0), found[..., -1])

    def _density(self, times: Floats) -> Floats:
        return self._probabilities(times) @ self._chain.rates[:, -1]

    def _hazards(self, times: Floats) -> tuple[Floats, Floats]:
        chain, tails = self._chain, self._tails(times)
        hazard, cumulative = np.array(self._density(times) / tails.works), minus_log_works(tails)
        far = tails.works < SMALLEST_CHANCE
        if far.any():
            hazard[far], cumulative[far] = chain.flow.faint_hazards(times[far], chain.rates[:-1, -1], chain.horizon)
        return hazard, cumulative

    def _hazard(self, times: Floats) -> Floats:
        return self._hazards(times)[0]

    def _cumulative_hazard(self, times: Floats) -> Floats:
        return self._hazards(times)[1]

    def _limited_mean(self, ages: Floats) -> Floats:
        chain = self._chain
        return _time_alive(chain.flow, len(chain.initial), np.minimum(ages, chain.horizon))

    def _mean(self) -> float:
        return self._chain.mean

    def _sample(self, random: np.random.Generator, count: int) -> Floats:
        chain = self._chain
        leaving = chain.rates.sum(axis=1)
        thresholds = np.cumsum(chain.rates, axis=1)
        phases = random.choice(len(leaving), count, p=chain.initial)
        times, alive = np.zeros(count), np.arange(count)
        for _ in range(10 * len(leaving) + 200):
            times[alive] += random.standard_exponential(len(alive)) / leaving[phases]
            phases = (thresholds[phases, :-1] <= (random.random(len(alive)) * leaving[phases])[:, None]).sum(axis=1)
            going = phases < len(leaving) - 1
            alive, phases = alive[going], phases[going]
            if not len(alive):
                return times
        # A stiff chain may go round billions of times: inversion is then far quicker.
        return super()._sample(random, count)

    def _landmarks(self) -> Landmarks:
        leaving = self._chain.rates.sum(axis=1)
        return Landmarks(scales=(self._mean(), 1 / leaving.max()))


def _time_alive(flow: Flow, size: int, ages: Floats) -> Floats:
    alive = np.append(np.ones(size - 1), 0.0)
    return flow.accumulated(ages.ravel(), alive[:, None]).reshape(ages.shape)


def _solved(law: _AbsorptionLaw) -> _Chain:
    if law.phase_count() > MOST_PHASES:
        raise TooLargeError(f"A law of {law.phase_count():,} phases is past the limit of {MOST_PHASES:,}; use fewer.")
    start, generator = law.phase_type()
    initial = np.append(start / start.sum(), 0.0)
    rates = np.zeros((len(initial), len(initial)))
    rates[:-1] = np.column_stack([np.maximum(generator, 0.0), exit_rates(generator)])
    flow = Flow(initial, rates)
    horizon = min(1e3 / rates.sum(axis=1).max(), LATEST)
    while (survives := flow.probabilities(np.array([horizon]))[0, :-1].any()) and horizon < LATEST:
        horizon = min(horizon * 64, LATEST)
    mean = np.inf if survives else float(_time_alive(flow, len(initial), np.array(horizon)))
    return _Chain(initial, rates, flow, horizon, mean)


@dataclass(frozen=True)
class PhaseType(_AbsorptionLaw):
    """`initial` sums to 1, and `generator` is the transient part."""

    initial: tuple[float, ...]
    generator: tuple[tuple[float, ...], ...]

    def phase_count(self) -> int:
        return len(self.initial)

    def phase_type(self) -> Phases:
        return Phases(np.array(self.initial, dtype=float), np.array(self.generator, dtype=float))


@dataclass(frozen=True)
class Hypoexponential(_AbsorptionLaw):
    """Exponential phases one after another."""

    rates: tuple[float, ...]

    def phase_count(self) -> int:
        return len(self.rates)

    def phase_type(self) -> Phases:
        rates = np.array(self.rates, dtype=float)
        return Phases(np.eye(1, len(rates))[0], np.diag(rates[:-1], 1) - np.diag(rates))


@dataclass(frozen=True)
class Hyperexponential(_AbsorptionLaw):
    """One exponential phase, drawn by `weights`."""

    weights: tuple[float, ...]
    rates: tuple[float, ...]

    def phase_count(self) -> int:
        return len(self.rates)

    def phase_type(self) -> Phases:
        return Phases(np.array(self.weights, dtype=float), -np.diag(np.array(self.rates, dtype=float)))
