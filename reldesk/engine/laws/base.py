"""What every law offers.

Times run from 0 to infinity, both included, in arrays of any shape. A law trusts its parameters: the model has
checked them. A law "works" at t when its time is greater than t, so curves are continuous from the right.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reldesk.engine.arrays import Floats, Tails

# Below this a chance is about to underflow, and no longer has all its digits.
SMALLEST_CHANCE = 1e-290

# Formulas here run into 0 and infinity on purpose.
quietly = np.errstate(all="ignore")


class Landmarks(NamedTuple):
    """Where a curve needs a closer look."""

    breaks: tuple[float, ...] = ()  # kinks and jumps after time 0
    scales: tuple[float, ...] = ()  # typical times, positive and finite

    @staticmethod
    def join(parts: Iterable["Landmarks"]) -> "Landmarks":
        breaks: set[float] = set()
        scales: set[float] = set()
        for part in parts:
            breaks.update(part.breaks)
            scales.update(part.scales)
        return Landmarks(tuple(sorted(breaks)), tuple(sorted(scales)))


class Atom(NamedTuple):
    """A time that is taken with a chance above zero."""

    time: float
    chance: float


class Phases(NamedTuple):
    """A phase-type law's start vector and the transient part of its generator."""

    initial: Floats
    generator: Floats


class Law(ABC):
    """A frozen, hashable law. A family writes the underscored formulas; callers use the rest."""

    # The fields are all numbers and the curves broadcast over them, so one call can serve the whole family.
    broadcasts: ClassVar[bool] = True

    @quietly
    def tails(self, times: ArrayLike) -> Tails:
        return self._tails(_floats(times))

    @quietly
    def density(self, times: ArrayLike) -> Floats:
        """The density, leaving out `atoms`."""
        return self._density(_floats(times))

    @quietly
    def hazard(self, times: ArrayLike) -> Floats:
        """The density over the reliability, even where both underflow; NaN where nothing survives."""
        return self._hazard(_floats(times))

    @quietly
    def cumulative_hazard(self, times: ArrayLike) -> Floats:
        """Minus the logarithm of the reliability, even where that underflows."""
        return self._cumulative_hazard(_floats(times))

    @quietly
    def limited_mean(self, ages: ArrayLike) -> Floats:
        """The integral of the reliability from 0 to each age."""
        ages = _floats(ages)
        endless = np.isinf(ages)
        return np.where(endless, self._mean(), self._limited_mean(np.where(endless, 0.0, ages)))

    @quietly
    def mean(self) -> float:
        return float(self._mean())

    @quietly
    def quantile(self, chances: ArrayLike) -> Floats:
        """The first time by which each chance of failure is reached; infinite if it never is."""
        return self._quantile(_floats(chances))

    @quietly
    def sample(self, random: np.random.Generator, count: int) -> Floats:
        return self._sample(random, count)

    @quietly
    def landmarks(self) -> Landmarks:
        breaks, scales = (tuple(float(t) for t in times if 0 < t < np.inf) for times in self._landmarks())
        return Landmarks(breaks, scales)

    def atoms(self) -> tuple[Atom, ...]:
        return ()

    def phase_count(self) -> int:
        """The size of `phase_type()`, without building it; 0 where there is none."""
        return 0

    def phase_type(self) -> Phases | None:
        return None

    @abstractmethod
    def _cumulative_hazard(self, times: Floats) -> Floats: ...

    @abstractmethod
    def _hazard(self, times: Floats) -> Floats: ...

    @abstractmethod
    def _limited_mean(self, ages: Floats) -> Floats: ...

    @abstractmethod
    def _mean(self) -> float: ...

    @abstractmethod
    def _landmarks(self) -> Landmarks: ...

    def _tails(self, times: Floats) -> Tails:
        exponent = -self._cumulative_hazard(times)
        return Tails(np.exp(exponent), -np.expm1(exponent))

    def _density(self, times: Floats) -> Floats:
        works = np.exp(-self._cumulative_hazard(times))
        return np.where(works > 0, works * self._hazard(times), 0.0)

    def _quantile(self, chances: Floats) -> Floats:
        # Positive floats are ordered as their bit patterns are, so 63 halvings find the very float.
        low = np.full(chances.shape, -1, dtype=np.int64)
        high = np.full(chances.shape, np.inf).view(np.int64)
        for _ in range(63):
            middle = np.asarray(high - (high - low) // 2)
            works, fails = self._tails(middle.view(np.float64))
            reached = np.where(chances <= 0.5, fails >= chances, works <= 1 - chances)
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return np.where(chances < 1, high.view(np.float64), np.inf)

    def _sample(self, random: np.random.Generator, count: int) -> Floats:
        return self._quantile(random.random(count))


def minus_log_works(tails: Tails) -> Floats:
    """The cumulative hazard, from whichever tail has the digits."""
    return np.where(tails.fails < 0.5, -np.log1p(-tails.fails), -np.log(tails.works))


def _floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)
