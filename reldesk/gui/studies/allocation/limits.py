"""A field for each resource's limit."""

from collections.abc import Callable, Hashable
from typing import Any, cast

from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor, Stack
from reldesk.gui.forms.numbers import NumberEditor
from reldesk.gui.widgets.layouts import column, discard
from reldesk.model.studies.allocation import Allocation
from reldesk.model.values import quantities_of

_LIMIT = quantities_of(Allocation)["limits"]


class _Limit(Binding):
    """One entry of the limits, which is None where there is no such entry."""

    def __init__(self, study: Binding, resource: str) -> None:
        super().__init__(study.workspace, study.model_name)
        self.path = ("limits", resource)
        self._limits, self._resource = study.at("limits"), resource

    def values(self) -> list[Any]:
        return [limits.get(self._resource) for limits in self._limits.values()]

    def update(self, change: Callable[[Any], object], gesture: Hashable = None) -> None:
        limits = self._limits.value() | {self._resource: change(self.value())}
        self._limits.set({name: limit for name, limit in limits.items() if limit is not None}, gesture)


class LimitsEditor(Editor):
    wide = True

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self._resources: list[str] = []
        self._fields = Stack(binding)
        self._lines = column(self._fields)
        self.setLayout(self._lines)

    def refresh(self) -> None:
        if (resources := cast(Allocation, self.binding.model).resources()) != self._resources:
            discard(self._fields)
            self._resources, self._fields = resources, Stack(self.binding)
            for name in resources:
                field = NumberEditor(_Limit(self.binding, name), _LIMIT, empty=None, placeholder="no limit")
                self._fields.add(field, f"Most {name}", _LIMIT.help)
            self._lines.addWidget(self._fields)
        self._fields.refresh()
