"""The best period, number of inspections and spacing, together.

The cost may have several basins: no inspection, a few, or very many. So a ladder of counts is searched roughly, each
from the best point of a grid, and every promising basin is then descended with converged integrals, a count at a time.
The spacing is searched as the taper, the logarithm of the first gap over the last, which has one scale for all counts.
"""

from enum import Enum, auto
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from scipy import optimize

from reldesk.engine.arrays import Floats, Progress, no_progress
from reldesk.engine.design.inspection import TOLERANCE, FaultySystem, Plan, converged, evaluate, interval_ends
from reldesk.engine.design.progress import held_at

MOST_INSPECTIONS = 100
SEARCH_TOLERANCE = 1e-6
_LADDER = (0, 1, 2, 3, 5, 8, 13, 22, 36, 60, MOST_INSPECTIONS)
_ALWAYS_TRIED = 13
_TAPERS = np.array([0.0, 1.0, 3.0])
_MOST_TAPER = 12.0
_SHORTEST = 1e-9  # of the mean life
_PROMISING = 1.03
_ROUGH_TOLERANCE = 2e-3
_STENCIL = 1e-5 * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]])


class Edge(Enum):
    SHORTEST_PERIOD = auto()
    LONGEST_PERIOD = auto()
    MOST_INSPECTIONS = auto()
    EVEN_SPACING = auto()
    STEEPEST_SPACING = auto()


class Optimum(NamedTuple):
    plan: Plan  # an infinite period: run to failure
    cost_rate: float
    edges: tuple[Edge, ...] = ()


class _Point(NamedTuple):
    cost_rate: float
    inspections: int
    log_period: float
    taper: float

    def plan(self) -> Plan:
        return Plan(
            float(np.exp(self.log_period)), self.inspections, float(np.exp(-self.taper / max(self.inspections, 1)))
        )


class PlanSearch:
    """Keeps what it has found, so that the best plan, the best with no inspection and the curves share the work."""

    def __init__(self, system: FaultySystem) -> None:
        self.system = system
        self._rough: dict[int, _Point] = {}
        self._polished: dict[int, _Point] = {}

    @cached_property
    def mean_life(self) -> float:
        """With no inspection and no replacement."""
        if self.system.damage == 0:
            return 1 / self.system.base_rate if self.system.base_rate else np.inf
        means, _ = converged(lambda at: np.array([self.system.unattended_life(at + 2).mean().value]), 1, TOLERANCE)
        return float(means[0])

    @cached_property
    def run_to_failure(self) -> Optimum:
        return Optimum(Plan(np.inf, 0, 1.0), self.system.costs.failure / self.mean_life)

    def best(self, progress: Progress = no_progress) -> Optimum:
        if self._nothing_pays() or self.system.costs.preventive == 0:
            return self.without_inspection(progress)
        ladder = self._climb(progress)
        costs = [np.inf, *(point.cost_rate for point in ladder), np.inf]
        # Where inspections come too late to happen, every count costs the same as running to failure.
        worthwhile = min(min(costs) * _PROMISING, self.run_to_failure.cost_rate * (1 - 1e-6))
        best = self.without_inspection(held_at(progress, 0.7))
        for at, point in enumerate(ladder[1:], 1):
            if point.cost_rate <= min(costs[at + 2], worthwhile, costs[at] if at > 1 else np.inf):
                found = self._optimum(self._descend(point, held_at(progress, 0.8)))
                best = found if found.cost_rate < best.cost_rate * (1 - TOLERANCE) else best
        return best

    def without_inspection(self, progress: Progress = no_progress) -> Optimum:
        if self._nothing_pays():
            return self.run_to_failure
        if self.system.costs.preventive == 0:
            # Free replacement keeps the hazard at its least, though the gain soon falls below what a search can see.
            return self._optimum(_Point(0.0, 0, self._log_periods(0)[0], 0.0))
        found = self._optimum(self._polish(self._rough_best(0, progress), progress))
        pays = found.cost_rate < self.run_to_failure.cost_rate * (1 - TOLERANCE)
        return found if pays else self.run_to_failure

    def good_ratio(self, count: int, progress: Progress = no_progress) -> float:
        """About the best spacing for this many inspections."""
        if self._nothing_pays():
            return 1.0
        return (self._polished.get(count) or self._rough_best(count, progress)).plan().ratio

    def _climb(self, progress: Progress) -> list[_Point]:
        ladder: list[_Point] = []
        for done, count in enumerate(_LADDER):
            ladder.append(self._rough_best(count, held_at(progress, 0.7 * done / len(_LADDER))))
            costs = [point.cost_rate for point in ladder]
            # A cost near that of running to failure may mean that the inspections never happen, and says nothing.
            is_clearly_worse = min(costs) * _PROMISING < costs[-1] < 0.99 * self.run_to_failure.cost_rate
            if count >= _ALWAYS_TRIED and is_clearly_worse and costs[-3] < costs[-2] < costs[-1]:
                break
        return ladder

    def _nothing_pays(self) -> bool:
        return self.system.damage == 0 or self.system.costs.failure == 0

    @cached_property
    def _oldest(self) -> float:
        return self.system.unattended_life(3).quantile(1 - 1e-10, tolerance=0.01)

    def _log_periods(self, count: int) -> tuple[float, float]:
        """A shorter period costs more in replacements alone; in a longer one, nothing lives to be inspected."""
        costs = self.system.costs
        shortest = self.mean_life * max(0.9 * min(costs.preventive / costs.failure, 0.5), _SHORTEST)
        return float(np.log(shortest)), float(np.log(max(self._oldest, 2 * shortest) * (count + 1)))

    def _cost_rates(self, count: int, places: Floats, level: int, progress: Progress) -> Floats:
        ends = interval_ends(np.exp(places[:, 0]), count, np.exp(-places[:, 1] / max(count, 1)))
        rates = np.full(len(ends), self.run_to_failure.cost_rate)
        if (alive := ends[:, 0] < self._oldest).any():
            rates[alive] = self.system.cost_split(ends[alive], level, progress).sum(axis=1)
        finite: Floats = np.clip(np.nan_to_num(rates, nan=np.inf), 1e-300, 1e300)
        return finite

    def _cost_rate(self, point: _Point, level: int, progress: Progress) -> Floats:
        return self._cost_rates(point.inspections, np.array([point[2:]]), level, progress)

    def _rough_best(self, count: int, progress: Progress) -> _Point:
        if count in self._rough:
            return self._rough[count]
        low, high = self._log_periods(count)
        periods = np.linspace(low, high, int(np.clip((high - low) / 0.4, 8, 40)) if count else 100)
        places = np.array([(period, taper) for period in periods for taper in (_TAPERS if count else [0.0])])
        # A minimiser finds the holes in a rough rule, so a finer one must confirm its result.
        for level in (0, 1, 2) if count else (2,):
            start = places[np.argmin(self._cost_rates(count, places, level, progress))]
            point = self._minimise(count, start, level, 1e-4, progress)
            confirmed = float(self._cost_rate(point, level + 1, progress)[0])
            if abs(confirmed / point.cost_rate - 1) < _ROUGH_TOLERANCE:
                break
        self._rough[count] = point._replace(cost_rate=confirmed)
        return self._rough[count]

    def _polish(self, start: _Point, progress: Progress) -> _Point:
        count = start.inspections
        if count not in self._polished:
            point, used = start, -1
            while True:
                finest, level = converged(
                    partial(self._cost_rate, point, progress=progress), count + 1, SEARCH_TOLERANCE
                )
                if level <= used:
                    break
                point, used = self._minimise(count, np.array(point[2:]), level, 1e-7, progress), level
            self._polished[count] = point._replace(cost_rate=float(finest[0]))
        return self._polished[count]

    def _descend(self, start: _Point, progress: Progress) -> _Point:
        """The step in the count doubles while it gains, and halves when it does not."""
        best, step = self._polish(start, progress), 1
        while step:
            counts = max(best.inspections - step, 1), min(best.inspections + step, MOST_INSPECTIONS)
            nearby = (self._polish(best._replace(inspections=count), progress) for count in counts)
            better = next((near for near in nearby if near.cost_rate < best.cost_rate * (1 - 1e-10)), None)
            best, step = (best, step // 2) if better is None else (better, 2 * step)
        return best

    def _minimise(self, count: int, start: Floats, level: int, slope: float, progress: Progress) -> _Point:
        def log_cost(place: Floats) -> tuple[float, Floats]:
            logs = np.log(self._cost_rates(count, place + _STENCIL, level, progress))
            return logs[0] - offset, (logs[1::2] - logs[2::2]) / (2 * _STENCIL[1, 0])

        offset = np.log(self.run_to_failure.cost_rate)
        bounds = np.array([self._log_periods(count), (0.0, _MOST_TAPER if count else 0.0)])
        options = {"gtol": slope, "ftol": slope * 1e-6, "maxfun": 100}
        result = optimize.minimize(
            log_cost, np.clip(start, *bounds.T), jac=True, method="L-BFGS-B", bounds=bounds, options=options
        )
        return _Point(float(np.exp(result.fun + offset)), count, *result.x.tolist())

    def _optimum(self, point: _Point) -> Optimum:
        low, high = self._log_periods(point.inspections)
        reached = {
            Edge.SHORTEST_PERIOD: point.log_period <= low + 1e-6,
            Edge.LONGEST_PERIOD: point.log_period >= high - 1e-6,
            Edge.MOST_INSPECTIONS: point.inspections == MOST_INSPECTIONS,
            Edge.EVEN_SPACING: point.inspections > 0 and point.taper <= 0,
            Edge.STEEPEST_SPACING: point.taper >= _MOST_TAPER,
        }
        cost_rate = float(evaluate(self.system, point.plan()).sum())
        return Optimum(point.plan(), cost_rate, tuple(edge for edge, is_reached in reached.items() if is_reached))
