"""A question put to the solver."""

from collections.abc import Mapping
from dataclasses import dataclass

from reldesk.model.project import Project
from reldesk.model.values import Number


@dataclass(frozen=True)
class Query:
    project: Project
    model: str
    # None asks for the usual ones.
    measures: tuple[str, ...] | None = None
    # None takes the model's times, or else chooses them.
    times: tuple[Number, ...] | None = None
    parameters: Mapping[str, Number] | None = None
