"""What every template has, and how one enters a project."""

from collections.abc import Iterable
from itertools import count
from typing import ClassVar

from reldesk.model.base import unique_name
from reldesk.model.errors import RelDeskError
from reldesk.model.evaluation import evaluated
from reldesk.model.expressions import substitute
from reldesk.model.markov import MarkovModel, Transition
from reldesk.model.parameters import evaluate_parameters
from reldesk.model.project import Project
from reldesk.model.values import Number, Quantity, Value, quantities_of, replace, rewrite


class Template(Value, frozen=True):
    label: ClassVar[str]
    help: ClassVar[str]
    # The parameter that each of these fields becomes, so that it can be swept and slid afterwards.
    parameter_names: ClassVar[dict[str, str]]

    def models(self) -> tuple[MarkovModel, ...]:
        """Of an evaluated template, in terms of `parameter_names`."""
        raise NotImplementedError


def arrows(rows: Iterable[tuple[str, str, str]]) -> tuple[Transition, ...]:
    return tuple(Transition(source=source, target=target, rate=rate) for source, target, rate in rows)


def add_template(project: Project, template: Template) -> tuple[Project, list[str]]:
    """The project with the template's parameters and models, and the models' names. Nothing in it is replaced.

    Raises RelDeskError if a field has an error.
    """
    plain, faults = evaluated(template, evaluate_parameters(project.parameters)[0])
    if faults:
        raise RelDeskError(f"{quantities_of(type(template))[str(faults[0].path[0])].label}: {faults[0].message}")
    parameters = dict(project.parameters)
    names = {
        wanted: _parameter(parameters, wanted, getattr(template, field))
        for field, wanted in template.parameter_names.items()
    }
    models, added = list(project.models), []
    for model in plain.models():
        added.append(unique_name(model.name, [known.name for known in models]))
        renamed = rewrite(model, lambda mark, text: substitute(text, names) if isinstance(mark, Quantity) else text)
        models.append(replace(renamed, name=added[-1]))
    return replace(project, parameters=parameters, models=tuple(models)), added


def _parameter(parameters: dict[str, Number], wanted: str, value: Number) -> str:
    """The name under which the value is entered. A field that just names a parameter uses that one."""
    if isinstance(value, str) and value.strip() in parameters:
        return value.strip()
    name = next(name for n in count(1) if (name := wanted if n == 1 else f"{wanted}_{n}") not in parameters)
    parameters[name] = value
    return name
