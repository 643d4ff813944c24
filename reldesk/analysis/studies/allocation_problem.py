"""An allocation study in the engine's terms, and its designs in the user's."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import msgspec
import numpy as np

from reldesk.analysis.job import Job, NotSolvableError
from reldesk.analysis.laws import engine_law
from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.design import configurations
from reldesk.engine.design.allocation import SLACK, Allocator, Design, joint_cure, single_cures
from reldesk.engine.design.progress import part_of
from reldesk.engine.laws.batch import LawBatch
from reldesk.model.errors import quoted
from reldesk.model.studies.allocation import Allocation, Option, Subsystem
from reldesk.model.wording import listed

# Up to this many configurations are listed whatever the limits, so that a sweep of a limit can share the list.
_FEW_CONFIGURATIONS = 20_000


def _amount(number: float) -> str:
    return f"{number:,.14g}"


class AllocationProblem:
    """The engine's resources are those with a limit, and the budget's."""

    def __init__(self, job: Job[Allocation], mixing: bool) -> None:
        self._model, self._context, self._mixing = job.model, job.context, mixing
        budget = job.model.budget_resource()
        self.resources = list(dict.fromkeys([*([] if budget is None else [budget]), *job.model.limits]))
        self.limits = np.array([float(job.model.limits.get(name, np.inf)) for name in self.resources])

    def allocator(self, *, any_budget: bool = False) -> Allocator:
        """With `any_budget` it serves questions that pass the limit of the budget, which is resource 0."""
        limits = np.append(np.inf, self.limits[1:]) if any_budget else self.limits
        sizes = tuple(self._most_units(subsystem, limits) for subsystem in self._model.subsystems)
        parts = msgspec.json.encode(self._model.subsystems)
        key = ("allocation", parts, float(self._model.time), self._mixing, tuple(self.resources), sizes)
        return self._context.cache.get(key, lambda: self._build(sizes))

    def best(self) -> Design:
        allocator = self.allocator()
        design = allocator.best(self.limits, self._context.progress)
        if design is None:
            raise NotSolvableError(self.why_nothing_fits())
        return design

    def why_nothing_fits(self) -> str:
        allocator, progress = self.allocator(), self._context.progress
        singles = single_cures(allocator, self.limits, progress)
        cures = [
            f"the limit on {quoted(self.resources[at])} from {_amount(self.limits[at])} to {_amount(need)}"
            for at, need in (singles or joint_cure(allocator, self.limits, progress)).items()
        ]
        cure = listed(cures, most=None, joiner="or" if singles else "and")
        return f"no design fits the limits. The least that would do is to raise {cure}."

    def counts(self, design: Design) -> dict[str, dict[str, int]]:
        return {
            subsystem.id: {
                option.id: count for option, count in zip(subsystem.options, counts.tolist(), strict=True) if count
            }
            for subsystem, counts in zip(self._model.subsystems, design.counts, strict=True)
        }

    def used(self, design: Design) -> dict[str, float]:
        chosen = [
            (option, count)
            for subsystem, counts in zip(self._model.subsystems, design.counts, strict=True)
            for option, count in zip(subsystem.options, counts.tolist(), strict=True)
            if count
        ]
        totals = {
            name: math.fsum(count * float(option.uses.get(name, 0)) for option, count in chosen)
            for name in self._model.resources()
        }
        # Three units of 0.1 use 0.3.
        return {name: float(f"{total:.15g}") for name, total in totals.items()}

    def record(self, design: Design) -> dict[str, Any]:
        ids = [subsystem.id for subsystem in self._model.subsystems]
        return {
            "reliability": math.exp(-design.loss),
            "unreliability": -math.expm1(-design.loss),
            "optimal": design.proven,
            "design": self.counts(design),
            "used": self.used(design),
            "subsystem_reliability": dict(zip(ids, np.exp(-design.losses).tolist(), strict=True)),
        }

    def _amounts(self, options: Sequence[Option]) -> Floats:
        return np.array([[float(option.uses.get(name, 0)) for name in self.resources] for option in options])

    def _most_units(self, subsystem: Subsystem, limits: Floats) -> int:
        options, k, most = len(subsystem.options), int(subsystem.k), int(subsystem.max_units)
        if configurations.configuration_count(options, k, most, self._mixing) > _FEW_CONFIGURATIONS:
            for least, limit in zip(
                self._amounts(subsystem.options).min(axis=0).tolist(), limits.tolist(), strict=True
            ):
                most = max(k, int(min(most, limit * (1 + SLACK) / least))) if least else most
        if not configurations.is_listable(options, k, most, self._mixing):
            count = Decimal(configurations.configuration_count(options, k, most, self._mixing))
            cure = "Lower its max_units, drop some options, or turn mixing off" if self._mixing else "Drop some options"
            raise NotSolvableError(
                f"{subsystem.title()} has too many configurations to list: {count:{',' if count < 1e15 else '.2g'}}, "
                f"from {options} options in up to {most} units. {cure}."
            )
        return most

    def _build(self, sizes: tuple[int, ...]) -> Allocator:
        subsystems = self._model.subsystems
        options = [option for subsystem in subsystems for option in subsystem.options]
        works, fails = LawBatch([engine_law(o.life) for o in options]).tails(np.array([float(self._model.time)]))
        amounts, first, choices = self._amounts(options), 0, []
        for done, (subsystem, most) in enumerate(zip(subsystems, sizes, strict=True)):
            own = slice(first, first := first + len(subsystem.options))
            units, progress = Tails(works[own, 0], fails[own, 0]), part_of(self._context.progress, done, len(sizes))
            choices.append(
                configurations.list_choices(units, amounts[own], int(subsystem.k), most, self._mixing, progress)
            )
        return Allocator(choices, amounts)
