"""The best age or period of preventive replacement, for any law.

Under both policies the cost rate falls while a marginal cost, proportional to the hazard, is below it. Every crossing
on a grid over all time scales is bisected to the last digit. Those, the law's kinks and jumps, and never replacing
are then compared, so a hazard that rises and falls cannot trap the search.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from reldesk.engine.arrays import Booleans, Floats
from reldesk.engine.errors import EngineError
from reldesk.engine.laws.base import Law, quietly

# Replacement must save this share of the cost of running to failure, or it does not pay.
LEAST_SAVING = 1e-9
_OCTAVES = np.concatenate([np.arange(-1000, -40, 8), np.arange(-40, 40, 0.25), np.arange(40, 1000, 8)])
_CHANCES = special.expit(np.linspace(-30, 30, 121))
_SECTIONS = np.linspace(0, 1, 33)


class Optimum(NamedTuple):
    period: float  # infinite: run to failure
    cost_rate: float


@dataclass(frozen=True)
class Policy(ABC):
    life: Law
    failure: float
    preventive: float

    @abstractmethod
    def split(self, periods: Floats) -> tuple[Floats, Floats]:
        """The cost rates of failures and of planned replacements."""

    @abstractmethod
    def run_to_failure(self) -> float:
        """The cost rate of never replacing."""

    @abstractmethod
    def marginal_costs(self, periods: Floats) -> Floats: ...

    def cost_rates(self, periods: Floats) -> Floats:
        failures, planned = self.split(periods)
        return failures + planned


class AgeReplacement(Policy):
    """The item is renewed when it fails, or else at an age."""

    @quietly
    def split(self, periods: Floats) -> tuple[Floats, Floats]:
        works, fails = self.life.tails(periods)
        cycles = self.life.limited_mean(periods)
        return self.failure * fails / cycles, self.preventive * works / cycles

    def run_to_failure(self) -> float:
        return self.failure / self.life.mean()

    def marginal_costs(self, periods: Floats) -> Floats:
        return (self.failure - self.preventive) * self.life.hazard(periods)


class MinimalRepair(Policy):
    """The item is renewed periodically. A repair in between leaves its hazard as it was."""

    @quietly
    def split(self, periods: Floats) -> tuple[Floats, Floats]:
        repairs = self.failure * self.life.cumulative_hazard(periods) if self.failure else np.zeros_like(periods)
        return repairs / periods, self.preventive / periods

    def run_to_failure(self) -> float:
        hazard = float(self.life.hazard(np.inf))
        return self.failure * (np.inf if np.isnan(hazard) else hazard) if self.failure else 0.0

    def marginal_costs(self, periods: Floats) -> Floats:
        return self.failure * self.life.hazard(periods)


@quietly
def best_period(policy: Policy) -> Optimum:
    if not policy.life.mean() > 0:
        raise EngineError("the item fails at once, so no policy has a finite cost. Give it a life above 0.")
    never = Optimum(np.inf, policy.run_to_failure())
    best = best_finite_period(policy)
    if best is not None and best.cost_rate < never.cost_rate * (1 - LEAST_SAVING):
        return best
    if never.cost_rate == np.inf:
        raise EngineError("the best period is too long for double precision. Check the law and the costs.")
    return never


@quietly
def best_finite_period(policy: Policy) -> Optimum | None:
    """The least of the cost rate's local minima, if it has one."""
    breaks, scales = policy.life.landmarks()
    # A part that fails at a fixed time is best replaced just before it.
    edges = np.concatenate([breaks, np.nextafter(breaks, 0)])
    grid = np.concatenate([np.median(scales or 1.0) * 2.0**_OCTAVES, policy.life.quantile(_CHANCES), edges])
    grid = np.unique(grid[(grid > 1e-300) & (grid < 1e300)])
    falling = _is_falling(policy, grid)
    turns = np.flatnonzero(falling[:-1] & ~falling[1:])
    periods = np.concatenate([_bisect(policy, grid[turns], grid[turns + 1]), edges])
    found = list(map(Optimum, periods.tolist(), policy.cost_rates(periods).tolist()))
    if policy.preventive == 0:
        found.append(Optimum(0.0, float(policy.marginal_costs(np.zeros(1))[0])))
    finite = [optimum for optimum in found if np.isfinite(optimum.cost_rate)]
    return min(finite, key=lambda optimum: (optimum.cost_rate, -optimum.period), default=None)


def _is_falling(policy: Policy, periods: Floats) -> Booleans:
    # The margin keeps rounding from making turns in a flat curve.
    return policy.marginal_costs(periods) < policy.cost_rates(periods) * (1 + 1e-13)


def _bisect(policy: Policy, lows: Floats, highs: Floats) -> Floats:
    rows = np.arange(len(lows))
    for _ in range(13 if len(lows) else 0):
        trials = lows[:, None] + (highs - lows)[:, None] * _SECTIONS
        falling = _is_falling(policy, trials)
        falling[:, 0], falling[:, -1] = True, False
        turn = np.argmin(falling, axis=1)
        lows, highs = trials[rows, turn - 1], trials[rows, turn]
    return lows
