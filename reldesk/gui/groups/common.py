"""What the three groups' inspectors share."""

from functools import partial
from typing import Any

from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor, Remark, Stack
from reldesk.gui.forms.form import Form
from reldesk.gui.forms.sections import Fold
from reldesk.gui.groups.state_diagram import GroupChainRunner
from reldesk.gui.widgets.controls import button
from reldesk.gui.widgets.layouts import column
from reldesk.gui.widgets.progress import RunProgress
from reldesk.gui.widgets.text import tooltip
from reldesk.model.errors import RelDeskError
from reldesk.model.expressions import evaluate
from reldesk.model.values import Number, Value


def whole_number(binding: Binding, number: Number) -> int | None:
    """None where the field has a problem, which the field itself tells."""
    try:
        plain = evaluate(number, binding.parameters)
    except RelDeskError:
        return None
    return round(plain) if plain >= 1 and abs(plain - round(plain)) <= 1e-9 else None


def add_footer(form: Stack, kind: type[Value]) -> None:
    def in_use() -> bool:
        groups: list[Any] = form.binding.values()
        return any(group.priority or group.spare for group in groups)

    form.add(Fold(form.binding, "Maintenance", partial(Form, kind=kind, fields=("priority", "spare")), in_use))
    if len(form.binding.keys) == 1:
        form.add(StateDiagramButton(form.binding))


class StateDiagramButton(Editor):
    wide = True

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self._runner = GroupChainRunner(binding.workspace, self)
        self._runner.failed.connect(self._refuse)
        self._refused: object = None
        self.button = button("Show as state diagram", self._start, "state-machine")
        self.button.setToolTip(tooltip("Adds the group's Markov chain to the project. It needs phase-type laws."))
        self.remark = Remark()
        self.setLayout(column(self.button, RunProgress(self._runner), self.remark, spacing=4))

    def refresh(self) -> None:
        if self.binding.value() != self._refused:
            self.remark.hide()

    def _start(self) -> None:
        self._runner.show_group(self.binding.keys[0])

    def _refuse(self, message: str) -> None:
        self._refused = self.binding.value()
        self.remark.show_error(message)
