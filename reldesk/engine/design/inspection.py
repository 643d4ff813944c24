"""The survival and cost rate of a system whose hidden faults raise its hazard until an inspection repairs them.

The integrals over a fault's arrival time are taken in the mean count M, in which arrivals are uniform. A plan with k
inspections costs k² times the square of the nodes in an interval. Many plans are evaluated in one call: `ends` holds,
as [plan, interval], the times of the inspections and then the period.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats, Integers, Progress, Tails, no_progress
from reldesk.engine.design.inspection_rules import FINEST, arrival_mesh, end_rule, survival_mesh
from reldesk.engine.errors import NotConvergedError
from reldesk.engine.laws.base import Landmarks, quietly
from reldesk.engine.lifetime.life import Life

TOLERANCE = 1e-8
_MOST_NODES = 25_000
_CHUNK = 60_000
_MOST_FAULTS = 1e300

# A fault's part in a curve, from how long it was active and what it has added to the cumulative hazard.
Effect = Callable[[Floats, Floats], Floats]


class Costs(NamedTuple):
    failure: float
    preventive: float
    inspection: float
    repair: float


class Plan(NamedTuple):
    period: float
    inspections: int
    ratio: float

    def ends(self) -> Floats:
        return interval_ends(np.array([self.period]), self.inspections, np.array([self.ratio]))


def interval_ends(periods: Floats, inspections: int, ratios: Floats) -> Floats:
    elapsed = np.cumsum(ratios[:, None] ** np.arange(inspections + 1), axis=1)
    ends: Floats = periods[:, None] * (elapsed / elapsed[:, -1:])
    return ends


@dataclass(frozen=True)
class FaultySystem:
    base_rate: float
    damage: float
    shape: float
    scale: float
    exact: bool  # if not, the mean hazard is put in the exponent
    costs: Costs

    @quietly
    def cumulative_hazard(self, ends: Floats, times: Floats, level: int, progress: Progress = no_progress) -> Floats:
        """For one plan, at times up to its period."""
        worn = self._cumulative_hazard(ends, times[None], _intervals_of(ends, times), level, progress)
        return worn.ravel()

    @quietly
    def hazard(self, ends: Floats, times: Floats, level: int, progress: Progress = no_progress) -> Floats:
        def effect(active: Floats, harm: Floats) -> Floats:
            return self.damage * active * self._spared(harm)

        risen = self._over_faults(effect, ends, times[None], _intervals_of(ends, times), level, progress)
        return self.base_rate + risen.ravel()

    @quietly
    def faults_found(self, ends: Floats, level: int) -> Floats:
        """The mean number at each inspection, given survival to it."""
        rule = end_rule(level)
        counts, active = self._arrivals(_starts(ends)[:, :-1, None], ends[:, :-1, None], rule.nodes)
        return (counts * self._spared(self.damage * active * active / 2)) @ rule.weights

    @quietly
    def cost_split(self, ends: Floats, level: int, progress: Progress = no_progress) -> Floats:
        """Cost rates as [plan, cause], with the causes in the order of Costs."""
        grid = survival_mesh(ends.shape[1], level)
        starts = _starts(ends)
        widths = (ends - starts)[:, grid.intervals]
        inner = starts[:, grid.intervals] + widths * grid.nodes
        survival = np.exp(-self._cumulative_hazard(ends, inner, grid.intervals, level, progress))
        cycle = (survival * widths) @ grid.weights
        worn = self._cumulative_hazard(ends, ends, np.arange(ends.shape[1]), level, no_progress)
        inspected = np.exp(-worn[:, :-1])
        repairs = (inspected * self.faults_found(ends, level)).sum(axis=1)
        events = np.stack([-np.expm1(-worn[:, -1]), np.exp(-worn[:, -1]), inspected.sum(axis=1), repairs], axis=1)
        rates: Floats = events * np.array(self.costs) / cycle[:, None]
        return rates

    def unattended_life(self, level: int) -> Life:
        """With no inspection and no replacement. The system must be able to fail."""

        def survival(times: Floats) -> Tails:
            worn = self.cumulative_hazard(np.full((1, 1), np.inf), np.where(times < np.inf, times, 0.0), level)
            worn[times == np.inf] = np.inf
            return Tails(np.exp(-worn), -np.expm1(-worn))

        return Life(survival, Landmarks(scales=(self.scale,)))

    def _spared(self, harm: Floats) -> Floats:
        return np.exp(-harm) if self.exact else np.ones_like(harm)

    def _cumulative_hazard(
        self, ends: Floats, times: Floats, intervals: Integers, level: int, progress: Progress
    ) -> Floats:
        def effect(_: Floats, harm: Floats) -> Floats:
            return -np.expm1(-harm) if self.exact else np.minimum(harm, _MOST_FAULTS)

        return self.base_rate * times + self._over_faults(effect, ends, times, intervals, level, progress)

    def _over_faults(
        self, effect: Effect, ends: Floats, times: Floats, intervals: Integers, level: int, progress: Progress
    ) -> Floats:
        """The mean total effect of the faults so far, at `times[plan, point]`, which lie in `intervals[point]`."""
        starts, rule, grid = _starts(ends), end_rule(level), arrival_mesh(ends.shape[1], level)
        repaired = ends[:, grid.intervals]
        counts, active = self._arrivals(starts[:, grid.intervals], repaired, grid.nodes)
        weights = counts * grid.weights
        total = np.empty_like(times)
        step = max(1, _CHUNK // (len(ends) * (len(grid.nodes) + len(rule.nodes))))
        for first in range(0, len(intervals), step):
            progress(first / len(intervals))
            points = slice(first, first + step)
            now, within = times[:, points, None], intervals[points]
            fresh, ages = self._arrivals(starts[:, within, None], now, rule.nodes)
            total[:, points] = (fresh * effect(ages, self.damage * ages * ages / 2)) @ rule.weights
            if past := int(np.searchsorted(grid.intervals, within.max())):
                spans = active[:, None, :past] * (grid.intervals[:past] < within[:, None])
                harm = (now - (repaired - active / 2)[:, None, :past]) * spans * self.damage
                total[:, points] += (effect(spans, harm) @ weights[:, :past, None])[..., 0]
        return total

    def _arrivals(self, starts: Floats, ends: Floats, later_shares: Floats) -> tuple[Floats, Floats]:
        """The mean count of faults in each interval, and how long before its end a share of them is yet to come."""
        share = np.where(ends > starts, -np.expm1(self.shape * np.log(starts / ends)), 0.0)
        counts = share * np.minimum((ends / self.scale) ** self.shape, _MOST_FAULTS)
        return counts, ends * -np.expm1(np.log1p(-share * later_shares) / self.shape)


def _starts(ends: Floats) -> Floats:
    return np.concatenate([np.zeros((len(ends), 1)), ends[:, :-1]], axis=1)


def _intervals_of(ends: Floats, times: Floats) -> Integers:
    return np.searchsorted(ends[0, :-1], times)


def converged(
    compute: Callable[[int], Floats], intervals: int, tolerance: float, roughest: int = 1
) -> tuple[Floats, int]:
    """The values once two levels agree, relative to the largest in each row, and the rougher of the two levels."""
    rough = None
    for level in range(roughest, FINEST + 1):
        if intervals * len(end_rule(level).nodes) > _MOST_NODES:
            break
        fine = compute(level)
        if rough is not None and np.isfinite(fine).all() and np.isfinite(rough).all():
            size = np.abs(fine).max(axis=-1, keepdims=True, initial=0.0)
            if (np.abs(fine - rough) <= tolerance * size).all():
                return fine, level - 1
        rough = fine
    raise NotConvergedError(
        "the integrals over the faults did not converge. Check the damage, the faults' shape and scale, and the period."
    )


def evaluate(system: FaultySystem, plan: Plan, progress: Progress = no_progress) -> Floats:
    """The plan's cost rates by cause, to TOLERANCE of the largest."""
    ends = living_ends(system, plan)
    return converged(lambda level: system.cost_split(ends, level, progress), ends.shape[1], TOLERANCE)[0].ravel()


def living_ends(system: FaultySystem, plan: Plan) -> Floats:
    """The plan's ends, cut off where survival is negligible: a rule would miss a short life in a long period."""
    ends = plan.ends()
    times = plan.period * 0.5 ** np.arange(0.0, 200.0)[::-1]
    survival = np.exp(-system.cumulative_hazard(ends, times, 2))
    dead = times[survival * plan.period < 1e-30 * (survival * times).max()]
    if not len(dead):
        return ends
    return np.append(ends[ends < dead[0]], dead[0])[None]
