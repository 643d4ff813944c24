"""The laws that are fitted, each as a scale and a form that may take any real value.

`logs` is always the logarithm of age over scale. Working in logarithms keeps a scale of 1e300, which heavy
censoring can give, as well behaved as one of 1.
"""

import math
from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np
from scipy import special

from reldesk.engine.arrays import Floats
from reldesk.engine.laws.gamma import Gamma
from reldesk.engine.laws.normal import Normal

_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


class Family(ABC):
    """A greater form is a narrower law: the spread of the logarithm of life is about exp(-form)."""

    # The fields that must be positive, which `fields` gives as logarithms.
    positive: ClassVar[tuple[str, ...]]
    least_form: ClassVar[float] = -12.0
    most_form: ClassVar[float] = 20.0
    # Why there is no fit when the likelihood still rises at the least form.
    when_widest: ClassVar[str] = "the likelihood has no maximum, as it keeps rising while the law widens."

    @abstractmethod
    def log_density(self, logs: Floats, form: float) -> Floats:
        """Of the logarithm of life."""

    @abstractmethod
    def cumulative_hazard(self, logs: Floats, form: float) -> Floats: ...

    @abstractmethod
    def fields(self, log_scale: float, form: float) -> dict[str, float]: ...

    def first_forms(self, guess: float) -> list[float]:
        """Where to start looking. One place is enough for a likelihood with one peak."""
        return [guess]


class WeibullFamily(Family):
    positive: ClassVar[tuple[str, ...]] = ("shape", "scale")

    def log_density(self, logs: Floats, form: float) -> Floats:
        return form + math.exp(form) * logs - self.cumulative_hazard(logs, form)

    def cumulative_hazard(self, logs: Floats, form: float) -> Floats:
        return np.exp(math.exp(form) * logs)

    def fields(self, log_scale: float, form: float) -> dict[str, float]:
        return {"shape": form, "scale": log_scale}


class ExponentialFamily(WeibullFamily):
    """The Weibull law with its form held at 0."""

    positive = ("rate",)

    def fields(self, log_scale: float, form: float) -> dict[str, float]:
        return {"rate": -log_scale}


class LognormalFamily(Family):
    positive = ("sigma",)

    def log_density(self, logs: Floats, form: float) -> Floats:
        return form - (math.exp(form) * logs) ** 2 / 2 - _LOG_ROOT_TWO_PI

    def cumulative_hazard(self, logs: Floats, form: float) -> Floats:
        hazard: Floats = -special.log_ndtr(-math.exp(form) * logs)
        return hazard

    def fields(self, log_scale: float, form: float) -> dict[str, float]:
        return {"mu": log_scale, "sigma": -form}


class GammaFamily(Family):
    """The scale is the mean. The shape is about exp(form) when small, and exp(2 form) when large."""

    positive = ("shape", "rate")
    most_form = 14.0

    def _shape(self, form: float) -> float:
        return math.exp(form) + math.exp(2 * form)

    def log_density(self, logs: Floats, form: float) -> Floats:
        shape = self._shape(form)
        if shape < 100:
            constant = shape * math.log(shape) - shape - math.lgamma(shape)
        else:  # Stirling's series, as the three terms above cancel
            constant = (
                math.log(shape) / 2 - _LOG_ROOT_TWO_PI - (1 / 12 - (1 / 360 - shape**-2 / 1260) / shape**2) / shape
            )
        return shape * (logs - np.expm1(logs)) + constant

    def cumulative_hazard(self, logs: Floats, form: float) -> Floats:
        shape = self._shape(form)
        scaled = logs + math.log(shape)
        # Where the scaled age may underflow, the first term of the series is the whole chance of failure.
        log_fails = shape * scaled - math.lgamma(shape + 1)
        early = -np.where(log_fails < -1, np.log1p(-np.exp(log_fails)), np.log(-np.expm1(log_fails)))
        return np.where(scaled < -40, early, Gamma(shape, shape).cumulative_hazard(np.exp(logs)))

    def fields(self, log_scale: float, form: float) -> dict[str, float]:
        log_shape = math.log(self._shape(form))
        return {"shape": log_shape, "rate": log_shape - log_scale}


class NormalFamily(Family):
    """Conditioned on being positive, with mean / sd = 2 sinh(form). As the form falls it becomes exponential."""

    positive = ("sd",)
    least_form = -4.0
    when_widest = (
        "the likelihood has no maximum, as it keeps rising while the law turns into the exponential one. "
        "The data shows no wear-out."
    )

    def log_density(self, logs: Floats, form: float) -> Floats:
        score = math.exp(form) * np.expm1(logs) + math.exp(-form)
        return logs + form - score**2 / 2 - _LOG_ROOT_TWO_PI - float(special.log_ndtr(2 * math.sinh(form)))

    def cumulative_hazard(self, logs: Floats, form: float) -> Floats:
        return Normal(2 * math.sinh(form), 1.0).cumulative_hazard(np.exp(logs + form))

    def fields(self, log_scale: float, form: float) -> dict[str, float]:
        return {"mean": float(2 * math.sinh(form) * np.exp(log_scale - form)), "sd": log_scale - form}

    def first_forms(self, guess: float) -> list[float]:
        # Under heavy censoring the peak is narrow, and stands at the end of a long plateau.
        return [*(math.asinh(ratio / 2) for ratio in (-20, -6, -2, 0, 1, 2, 3, 4, 5, 6, 7)), guess]


FAMILIES: dict[str, Family] = {
    "exponential": ExponentialFamily(),
    "weibull": WeibullFamily(),
    "lognormal": LognormalFamily(),
    "gamma": GammaFamily(),
    "normal": NormalFamily(),
}
