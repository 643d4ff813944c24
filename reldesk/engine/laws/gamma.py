"""The gamma and Erlang laws. Where the upper tail underflows, Legendre's continued fraction takes over."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.errors import TooLargeError
from reldesk.engine.laws.base import SMALLEST_CHANCE, Landmarks, Law, Phases, minus_log_works
from reldesk.engine.laws.phase_type import MOST_PHASES, Hypoexponential

_FRACTION_TERMS = 30  # ample so far out in the tail


@dataclass(frozen=True)
class Gamma(Law):
    shape: float
    rate: float

    def phase_count(self) -> int:
        return int(self.shape) if float(self.shape).is_integer() else 0

    def phase_type(self) -> Phases | None:
        count = self.phase_count()
        if count > MOST_PHASES:
            raise TooLargeError(f"A law of {count:,} phases is past the limit of {MOST_PHASES:,}; use fewer phases.")
        return Hypoexponential((self.rate,) * count).phase_type() if count else None

    def _tails(self, times: Floats) -> Tails:
        scaled = self.rate * times
        return Tails(special.gammaincc(self.shape, scaled), special.gammainc(self.shape, scaled))

    def _log_density(self, scaled: Floats) -> Floats:
        """At rate 1."""
        logarithm = special.xlogy(self.shape - 1, scaled) - scaled - special.gammaln(self.shape)
        return np.where(np.isinf(scaled), -np.inf, logarithm)

    def _far_hazard(self, scaled: Floats) -> Floats:
        """At rate 1."""
        rest = np.zeros_like(scaled)
        for term in range(_FRACTION_TERMS, 0, -1):
            rest = term * (self.shape - term) / (scaled + 2 * term + 1 - self.shape + rest)
        return 1 + (1 - self.shape + rest) / scaled

    def _density(self, times: Floats) -> Floats:
        return self.rate * np.exp(self._log_density(self.rate * times))

    def _hazard(self, times: Floats) -> Floats:
        works = self._tails(times).works
        far = self.rate * self._far_hazard(self.rate * times)
        return np.where(works > SMALLEST_CHANCE, self._density(times) / works, far)

    def _cumulative_hazard(self, times: Floats) -> Floats:
        tails, scaled = self._tails(times), self.rate * times
        far = np.log(self._far_hazard(scaled)) - self._log_density(scaled)
        return np.where(tails.works > SMALLEST_CHANCE, minus_log_works(tails), far)

    def _limited_mean(self, ages: Floats) -> Floats:
        failed_early: Floats = self._mean() * special.gammainc(self.shape + 1, self.rate * ages)
        return ages * self._tails(ages).works + failed_early

    def _mean(self) -> float:
        return self.shape / self.rate

    def _quantile(self, chances: Floats) -> Floats:
        scaled: Floats = special.gammaincinv(self.shape, chances)
        return scaled / self.rate

    def _sample(self, random: np.random.Generator, count: int) -> Floats:
        return random.gamma(self.shape, 1 / self.rate, count)

    def _landmarks(self) -> Landmarks:
        return Landmarks(scales=(self._mean(),))


@dataclass(frozen=True)
class Erlang(Gamma):
    """`shape` phases one after another, each at `rate`."""
