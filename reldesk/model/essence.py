"""The part of a project that a model's results depend on, so that moving a block solves nothing."""

from typing import Any

from reldesk.model.kinds import Model
from reldesk.model.project import Project
from reldesk.model.values import replace

_FOR_THE_EYE: dict[str, Any] = {"notes": "", "annotations": (), "start": None, "end": None}
_PLACED = ("nodes", "states")


def essence(project: Project, name: str) -> Project:
    """The named model and all that it uses, without places or notes."""
    models = {model.name: model for model in project.models}
    needed, waiting = {name}, [name]
    while waiting:
        new = (models[waiting.pop()].uses() & models.keys()) - needed
        needed |= new
        waiting += new
    return replace(project, models=tuple(_undrawn(model) for model in project.models if model.name in needed))


def _undrawn(model: Model) -> Model:
    changes = {field: blank for field, blank in _FOR_THE_EYE.items() if hasattr(model, field)}
    for field in _PLACED:
        items = getattr(model, field, ())
        if any(item.x is not None or item.y is not None for item in items):
            changes[field] = tuple([replace(item, x=None, y=None) for item in items])
    return replace(model, **changes)
