"""What is asked of an export, and what solving finds for it. These values import no engine."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from reldesk.analysis.measures import STEADY_AVAILABILITY
from reldesk.analysis.rbd.sets_results import RankedSets
from reldesk.analysis.solution import Answer, Solution
from reldesk.model.errors import quoted
from reldesk.model.kinds import Model
from reldesk.model.project import Project
from reldesk.model.rbd import Diagram
from reldesk.model.values import Number, replace
from reldesk.model.wording import listed
from reldesk.version import VERSION

# The task in `solving` that turns an Order into a list of Findings.
GATHER = "reldesk.formats.report.solving:gather"


@dataclass(frozen=True)
class Order:
    project: Project
    path: Path
    title: str
    # One model and those that it uses; None for all.
    model: str | None = None
    overrides: Mapping[str, Number] = field(default_factory=dict)

    def overridden(self) -> Project:
        return replace(self.project, parameters={**self.project.parameters, **self.overrides})


def imprint() -> str:
    return f"Made on {datetime.date.today().isoformat()} with RelDesk {VERSION}"


@dataclass
class WeakPoints:
    """Of a block diagram: at one time without repair, or in the long run."""

    # None for the long run.
    time: float | None
    # Each value is {id: number}.
    importance: list[Answer] = field(default_factory=list)
    cut_sets: RankedSets | None = None


@dataclass
class Findings:
    written: Model
    solution: Solution
    # The model and those that it uses, in plain numbers. Empty if they have an error.
    models: Mapping[str, Model] = field(default_factory=dict)
    # Why the model could not be solved at all.
    refusal: str | None = None
    # By reason, the labels of usual results that no method gave, and of those that are absent for a milder cause.
    unsolved: dict[str, list[str]] = field(default_factory=dict)
    not_given: dict[str, list[str]] = field(default_factory=dict)
    weak_points: list[WeakPoints] = field(default_factory=list)
    single_points: list[str] | None = None
    # The curves at more times than the model gives, and those with repair until they settle.
    filled_in: Solution | None = None
    transient: Solution | None = None
    # Holds what the nodes show, if the solution itself does not.
    on_nodes: Solution | None = None
    # A simulated diagram's exact answers, where it has them.
    exact: Solution | None = None

    @property
    def model(self) -> Model:
        return self.models.get(self.written.name, self.written)

    @property
    def values(self) -> dict[str, Any]:
        return {name: answer.value for name, answer in self.solution.answers.items()}

    @property
    def is_repaired(self) -> bool:
        """Whether it is a block diagram that has measures with repair, solved or not."""
        name = STEADY_AVAILABILITY.name
        return isinstance(self.written, Diagram) and (name in self.solution.answers or name in self.solution.failed)

    def cautions(self) -> list[str]:
        unsolved = (f"Not solved: {listed(labels, 20)}. The reason: {why}" for why, labels in self.unsolved.items())
        return [*dict.fromkeys(self.solution.warnings), *unsolved]


class Outcome(NamedTuple):
    """What the user is told once the file is written."""

    warnings: list[str]
    # Why each model that the file reports as unsolved is so.
    refusals: list[str]


def outcome_of(everything: Sequence[Findings], *more_warnings: str) -> Outcome:
    warnings = [
        line if line.startswith("Model ") else f"Model {quoted(found.written.name)}: {line}"
        for found in everything
        for line in found.cautions()
    ]
    refusals = [found.refusal for found in everything if found.refusal]
    return Outcome(list(dict.fromkeys([*warnings, *more_warnings])), list(dict.fromkeys(refusals)))
