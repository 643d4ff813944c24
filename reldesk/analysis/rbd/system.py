"""A whole diagram: its structure applied to its components. As a subdiagram it is itself a component."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TypeVar, cast

import numpy as np

from reldesk.analysis.context import Context
from reldesk.analysis.job import NotSolvableError
from reldesk.analysis.rbd.component import Chances, Component, Costs, LongRun, weakest
from reldesk.analysis.rbd.density import system_density
from reldesk.analysis.rbd.parts import Parts, stacked
from reldesk.analysis.rbd.wiring import Wiring
from reldesk.analysis.solution import About
from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.errors import TooLargeError
from reldesk.engine.laws import Landmarks
from reldesk.engine.structure import Structure, compile_structure, estimate_reliability

T = TypeVar("T")

METHOD = "reduction to modules and decision diagrams"
# Components times times in one array.
_AT_ONCE = 1_000_000
# A hazard that is not known does no harm with this weight in the system's.
_NEGLIGIBLE = 1e-100


class System(Component):
    def __init__(self, context: Context, wiring: Wiring, components: Sequence[Component]) -> None:
        self._context = context
        self._wiring = wiring
        self.network = wiring.network
        self.vertices = wiring.vertices
        self.parts = Parts(components)
        self.life_about = weakest(METHOD, (part.life_about for part in self.parts.others))
        self.repairers = sum([part.repairers for part in components])
        self.is_maintained = any(part.is_maintained for part in components)
        self.has_costs = any(part.has_costs for part in components)
        self._latest: dict[str, tuple[bytes, object]] = {}

    @cached_property
    def names(self) -> list[str]:
        """Each component's id."""
        return [node.id for node in self._wiring.hardware]

    @property
    def structure(self) -> Structure:
        """Raises TooLargeError if the diagram is too entangled."""
        if isinstance(self._compiled, str):
            raise TooLargeError(self._compiled)
        return self._compiled

    @cached_property
    def is_entangled(self) -> bool:
        """Whether it, or a subdiagram, is past the exact solver."""
        inner = (part for part in self.parts.others if isinstance(part, System))
        return isinstance(self._compiled, str) or any(part.is_entangled for part in inner)

    @cached_property
    def maintenance_delays_failure(self) -> bool:
        """Repair comes too late for a part whose failure is fatal."""
        if not self.is_maintained or self.is_entangled:
            return self.is_maintained
        fatal = set(self.structure.single_points_of_failure())
        parts = enumerate(self.parts.all)
        return any(part.maintenance_delays_failure if at in fatal else part.is_maintained for at, part in parts)

    def tails(self, times: Floats) -> Tails:
        return Tails(*self._curves("tails", times, lambda some: self._evaluate(self.parts.tails(some))))

    def density(self, times: Floats) -> Floats:
        def of(some: Floats) -> list[Floats]:
            return [system_density(self.structure, self.parts, some, self._context.progress)]

        return self._curves("density", times, of)[0]

    def faint_hazards(self, times: Floats) -> tuple[Floats, Floats]:
        def of(some: Floats) -> tuple[Floats, Floats]:
            each, each_cumulative = self.parts.hazards(some)
            unknown, progress = np.isnan(each) & np.isfinite(each_cumulative), self._context.progress
            hazard, cumulative = self.structure.hazards(np.where(unknown, 0.0, each), each_cumulative, progress)
            if unknown.any():
                weight, _ = self.structure.hazards(unknown.astype(np.float64), each_cumulative, progress)
                hazard[weight > _NEGLIGIBLE] = np.nan
            return hazard, cumulative

        hazard, cumulative = self._curves("hazards", times, of)
        return hazard, cumulative

    def landmarks(self) -> Landmarks:
        return self._landmarks

    def life_bounds(self) -> tuple[Component, Component] | None:
        return self._life_bounds

    def life_batches(self) -> list[Component] | None:
        return self._life_batches

    def reliability(self, times: Floats) -> Chances:
        if self.is_entangled:
            return self._remembered("estimate", times, lambda: self._estimate(times))
        return super().reliability(times)

    def availability(self, times: Floats) -> Chances:
        def of(some: Floats) -> Tails:
            found = [part.availability(some) for part in self._watched_parts()]
            abouts.update(dict.fromkeys(chances.about for chances in found))
            return self._evaluate(stacked([chances.tails for chances in found], len(some)))

        if not self.is_maintained:
            return self.reliability(times)
        abouts: dict[About, None] = {}
        return self._remembered(
            "availability", times, lambda: Chances(Tails(*self._in_runs(times, of)), weakest(METHOD, abouts))
        )

    def availability_landmarks(self, horizon: float) -> Landmarks:
        def join() -> Landmarks:
            return Landmarks.join(part.availability_landmarks(horizon) for part in self._watched_parts())

        return self._remembered("landmarks", np.array(horizon), join)

    def cost(self, times: Floats) -> Costs:
        def add_up() -> Costs:
            total, abouts = np.zeros(len(times)), []
            for part in self._watched_parts():
                if part.has_costs:
                    values, about = part.cost(times)
                    total += values
                    abouts.append(about)
            return Costs(total, weakest("each block's expected failures", abouts))

        return self._remembered("cost", times, add_up)

    def long_run(self) -> LongRun:
        return self._long_run

    def long_run_tails(self) -> Chances:
        """The components' long-run chances, as [component, 1]."""
        runs = self._long_runs
        if sum(run.clockwork_units for run in runs) > 1:
            names = [node.title() for node, run in zip(self._wiring.hardware, runs, strict=True) if run.clockwork_units]
            raise NotSolvableError(
                f"the fixed lives and repairs of {' and '.join(names[:2])} keep their outages in step for ever, which "
                "only a simulation honours in the long run. Use a simulation study, or give a law some spread."
            )
        chances = np.array([(run.up, run.down) for run in runs]).reshape(-1, 2)
        return Chances(Tails(chances[:, :1], chances[:, 1:]), weakest(METHOD, {run.about: None for run in runs}))

    @cached_property
    def _long_runs(self) -> list[LongRun]:
        return [part.long_run() for part in self._watched_parts()]

    @cached_property
    def _long_run(self) -> LongRun:
        tails, about, _ = self.long_run_tails()
        up, down = (float(tail[0]) for tail in self._evaluate(tails))
        birnbaum = self.structure.birnbaum(tails, self._context.progress)[:, 0]
        runs = self._long_runs
        frequencies = np.array([(run.frequency, run.planned_frequency) for run in runs]).reshape(-1, 2)
        frequency, planned = birnbaum @ frequencies
        cost_rate, clockwork = sum(run.cost_rate for run in runs), sum(run.clockwork_units for run in runs)
        return LongRun(up, down, float(frequency), float(cost_rate), about, float(planned), clockwork)

    @cached_property
    def _compiled(self) -> Structure | str:
        """A refusal is kept too: finding it again after each edit would take as long as it did at first."""

        def attempt() -> Structure | str:
            try:
                return compile_structure(self.network, self._context.progress)
            except TooLargeError as error:
                return str(error)

        return self._context.cache.get((Structure, self.network.key), attempt)

    @cached_property
    def _landmarks(self) -> Landmarks:
        return self.parts.landmarks()

    @cached_property
    def _life_bounds(self) -> tuple[Component, Component] | None:
        systems = self._with_each({part: pair for part in self.parts.others if (pair := part.life_bounds())})
        return (systems[0], systems[1]) if systems else None

    @cached_property
    def _life_batches(self) -> list[Component] | None:
        return self._with_each({part: found for part in self.parts.others if (found := part.life_batches())}) or None

    def _with_each(self, versions: Mapping[Component, Sequence[Component]]) -> list[Component]:
        """The system with the first version of each of these parts, then with the second, and so on."""
        swaps = (dict(zip(versions, chosen, strict=True)) for chosen in zip(*versions.values(), strict=True))
        return [System(self._context, self._wiring, [swap.get(p, p) for p in self.parts.all]) for swap in swaps]

    def _estimate(self, times: Floats) -> Chances:
        found = {part: part.reliability(times) for part in self.parts.others}
        sides = {part: (chances.tails, *(chances.bounds or [chances.tails] * 2)) for part, chances in found.items()}

        def solve(side: int) -> list[Tails]:
            tails = self.parts.tails(times, lambda part: sides[part][side])
            if isinstance(self._compiled, Structure):
                return [self._evaluate(tails)] * 3
            estimate = estimate_reliability(self.network, tails, self._context.progress)
            return [estimate.tails, *(Tails(bound, 1 - bound) for bound in (estimate.low, estimate.high))]

        middle, worst, best = solve(0)
        if any(chances.bounds for chances in found.values()):
            worst, best = solve(1)[1], solve(2)[2]
        return Chances(middle, About("simulation, as the diagram is too entangled", "simulated"), (worst, best))

    def _evaluate(self, tails: Tails) -> Tails:
        return self.structure.evaluate(tails, self._context.progress)

    def _watched_parts(self) -> Iterator[Component]:
        for done, part in enumerate(self.parts.all):
            if done % 16 == 15:
                self._context.progress(done / len(self.parts.all))
            yield part

    def _curves(self, name: str, times: Floats, of: Callable[[Floats], Sequence[Floats]]) -> Sequence[Floats]:
        return self._remembered(name, times, lambda: self._in_runs(times, of))

    def _in_runs(self, times: Floats, of: Callable[[Floats], Sequence[Floats]]) -> Sequence[Floats]:
        """A few times at once, so that memory does not grow with their number."""
        step = max(_AT_ONCE // max(len(self.parts.all), 1), 32)
        return list(np.hstack([of(times[first : first + step]) for first in range(0, max(len(times), 1), step)]))

    def _remembered(self, name: str, times: Floats, work: Callable[[], T]) -> T:
        """Several measures ask for the same curve, and so does each diagram that uses this one."""
        key = times.tobytes()
        if name not in self._latest or self._latest[name][0] != key:
            self._latest[name] = (key, work())
        return cast(T, self._latest[name][1])
