"""The inspector of a k-out-of-n group."""

from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Stack
from reldesk.gui.forms.form import Form
from reldesk.gui.groups.common import add_footer, whole_number
from reldesk.gui.groups.units import UnitsEditor
from reldesk.gui.widgets.text import Label
from reldesk.model.rbd import KOutOfN, Standby


class KOutOfNForm(Stack):
    kind: type[KOutOfN | Standby] = KOutOfN
    fields: tuple[str, ...] = ("k",)

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.add(Form(binding, self.kind, self.fields))
        self.summary = Label(role="muted", wrap=True)
        self.lines.addWidget(self.summary)
        if len(binding.keys) == 1:
            self.add(UnitsEditor(binding.at("units")))
        add_footer(self, self.kind)

    def refresh(self) -> None:
        super().refresh()
        groups = self.binding.values()
        if len(groups) != 1:
            self.summary.say("Select one group to edit its units.")
            return
        k, *counts = (whole_number(self.binding, n) or 0 for n in (groups[0].k, *(u.count for u in groups[0].units)))
        self.summary.say(self.in_words(k, counts) if 0 < k <= sum(counts) and all(counts) else "")

    def in_words(self, k: int, counts: list[int]) -> str:
        return f"It works while {k:,} of its {sum(counts):,} units do."
