"""The inspector of a consecutive group, and its detail view."""

from PySide6.QtCore import QSize

from reldesk.formats.figures import figure
from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor, Stack
from reldesk.gui.forms.form import Form
from reldesk.gui.groups.common import add_footer, whole_number
from reldesk.gui.groups.detail import DetailWindow, show_detail
from reldesk.gui.groups.line_state import LineState
from reldesk.gui.groups.line_view import LineView
from reldesk.gui.widgets.controls import button
from reldesk.gui.widgets.layouts import column, row, scrolled
from reldesk.gui.widgets.text import Label, set_role, tooltip
from reldesk.model.errors import RelDeskError
from reldesk.model.expressions import evaluate
from reldesk.model.rbd import Consecutive
from reldesk.model.rbd.groups import MOST_UNITS

_MOST_NAMED = 4


class ConsecutiveForm(Stack):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.add(Form(binding, Consecutive, ("n", "k", "circular", "load")))
        if len(binding.keys) == 1:
            self.detail = button("Try failures on the line…", lambda: show_line(binding), "gesture-tap")
            self.detail.setToolTip(tooltip("Click units failed, and see who takes the load."))
            self.lines.addWidget(self.detail)
        self.add(Form(binding, Consecutive, ("life", "repair")))
        add_footer(self, Consecutive)


class LineDetail(Editor):
    """The failures tried here are no part of the model."""

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.view = LineView(self._load_text)
        self.view.toggled.connect(self._toggle)
        self._failed: frozenset[int] = frozenset()
        self.verdict, self.explanation = Label(role="title"), Label(wrap=True)
        self._mend = button("Mend all", self._mend_all, "wrench-outline")
        hint = Label("Click a unit to fail or mend it. This changes nothing in the model.", "muted")
        self.setLayout(column(self.verdict, self.explanation, (scrolled(self.view), 1), row(hint, None, self._mend)))
        self.setFocusProxy(self.view)

    def refresh(self) -> None:
        group = self.binding.value()
        n, k = (whole_number(self.binding, number) or 0 for number in (group.n, group.k))
        if not 0 < k <= n <= MOST_UNITS:
            self.view.show_state(None)
            self.verdict.setText("Nothing to draw")
            self.explanation.setText("Mend n and k in the inspector.")
            return
        self._failed = frozenset(unit for unit in self._failed if unit < n)
        state = LineState(n, k, group.circular, self._failed)
        self.view.show_state(state)
        self._mend.setEnabled(bool(self._failed))
        self.verdict.setText(f"The {'ring' if state.circular else 'line'} {'works' if state.works else 'has failed'}")
        self.explanation.setText(self._explained(state))
        set_role(self.explanation, "" if state.works else "error")

    def _explained(self, state: LineState) -> str:
        rule = "any unit has" if state.k == 1 else f"{state.k:,} neighbours have"
        if not state.runs:
            return f"It fails when {rule} failed."
        first, length = max(state.runs.items(), key=lambda run: run[1])
        last = (first + length - 1) % state.n
        if not state.works:
            units = f"Unit {first + 1:,} has" if length == 1 else f"Units {first + 1:,} to {last + 1:,} have"
            return f"{units} failed, and it fails when {rule}."
        said = [f"The longest run of failures is {length:,}, and it fails at {state.k:,}."]
        for unit, carried in list(state.carried.items())[:_MOST_NAMED]:
            rate = f", at {factor} its rate" if (factor := self._load_text(carried)) else ""
            said.append(f"Unit {unit + 1:,} carries {carried:,} more{rate}.")
        return " ".join(said)

    def _load_text(self, carried: int) -> str:
        """The factor on the rate of a unit that has so many failed ones after it."""
        group = self.binding.value()
        if not isinstance(group, Consecutive) or group.load is None:
            return ""
        try:
            return f"{figure(float(evaluate(group.load, {**self.binding.parameters, 'j': carried})), 3)}×"
        except RelDeskError:
            return ""

    def _toggle(self, unit: int) -> None:
        self._failed ^= {unit}
        self.refresh()

    def _mend_all(self) -> None:
        self._failed = frozenset()
        self.refresh()


def show_line(binding: Binding) -> DetailWindow:
    return show_detail(binding, LineDetail, Consecutive, "Line of units", QSize(820, 380))
