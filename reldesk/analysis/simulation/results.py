"""Reads the results of a simulation, each with its interval, off the tally of its histories."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reldesk.analysis.job import NotApplicableError
from reldesk.engine.arrays import Floats
from reldesk.engine.simulation import records as r
from reldesk.engine.simulation.batches import Tally
from reldesk.engine.simulation.building import first_pool_statistic
from reldesk.engine.simulation.description import Chain, System
from reldesk.engine.simulation.intervals import Estimates, means, shares

Estimate = dict[str, float]


@dataclass(frozen=True)
class Setup:
    system: System
    pools: list[str]
    horizon: float
    # Where the curves are read; the last is the horizon.
    marks: Floats
    plant: r.Plant
    events_per_history: float

    @cached_property
    def part_names(self) -> dict[int, str]:
        """The parts that results are given for: every unit, and every state diagram."""
        parts = [*self.system.units, *self.system.assemblies]
        return {at: name for at, part in enumerate(parts) if (name := getattr(part, "name", ""))}

    @cached_property
    def event_costs(self) -> Floats:
        """For each part, the most that one unseen event of it could cost."""
        spares = [*(pool.cost for pool in self.system.pools), 0.0]
        costs = np.zeros(self.system.parts)
        for at, unit in enumerate(self.system.units):
            costs[at] = max(unit.repair_cost, unit.preventive_cost) + spares[unit.pool]
        for at, chain in enumerate(self.system.assemblies, len(self.system.units)):
            if isinstance(chain, Chain):
                costs[at] = np.abs(chain.costs).max(initial=0) + np.abs(chain.cost_rates).max() * self.horizon
        return costs

    @cached_property
    def least_cost(self) -> float:
        """A state diagram may earn."""
        earns = (self.plant.moves["cost"] < 0).any() or (self.plant.states["cost_rate"] < 0).any()
        return -math.inf if earns else 0.0


@dataclass(frozen=True)
class Results:
    setup: Setup
    tally: Tally

    def mean_availability(self) -> Estimate:
        return _one(self._share_of_time(r.UPTIME))

    def mean_unavailability(self) -> Estimate:
        return _one(self._share_of_time(r.DOWNTIME))

    def failures(self) -> Estimate:
        return _one(self._count(r.FAILURES))

    def mission_reliability(self) -> Estimate:
        return _one(shares(self.tally.histories - self.tally.failed[-1], self.tally.histories))

    def cost(self) -> Estimate:
        return _one(self._cost(r.COST, self.setup.horizon))

    def availability(self) -> Estimates:
        return shares(self.tally.histories - self.tally.down, self.tally.histories)

    def unavailability(self) -> Estimates:
        return shares(self.tally.down, self.tally.histories)

    def reliability_with_repair(self) -> Estimates:
        return shares(self.tally.histories - self.tally.failed, self.tally.histories)

    def cumulative_cost(self) -> Estimates:
        return self._cost(slice(-len(self.setup.marks), None), self.setup.marks)

    def blocks(self) -> dict[str, dict[str, Estimate]]:
        setup = self.setup

        def of(statistic: int) -> slice:
            return slice(r.SYSTEM_STATISTICS + statistic, first_pool_statistic(setup.system), r.PART_STATISTICS)

        columns = {
            "downtime": self._share_of_time(of(r.PART_DOWNTIME)).scaled(setup.horizon),
            "failures": self._count(of(r.PART_FAILURES)),
            "system_failures": self._count(of(r.PART_BLAME)),
            "cost": means(self.tally, of(r.PART_COST), setup.event_costs, floor=setup.least_cost),
        }
        return _rows(setup.part_names, columns)

    def crew_use(self) -> dict[str, Estimate]:
        crews, units = self.setup.system.crews, len(self.setup.system.units)
        busy = means(self.tally, r.CREW_TIME, 1.0, ceiling=min(crews or units, units))
        if crews is None:
            return {"busy": _one(busy)}
        return {
            "busy": _one(busy),
            "utilisation": _one(busy.scaled(1 / crews)),
            "jobs_delayed": _one(self._count(r.JOBS_DELAYED)),
            "waiting_time": _one(means(self.tally, r.CREW_WAIT, 1.0).scaled(self.setup.horizon)),
        }

    def spare_use(self) -> dict[str, dict[str, Estimate]]:
        setup, first = self.setup, first_pool_statistic(self.setup.system)
        if not setup.pools:
            raise NotApplicableError("the diagram has no pools of spares.")

        def of(statistic: int) -> slice:
            return slice(first + statistic, first + r.POOL_STATISTICS * len(setup.pools), r.POOL_STATISTICS)

        columns = {
            "used": self._count(of(r.SPARES_USED)),
            "stock_outs": self._count(of(r.STOCK_OUTS)),
            "waiting_time": means(self.tally, of(r.SPARE_WAIT), 1.0).scaled(setup.horizon),
        }
        return _rows(dict(enumerate(setup.pools)), columns)

    def _share_of_time(self, which: slice | int) -> Estimates:
        return means(self.tally, which, 1.0, ceiling=1.0)

    def _count(self, which: slice | int) -> Estimates:
        return means(self.tally, which, np.maximum(self.tally.means[which], 1.0))

    def _cost(self, which: slice | int, until: Floats | float) -> Estimates:
        setup = self.setup
        reach = setup.event_costs.max(initial=0) * np.greater(until, 0)
        found = means(self.tally, which, reach, floor=setup.least_cost)
        if self.tally.most[r.FAILURES] > 0:
            return found
        # The spread of the costs seen says nothing of an outage that has not been seen.
        downtime = self._share_of_time(r.DOWNTIME)
        return found._replace(high=found.high + setup.system.downtime_cost * until * (downtime.high - downtime.mean))


def _one(estimates: Estimates) -> Estimate:
    return {name: float(value) for name, value in estimates._asdict().items()}


def _rows(names: Mapping[int, str], columns: Mapping[str, Estimates]) -> dict[str, dict[str, Any]]:
    lists = {heading: np.column_stack(column).tolist() for heading, column in columns.items()}
    return {
        name: {heading: dict(zip(Estimates._fields, rows[at], strict=True)) for heading, rows in lists.items()}
        for at, name in names.items()
    }
