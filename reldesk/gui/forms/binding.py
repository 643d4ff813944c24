"""Ties an editor to one place in a model, or to the same place in several selected items."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

from reldesk.gui.workspace import Workspace
from reldesk.model.items import ItemKey, paths_of
from reldesk.model.kinds import Model
from reldesk.model.problems import Problem
from reldesk.model.values import Path, get_at, set_at

# What `Binding.value` gives where the items differ.
MIXED: Any = object()


class _Roots:
    """Finds the items once for each state of the model, however many editors ask."""

    def __init__(self, keys: Sequence[ItemKey]) -> None:
        self.keys = keys
        self._model: Model | None = None
        self._paths: list[Path] = []

    def paths_in(self, model: Model) -> list[Path]:
        if model is not self._model:
            self._model, self._paths = model, list(paths_of(model, self.keys).values()) if self.keys else [()]
        return self._paths


class Binding:
    """With no keys it starts at the model itself."""

    def __init__(self, workspace: Workspace, model_name: str, keys: Sequence[ItemKey] = ()) -> None:
        self.workspace = workspace
        self.model_name = model_name
        self.path: Path = ()
        self._roots = _Roots(keys)

    def at(self, *steps: str | int) -> "Binding":
        inner = Binding(self.workspace, self.model_name)
        inner.path, inner._roots = (*self.path, *steps), self._roots
        return inner

    def beside(self, name: str) -> "Binding":
        """Another field of the value that holds this one."""
        other = self.at()
        other.path = (*self.path[:-1], name)
        return other

    @property
    def keys(self) -> Sequence[ItemKey]:
        return self._roots.keys

    @property
    def model(self) -> Model | None:
        return next((model for model in self.workspace.project.models if model.name == self.model_name), None)

    @property
    def time_unit(self) -> str:
        return self.workspace.project.time_unit

    @property
    def parameters(self) -> Mapping[str, float]:
        return self.workspace.view.results.parameters if self.workspace.view else {}

    def values(self) -> list[Any]:
        """One for each item. It is empty once the place is gone, as after an undo."""
        return list(self._places().values())

    def value(self) -> Any:
        """What the items have in common, or MIXED."""
        values = self.values()
        return values[0] if values and all(value == values[0] for value in values[1:]) else MIXED

    def set(self, new: object, gesture: Hashable = None) -> None:
        self.update(lambda old: new, gesture)

    def update(self, change: Callable[[Any], object], gesture: Hashable = None) -> None:
        """Changes the place in every item, as one undo step."""
        if (model := self.model) is None:
            return
        for path, old in self._places().items():
            model = set_at(model, path, change(old))
        name = next((step for step in reversed(self.path) if isinstance(step, str)), "values")
        self.workspace.document.edit_model(f"Change {name.replace('_', ' ').title()}", model, gesture)

    def problems(self, *, inside: bool = True) -> list[Problem]:
        """The problems at this place, and unless told otherwise those inside it."""
        view, model = self.workspace.view, self.model
        if view is None or model is None or not view.results.problems:
            return []
        paths = {root + self.path for root in self._roots.paths_in(model)}
        depth = max(map(len, paths), default=0) if inside else None
        return [p for p in view.results.problems if p.model == self.model_name and p.path[:depth] in paths]

    def _places(self) -> dict[Path, Any]:
        if (model := self.model) is None:
            return {}
        try:
            return {root + self.path: get_at(model, root + self.path) for root in self._roots.paths_in(model)}
        except (AttributeError, LookupError, TypeError):
            return {}
