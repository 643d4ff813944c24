"""The form for a diagram itself, shown while nothing is selected."""

import msgspec

from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Stack
from reldesk.gui.forms.form import Form
from reldesk.gui.forms.sections import Section
from reldesk.gui.forms.simple import ParagraphEditor, TextEditor
from reldesk.model.base import ModelBase
from reldesk.model.project import rename_model

_ON_THE_CANVAS = {"start", "end", "nodes", "links", "states", "transitions", "annotations"}


class SettingsForm(Stack):
    def __init__(self, binding: Binding, kind: type[ModelBase]) -> None:
        super().__init__(binding)
        skipped = _ON_THE_CANVAS | set(ModelBase.__struct_fields__)
        own = [field.name for field in msgspec.structs.fields(kind) if field.name not in skipped]
        self.add(TextEditor(binding.at("name"), self._rename), "Name")
        self.add(Form(binding, kind, ("mission_time", "times", *own)))
        notes = ParagraphEditor(binding.at("notes"), "Assumptions and sources. Reports show them.", 8)
        self.add(Section("Notes", notes))

    def _rename(self, name: str) -> None:
        workspace = self.binding.workspace
        workspace.document.edit("Rename Model", rename_model(workspace.project, self.binding.model_name, name))
