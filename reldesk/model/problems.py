"""Checks a model and all that it is built from, and words what is wrong."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from reldesk.model.base import MOST_TIMES
from reldesk.model.errors import RelDeskError, quoted, suggestion
from reldesk.model.evaluation import evaluated
from reldesk.model.kinds import Model
from reldesk.model.parameters import evaluate_parameters
from reldesk.model.project import Project
from reldesk.model.values import Fault, Number, Path, Value, get_at

MOST_SUBDIAGRAM_DEPTH = 50
_MOST_SHOWN = 10


@dataclass(frozen=True)
class Problem:
    message: str
    # None for a parameter, whose name is then the whole path.
    model: str | None
    path: Path
    # The item and the field in words, such as `block "Pump", life.rate`.
    place: str
    warning: bool = False

    def __str__(self) -> str:
        owner = [f"Model {quoted(self.model)}"] if self.model is not None else []
        return f"{', '.join([*owner, *filter(None, [self.place])])}: {self.message}"


def problem_in(model: Model, fault: Fault) -> Problem:
    titles: list[str] = []
    fields = ""
    part: object = model
    for step in fault.path:
        part = get_at(part, (step,))
        fields += f"[{step + 1}]" if isinstance(step, int) else f".{step}"
        if isinstance(part, Value) and (title := part.title()):
            titles.append(title)
            fields = ""
    place = ", ".join(filter(None, [*titles, fields.lstrip(".")]))
    return Problem(fault.message, model.name, fault.path, place, fault.warning)


def summary(problems: list[Problem]) -> list[str]:
    """A line for each of the first few problems."""
    more = len(problems) - _MOST_SHOWN
    return [*map(str, problems[:_MOST_SHOWN]), *([f"… and {more:,} more."] if more > 0 else [])]


@dataclass
class Checked:
    """A model and those that it uses, in plain numbers. Inner models come first."""

    parameters: dict[str, float]
    models: dict[str, Model] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    @property
    def errors(self) -> list[Problem]:
        return [problem for problem in self.problems if not problem.warning]

    def refuse_errors(self) -> None:
        if errors := self.errors:
            raise RelDeskError("\n".join(summary(errors)))


def check_parameters(project: Project, overrides: Mapping[str, Number] | None = None) -> Checked:
    for name in overrides or ():
        if name not in project.parameters:
            known = ", ".join(list(project.parameters)[:20]) or "none"
            cure = suggestion(name, project.parameters) or f" The parameters are: {known}."
            raise RelDeskError(f"There is no parameter {quoted(name)} to set.{cure}")
    values, reasons = evaluate_parameters({**project.parameters, **(overrides or {})})
    problems = [Problem(reason, None, (name,), f"Parameter {quoted(name)}") for name, reason in reasons.items()]
    return Checked(values, problems=problems)


def check_model(project: Project, name: str, overrides: Mapping[str, Number] | None = None) -> Checked:
    """Evaluates the named model and all that it uses, and finds their problems and those of the parameters."""
    checked = check_parameters(project, overrides)
    models = {model.name: model for model in project.models}
    parameters = dict.fromkeys(project.parameters, math.nan) | checked.parameters
    depths: dict[str, int] = {}

    def visit(model: Model, outer: tuple[str, ...]) -> int:
        trail, depth = (*outer, model.name), 0
        faults = list(model.faults_among(models))
        for inner in sorted(model.uses() & models.keys()):
            if inner in trail:
                circle = " → ".join((*trail[trail.index(inner) :], inner))
                faults.append(Fault((), f"it contains itself ({circle}). Remove one of these subdiagrams."))
            elif len(trail) + depths.get(inner, 0) > MOST_SUBDIAGRAM_DEPTH:
                faults.append(Fault((), f"subdiagrams are nested more than {MOST_SUBDIAGRAM_DEPTH} deep."))
            else:
                depth = max(depth, 1 + (depths[inner] if inner in depths else visit(models[inner], trail)))
        # The other checks take sound ids for granted.
        if identity := list(model.identity_faults()):
            faults += identity
        else:
            checked.models[model.name], own = evaluated(model, parameters)
            faults += [*own, *_shared_field_faults(model, project)]
        checked.problems += [problem_in(model, fault) for fault in faults]
        depths[model.name] = depth
        return depth

    visit(project.model(name), ())
    return checked


def _shared_field_faults(model: Model, project: Project) -> Iterator[Fault]:
    if model.times is not None and not 1 <= len(model.times) <= MOST_TIMES:
        yield Fault(("times",), f"needs from 1 to {MOST_TIMES:,} times. Leave it out to have them chosen.")
    if model.sweep and (name := model.sweep.parameter) not in project.parameters:
        yield Fault(("sweep", "parameter"), f"{quoted(name)} is not a parameter.{suggestion(name, project.parameters)}")
