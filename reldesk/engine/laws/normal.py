"""The lognormal law, and the normal law conditioned on being positive."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.laws.base import Landmarks, Law

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(7)


def _standard_hazard(score: Floats | float) -> Floats:
    hazard: Floats = np.sqrt(2 / np.pi) / special.erfcx(score / np.sqrt(2))
    return hazard


def _log_upper_tail(score: Floats | float) -> Floats:
    logarithm: Floats = special.log_ndtr(-score)
    return logarithm


@dataclass(frozen=True)
class Lognormal(Law):
    mu: float
    sigma: float

    def _score(self, times: Floats) -> Floats:
        return (np.log(times) - self.mu) / self.sigma

    def _tails(self, times: Floats) -> Tails:
        score = self._score(times)
        return Tails(special.ndtr(-score), special.ndtr(score))

    def _cumulative_hazard(self, times: Floats) -> Floats:
        return -_log_upper_tail(self._score(times))

    def _density(self, times: Floats) -> Floats:
        density = np.exp(-(self._score(times) ** 2) / 2 - np.log(times)) / (self.sigma * np.sqrt(2 * np.pi))
        return np.where(times > 0, density, 0.0)

    def _hazard(self, times: Floats) -> Floats:
        score = self._score(times)
        late = np.where(np.isinf(times), 0.0, _standard_hazard(score) / (self.sigma * times))
        return np.where(score < -10, self._density(times), late)

    def _limited_mean(self, ages: Floats) -> Floats:
        failed_early = np.exp(self.mu + self.sigma**2 / 2 + _log_upper_tail(self.sigma - self._score(ages)))
        return ages * self._tails(ages).works + failed_early

    def _mean(self) -> float:
        return float(np.exp(self.mu + self.sigma**2 / 2))

    def _quantile(self, chances: Floats) -> Floats:
        times: Floats = np.exp(self.mu + self.sigma * special.ndtri(chances))
        return times

    def _landmarks(self) -> Landmarks:
        return Landmarks(scales=(np.exp(self.mu),))


@dataclass(frozen=True)
class Normal(Law):
    """`mu` and `sigma` are the mean and standard deviation before the negative times are cut off."""

    mu: float
    sigma: float

    def _hazard(self, times: Floats) -> Floats:
        return _standard_hazard((times - self.mu) / self.sigma) / self.sigma

    def _cumulative_hazard(self, times: Floats) -> Floats:
        difference = _log_upper_tail(-self.mu / self.sigma) - _log_upper_tail((times - self.mu) / self.sigma)
        return self._mend_early(difference, times, Normal._hazard)

    def _limited_mean(self, ages: Floats) -> Floats:
        works, fails = self._tails(ages)
        drop = self._density(np.zeros(())) - self._density(ages)
        closed_form = ages * works + self.mu * fails + self.sigma * (self.sigma * drop)
        return self._mend_early(closed_form, ages, lambda law, times: law._tails(times).works)

    def _mend_early(self, values: Floats, times: Floats, slope: Callable[["Normal", Floats], Floats]) -> Floats:
        """Close to time 0 the closed forms cancel, so there integrate their slope."""
        times, mu, sigma = np.broadcast_arrays(times, self.mu, self.sigma)
        early = times / sigma * (1 + np.abs(mu) / sigma) < 0.5
        mended = np.array(values)
        slopes = slope(Normal(mu[early], sigma[early]), np.outer((1 + _NODES) / 2, times[early]))
        mended[early] = times[early] * (_WEIGHTS @ slopes) / 2
        return mended

    def _mean(self) -> float:
        return self.mu + self.sigma * float(_standard_hazard(-self.mu / self.sigma))

    def _sample(self, random: np.random.Generator, count: int) -> Floats:
        score = special.ndtri_exp(_log_upper_tail(-self.mu / self.sigma) - random.standard_exponential(count))
        times: Floats = np.maximum(self.mu - self.sigma * score, 0.0)
        return times

    def _landmarks(self) -> Landmarks:
        return Landmarks(scales=(self._mean(),))
