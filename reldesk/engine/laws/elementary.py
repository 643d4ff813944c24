"""The laws whose curves are elementary functions."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.laws.base import Atom, Landmarks, Law, Phases, minus_log_works


@dataclass(frozen=True)
class Exponential(Law):
    """A constant hazard. At rate 0 it never fails."""

    rate: float

    def phase_count(self) -> int:
        return 1

    def phase_type(self) -> Phases:
        return Phases(np.ones(1), np.full((1, 1), -float(self.rate)))

    def _cumulative_hazard(self, times: Floats) -> Floats:
        return np.fmax(self.rate * times, 0.0)  # fmax makes 0 of 0 x infinity

    def _hazard(self, times: Floats) -> Floats:
        return self.rate + np.zeros_like(times)

    def _limited_mean(self, ages: Floats) -> Floats:
        exponent = self.rate * ages
        return np.where(exponent > 1e-17, -np.expm1(-exponent) / self.rate, ages)

    def _mean(self) -> float:
        return 1 / self.rate if self.rate else np.inf

    def _quantile(self, chances: Floats) -> Floats:
        return np.fmax(-np.log1p(-chances) / self.rate, 0.0)

    def _landmarks(self) -> Landmarks:
        return Landmarks(scales=(self._mean(),))


@dataclass(frozen=True)
class Weibull(Law):
    shape: float
    scale: float
    location: float = 0.0

    def phase_count(self) -> int:
        return int(self.shape == 1 and self.location == 0)

    def phase_type(self) -> Phases | None:
        return Exponential(1 / self.scale).phase_type() if self.phase_count() else None

    def _power(self, times: Floats, exponent: float) -> Floats:
        return np.power(np.maximum(times - self.location, 0.0) / self.scale, exponent)

    def _cumulative_hazard(self, times: Floats) -> Floats:
        return self._power(times, self.shape)

    def _hazard(self, times: Floats) -> Floats:
        return np.where(times < self.location, 0.0, self.shape / self.scale * self._power(times, self.shape - 1))

    def _limited_mean(self, ages: Floats) -> Floats:
        worn, order = self._cumulative_hazard(ages), 1 / self.shape
        # Kummer's series serves early ages, where the incomplete gamma function underflows for a steep law.
        series = np.exp(-worn) * special.hyp1f1(1, 1 + order, np.minimum(worn, 1.0))
        early = np.maximum(ages - self.location, 0.0) * series
        late = self.scale * special.gamma(1 + order) * special.gammainc(order, worn)
        mean: Floats = np.minimum(ages, self.location) + np.where(worn < 1, early, late)
        return mean

    def _mean(self) -> float:
        return self.location + self.scale * float(special.gamma(1 + 1 / self.shape))

    def _quantile(self, chances: Floats) -> Floats:
        return self.location + self.scale * np.power(-np.log1p(-chances), 1 / self.shape)

    def _landmarks(self) -> Landmarks:
        return Landmarks((self.location,), (self.location + self.scale,))


@dataclass(frozen=True)
class Uniform(Law):
    """`low` is below `high`."""

    low: float
    high: float

    def _tails(self, times: Floats) -> Tails:
        inside, width = np.clip(times, self.low, self.high), self.high - self.low
        return Tails((self.high - inside) / width, (inside - self.low) / width)

    def _density(self, times: Floats) -> Floats:
        return np.where((self.low <= times) & (times < self.high), 1 / (self.high - self.low), 0.0)

    def _cumulative_hazard(self, times: Floats) -> Floats:
        return minus_log_works(self._tails(times))

    def _hazard(self, times: Floats) -> Floats:
        return self._density(times) / self._tails(times).works

    def _limited_mean(self, ages: Floats) -> Floats:
        inside = np.clip(ages, self.low, self.high) - self.low
        return np.minimum(ages, self.low) + inside * (1 + self._tails(ages).works) / 2

    def _mean(self) -> float:
        return (self.low + self.high) / 2

    def _quantile(self, chances: Floats) -> Floats:
        return self.low + chances * (self.high - self.low)

    def _landmarks(self) -> Landmarks:
        return Landmarks((self.low, self.high), (self.high,))


@dataclass(frozen=True)
class Constant(Law):
    """Always takes exactly `time`."""

    time: float

    def atoms(self) -> tuple[Atom, ...]:
        return (Atom(self.time, 1.0),)

    def _cumulative_hazard(self, times: Floats) -> Floats:
        return np.where(times < self.time, 0.0, np.inf)

    def _hazard(self, times: Floats) -> Floats:
        return np.where(times < self.time, 0.0, np.nan)

    def _limited_mean(self, ages: Floats) -> Floats:
        return np.minimum(ages, self.time)

    def _mean(self) -> float:
        return self.time

    def _quantile(self, chances: Floats) -> Floats:
        return np.full_like(chances, self.time)

    def _landmarks(self) -> Landmarks:
        return Landmarks((self.time,), (self.time,))


@dataclass(frozen=True)
class Probability(Law):
    """Works for ever with the chance `works`, and is otherwise failed from the start."""

    works: float

    def atoms(self) -> tuple[Atom, ...]:
        return (Atom(0.0, 1 - self.works),) if self.works < 1 else ()

    def _tails(self, times: Floats) -> Tails:
        works = self.works + np.zeros_like(times)
        return Tails(works, 1 - works)

    def _cumulative_hazard(self, times: Floats) -> Floats:
        return minus_log_works(self._tails(times))

    def _hazard(self, times: Floats) -> Floats:
        return np.zeros_like(times) / self.works

    def _limited_mean(self, ages: Floats) -> Floats:
        return self.works * ages

    def _mean(self) -> float:
        return np.inf if self.works else 0.0

    def _quantile(self, chances: Floats) -> Floats:
        return np.where((chances <= 1 - self.works) & (self.works < 1), 0.0, np.inf)

    def _landmarks(self) -> Landmarks:
        return Landmarks()
