"""Groups whose units fail and are repaired independently: one structure serves the life and the availability."""

from collections import Counter
from collections.abc import Callable, Mapping

import numpy as np

from reldesk.analysis.context import Context
from reldesk.analysis.rbd.blocks import BlockComponent
from reldesk.analysis.rbd.component import Chances, Component, LongRun, weakest
from reldesk.analysis.rbd.density import limit_just_after
from reldesk.analysis.rbd.parts import Parts, stacked
from reldesk.analysis.solution import About
from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.errors import TooLargeError
from reldesk.engine.groups import consecutive, k_out_of_n
from reldesk.engine.laws import Landmarks
from reldesk.engine.structure.hazards import Hazards
from reldesk.model.laws import Law
from reldesk.model.rbd import Block
from reldesk.model.rbd.groups import Consecutive, KOutOfN, Standby


class IndependentGroup(Component):
    """`units` has the number of units of each kind, in the structure's order."""

    def __init__(
        self, structure: k_out_of_n.KOutOfN | consecutive.Consecutive, units: Mapping[Component, int], method: str
    ) -> None:
        self._structure, self._units, self._parts = structure, units, Parts(list(units))
        self.life_about = About(method)
        self.repairers = sum(unit.repairers * count for unit, count in units.items())
        self.is_maintained = any(unit.is_maintained for unit in units)

    def tails(self, times: Floats) -> Tails:
        return self._structure.tails(self._parts.tails(times))

    def density(self, times: Floats) -> Floats:
        return with_limits(self._density, times, self.landmarks)

    def faint_hazards(self, times: Floats) -> tuple[Floats, Floats] | None:
        return self._structure.faint_hazards(Hazards(*self._parts.hazards(times)))

    def landmarks(self) -> Landmarks:
        return self._parts.landmarks()

    def availability(self, times: Floats) -> Chances:
        chances = [unit.availability(times) for unit in self._units]
        tails = self._structure.tails(stacked([chance.tails for chance in chances], len(times)))
        return Chances(tails, weakest(self.life_about.method, [chance.about for chance in chances]))

    def availability_landmarks(self, horizon: float) -> Landmarks:
        return Landmarks.join(unit.availability_landmarks(horizon) for unit in self._units)

    def long_run(self) -> LongRun:
        runs = [unit.long_run() for unit in self._units]
        ups, downs, frequencies = np.array([(run.up, run.down, run.frequency) for run in runs]).T[..., None]
        up, down = self._structure.tails(Tails(ups, downs))
        frequency = self._structure.failure_flow(Tails(ups, downs), frequencies)
        clockwork = sum(run.clockwork_units * count for run, count in zip(runs, self._units.values(), strict=True))
        about = weakest(self.life_about.method, [run.about for run in runs])
        return LongRun(float(up[0]), float(down[0]), float(frequency[0]), 0.0, about, clockwork_units=clockwork)

    def _density(self, times: Floats) -> Floats:
        return self._structure.failure_flow(self._parts.tails(times), self._parts.density(times))


def with_limits(density: Callable[[Floats], Floats], times: Floats, landmarks: Callable[[], Landmarks]) -> Floats:
    """Where a redundant unit's density is infinite, the group's is infinity times zero, and is taken as its limit."""
    found = density(times)
    for at in np.flatnonzero(np.isnan(found)):
        found[at] = limit_just_after(density, float(times[at]), landmarks())
    return found


def k_out_of_n_component(context: Context, node: KOutOfN | Standby) -> IndependentGroup:
    counts: Counter[tuple[Law, Law | None]] = Counter()
    rows: dict[tuple[Law, Law | None], int] = {}
    for row, unit in enumerate(node.units, 1):
        counts[unit.life, unit.repair] += int(unit.count)
        rows.setdefault((unit.life, unit.repair), row)
    units = {_unit(context, f"{node.id}, unit {rows[laws]}", *laws): count for laws, count in counts.items()}
    try:
        structure = k_out_of_n.KOutOfN(int(node.k), list(units.values()), context.progress)
    except TooLargeError as reason:
        raise TooLargeError(f"{node.title()}: {reason}") from None
    return IndependentGroup(structure, units, "counting the units that work")


def consecutive_component(context: Context, node: Consecutive, life: Law) -> IndependentGroup:
    structure = consecutive.Consecutive(int(node.n), int(node.k), node.circular, context.progress)
    units = {_unit(context, node.id, life, node.repair): int(node.n)}
    return IndependentGroup(structure, units, "a recurrence over the runs of failed units")


def _unit(context: Context, name: str, life: Law, repair: Law | None) -> Component:
    return BlockComponent(context, Block(id=name, life=life, repair=repair))
