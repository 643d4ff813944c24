"""The project: an immutable value. An edit is a function from one project to the next."""

from reldesk.model.errors import RelDeskError, quoted, suggestion
from reldesk.model.expressions import substitute
from reldesk.model.kinds import Model
from reldesk.model.parameters import name_refusal
from reldesk.model.values import (
    MODEL_NAME,
    PARAMETER_NAME,
    Mark,
    Number,
    Quantity,
    Value,
    rename_references,
    replace,
    rewrite,
)


class Project(Value, frozen=True, kw_only=True):
    time_unit: str = "h"
    # Never changed in place.
    parameters: dict[str, Number] = {}  # noqa: RUF012
    models: tuple[Model, ...] = ()

    def names(self) -> list[str]:
        return [model.name for model in self.models]

    def model(self, name: str) -> Model:
        for model in self.models:
            if model.name == name:
                return model
        cure = suggestion(name, self.names()) or f" The models are: {', '.join(self.names()[:20]) or 'none'}."
        raise RelDeskError(f"There is no model {quoted(name)}.{cure}")


def with_model(project: Project, model: Model) -> Project:
    """The project with the model in place of its namesake, or added last."""
    if model.name not in project.names():
        return replace(project, models=(*project.models, model))
    return replace(project, models=tuple(model if old.name == model.name else old for old in project.models))


def without_model(project: Project, name: str) -> Project:
    return replace(project, models=tuple(model for model in project.models if model.name != name))


def rename_model(project: Project, old: str, new: str) -> Project:
    if not new.strip():
        raise RelDeskError("A model needs a name.")
    if new != old and new in project.names():
        raise RelDeskError(f"There is already a model named {quoted(new)}.")
    models = (replace(model, name=new) if model.name == old else model for model in project.models)
    followed = (rename_references(model, MODEL_NAME, {old: new}) if old in model.uses() else model for model in models)
    return replace(project, models=tuple(followed))


def rename_parameter(project: Project, old: str, new: str) -> Project:
    if refusal := name_refusal(new):
        raise RelDeskError(f"{quoted(new)} cannot name a parameter: {refusal}")
    if new != old and new in project.parameters:
        raise RelDeskError(f"There is already a parameter named {quoted(new)}.")

    def follow(mark: Mark, text: str) -> str:
        if not isinstance(mark, Quantity):
            return new if mark == PARAMETER_NAME and text == old else text
        renamed = text if old in mark.variables else substitute(text, {old: new})
        if renamed != text and new in mark.variables:
            raise RelDeskError(f"{quoted(new)} has its own meaning in {quoted(text)}. Choose another name.")
        return renamed

    parameters = {
        new if name == old else name: substitute(value, {old: new}) if isinstance(value, str) else value
        for name, value in project.parameters.items()
    }
    return replace(project, parameters=parameters, models=tuple(rewrite(model, follow) for model in project.models))
