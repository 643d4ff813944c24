"""A form for any model value, with an editor chosen for each field by its type and its mark."""

import typing
from collections.abc import Collection
from functools import partial
from pkgutil import resolve_name
from types import NoneType, UnionType
from typing import Annotated, Any, Literal

import msgspec

from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor, Remark, Stack
from reldesk.gui.forms.law import LawEditor
from reldesk.gui.forms.numbers import NumberEditor, NumberListEditor
from reldesk.gui.forms.references import reference_editor
from reldesk.gui.forms.sections import ListEditor, OptionalEditor, Section
from reldesk.gui.forms.simple import ChoiceEditor, SwitchEditor, TextEditor
from reldesk.gui.forms.wording import CHOICES, LABELS, PLACEHOLDERS, TIPS
from reldesk.model import laws, rbd
from reldesk.model.values import Quantity, Reference, Value

# Values whose form is written by hand. Each is an Editor class that takes a Binding.
OWN_FORMS: dict[type[Value], str] = {
    laws.Exponential: "reldesk.gui.forms.exponential:ExponentialForm",
    laws.PhaseType: "reldesk.gui.groups.phase_type:PhaseTypeForm",
    rbd.Block: "reldesk.gui.inspector.block:BlockForm",
    rbd.KOutOfN: "reldesk.gui.groups.k_out_of_n:KOutOfNForm",
    rbd.Standby: "reldesk.gui.groups.standby:StandbyForm",
    rbd.Consecutive: "reldesk.gui.groups.consecutive:ConsecutiveForm",
}

# These are edited on the canvas, or have a place of their own.
_ELSEWHERE = {"id", "x", "y", "source", "target", "name", "notes", "sweep", "times", "mission_time"}


def form_for(binding: Binding, kind: type[Value]) -> Editor:
    form: Editor = resolve_name(OWN_FORMS[kind])(binding) if kind in OWN_FORMS else Form(binding, kind)
    return form


class Form(Stack):
    """Shows the named fields in that order, or else all of them."""

    def __init__(self, binding: Binding, kind: type[Value], fields: Collection[str] | None = None) -> None:
        super().__init__(binding)
        declared = {field.name: field for field in msgspec.structs.fields(kind)}
        self.fields: dict[str, Editor] = {}
        for name in [name for name in declared if name not in _ELSEWHERE] if fields is None else fields:
            annotation, mark = _unmarked(declared[name].type)
            label = LABELS.get(name, name.replace("_", " ").capitalize())
            self.fields[name] = _editor(binding.at(name), declared[name], annotation, mark, label)
            if isinstance(mark, Quantity):
                self.add(self.fields[name], mark.label, mark.help)
            else:
                self.add(self.fields[name], label, TIPS.get(name, ""))
        self._remark = Remark() if fields is None and binding.path else None
        if self._remark:
            self.lines.addWidget(self._remark)

    def refresh(self) -> None:
        super().refresh()
        if self._remark:
            self._remark.show_problems(self.binding.problems(inside=False))


def _unmarked(annotation: Any) -> tuple[Any, object]:
    if typing.get_origin(annotation) is Annotated:
        return annotation.__origin__, annotation.__metadata__[0]
    return annotation, None


def _editor(binding: Binding, field: msgspec.structs.FieldInfo, annotation: Any, mark: object, label: str) -> Editor:
    is_union = typing.get_origin(annotation) in (typing.Union, UnionType)
    members = typing.get_args(annotation) if is_union else (annotation,)
    first, optional = members[0], NoneType in members
    is_list = typing.get_origin(first) is tuple
    if isinstance(mark, Quantity):
        blank = {} if field.required else {"empty": field.default}
        kind = NumberListEditor if is_list else NumberEditor
        return kind(binding, mark, placeholder=PLACEHOLDERS.get(field.name, "none" if optional else ""), **blank)
    if isinstance(mark, Reference):
        return reference_editor(binding, mark, optional=optional, several=is_list)
    if typing.get_origin(first) is Literal:
        options = [(CHOICES.get(word, word.replace("_", " ").capitalize()), word) for word in typing.get_args(first)]
        return ChoiceEditor(binding, lambda: options)
    if is_list:
        item = typing.get_args(first)[0]
        return ListEditor(binding, label, item, partial(form_for, kind=item))
    if issubclass(first, laws.LawBase):
        return LawEditor(binding, label, optional=optional)
    if issubclass(first, Value) and optional:
        return OptionalEditor(binding, getattr(first, "label", label), first, partial(form_for, kind=first))
    if issubclass(first, Value):
        return Section(label, form_for(binding, first))
    return SwitchEditor(binding) if first is bool else TextEditor(binding)
