"""Plots a measure against one parameter, point by point as they arrive."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QCheckBox, QSpinBox

from reldesk.analysis.query import Query
from reldesk.analysis.solution import SweepResult
from reldesk.formats.figures import figure, typed
from reldesk.formats.typed_numbers import typed_number
from reldesk.gui.explain.inquiry import sentence
from reldesk.gui.plots.chart import BLANK, Marker
from reldesk.gui.plots.plot import Plot
from reldesk.gui.plots.sweeps import sweep_chart
from reldesk.gui.results.headline import least_accurate
from reldesk.gui.runner import Lane
from reldesk.gui.view import Panel
from reldesk.gui.widgets.controls import Choice, TextField
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.progress import RunProgress
from reldesk.gui.widgets.text import ElidedLabel, Label
from reldesk.gui.workspace import Workspace
from reldesk.model.base import MOST_SWEEP_VALUES, Sweep
from reldesk.model.errors import RelDeskError
from reldesk.model.expressions import evaluate
from reldesk.model.parameter_ranges import values_around
from reldesk.model.project import with_model
from reldesk.model.values import replace

_USUAL_POINTS = 21
_NO_PARAMETERS = "A sweep varies a parameter. Add one under Parameters, and use its name in a field."


def sweep_values(first: float, last: float, count: int, logarithmic: bool) -> tuple[float, ...]:
    if logarithmic and min(first, last) <= 0:
        raise RelDeskError("A logarithmic range must start and end above 0.")
    values = (np.geomspace if logarithmic else np.linspace)(first, last, count)
    return tuple(float(f"{value:.12g}") for value in values)


def _is_logarithmic(numbers: NDArray[np.float64]) -> bool:
    """Whether the steps are more even on a logarithmic scale, as those of 1, 2, 5, 10 are."""
    if numbers.min() <= 0 or numbers.min() == numbers.max():
        return False
    linear, logarithmic = (np.diff(np.sort(scale)) for scale in (numbers, np.log(numbers)))
    return bool(logarithmic.std() * linear.mean() < linear.std() * logarithmic.mean())


class SweepPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.parameter, self.measure = Choice(), Choice()
        self.first, self.last = TextField(), TextField()
        self.count = QSpinBox(minimum=2, maximum=MOST_SWEEP_VALUES, suffix=" points")
        self.count.setKeyboardTracking(False)
        self.logarithmic = QCheckBox("Logarithmic")
        self.plot = Plot()
        self._runner = workspace.runner(Lane.STUDY, self)
        self._asked: Query | None = None
        self._result: SweepResult | None = None
        self._trouble = ""
        self.note = ElidedLabel(role="muted")
        self.measure.setMinimumContentsLength(24)
        self.parameter.setMinimumContentsLength(10)
        progress = RunProgress(self._runner, self._stop)
        self.plot.controls.addLayout(row(Label("Plot", "muted"), self.measure, (self.note, 1), progress))
        span = (Label("from", "muted"), self.first, Label("to", "muted"), self.last, self.count, self.logarithmic)
        self.setLayout(column(row(Label("Vary", "muted"), self.parameter, *span, margin=5), (self.plot, 1), spacing=0))
        self.parameter.chosen.connect(self._choose_parameter)
        self.measure.chosen.connect(self._draw)
        for signal in (self.first.entered, self.last.entered, self.count.valueChanged, self.logarithmic.clicked):
            signal.connect(self._change_range)
        self._runner.partial.connect(self._receive)
        self._runner.finished.connect(self._receive)
        self._runner.failed.connect(self._refuse)
        workspace.document.changed.connect(self.outdate)
        workspace.view_changed.connect(self._forget)
        workspace.query_changed.connect(self._take_up)

    def refresh(self) -> None:
        model, view, names = self.workspace.model, self.workspace.view, list(self.workspace.project.parameters)
        if model is None or view is None:
            return
        self.parameter.set_options([("Nothing", None), *((name, name) for name in names)])
        self.parameter.show_value(model.sweep and model.sweep.parameter, "missing")
        self._show_range(model.sweep)
        query = view.results.query
        if model.sweep is None or query is None:
            self.rest()
            self._asked = self._result = None
            self.note.setText("")
            hint = "Choose a parameter to vary." if names else _NO_PARAMETERS
            self.plot.show_chart(BLANK, message=view.results.refusal or hint)
            return
        swept = replace(query.project.model(model.name), sweep=model.sweep)
        asked = Query(with_model(query.project, swept), model.name)
        if asked != self._asked:
            self._asked, self._result, self._trouble = asked, None, ""
            self.note.setText("")
            self.plot.show_chart(None, message="" if self.plot.chart.series else "Solving…")
            self._runner.start("reldesk.analysis.sweep:sweep", asked)

    def rest(self) -> None:
        if self._runner.busy:
            self._runner.cancel()
            self._asked = None

    def _forget(self) -> None:
        """Another model's curve is not left in sight, even dimmed."""
        self._runner.cancel()
        self._asked = self._result = None
        self.plot.show_chart(BLANK)
        self.outdate()

    def _stop(self) -> None:
        self._runner.cancel()
        self._draw()
        if self._result is None:
            self._refuse("Stopped. Analysis ▸ Solve Again takes it up.")

    def _take_up(self) -> None:
        if not self._runner.busy and not self._is_whole():
            self._asked = None
        self.outdate()

    def _is_whole(self) -> bool:
        model, result = self.workspace.model, self._result
        return bool(model and model.sweep and result and len(result.values) == len(model.sweep.values))

    def _number(self, value: float | str) -> float:
        return evaluate(value, self.workspace.view.results.parameters if self.workspace.view else {})

    def _show_range(self, sweep: Sweep | None) -> None:
        values = sweep.values if sweep else ()
        for widget in (self.first, self.last, self.count, self.logarithmic, self.measure):
            widget.setEnabled(sweep is not None)
        self.first.show_text(typed(values[0]) if values else "")
        self.last.show_text(typed(values[-1]) if values else "")
        self.count.blockSignals(True)
        self.count.setValue(len(values) or _USUAL_POINTS)
        self.count.blockSignals(False)
        numbers = np.array([value for value in values if not isinstance(value, str)], dtype=float)
        if len(numbers) > 2:
            self.logarithmic.setChecked(_is_logarithmic(numbers))

    def _choose_parameter(self, name: str | None) -> None:
        if name is None:
            self._store(None)
            return
        now = self.workspace.view.results.parameters.get(name, 1) if self.workspace.view else 1
        values = tuple(values_around(self.workspace.project, name, now, _USUAL_POINTS, 4))
        self._store(Sweep(parameter=name, values=values))

    def _change_range(self) -> None:
        try:
            first, last = (self._number(typed_number(field.text())) for field in (self.first, self.last))
            values = sweep_values(first, last, self.count.value(), self.logarithmic.isChecked())
        except RelDeskError as error:
            self.rest()
            self._asked = None
            self._refuse(str(error))
        else:
            self._store(Sweep(parameter=str(self.parameter.value), values=values))

    def _store(self, sweep: Sweep | None) -> None:
        if (model := self.workspace.model) is not None:
            self.workspace.document.edit_model("Change Sweep", replace(model, sweep=sweep))
            self.outdate()

    def _receive(self, result: SweepResult) -> None:
        self._result = result
        rows = {name: answers for name, answers in result.answers.items() if answers}
        self.measure.set_options([(answers[0].measure.label, name) for name, answers in rows.items()])
        self._draw()

    def _refuse(self, message: str) -> None:
        self._trouble = sentence(message)
        self.note.setText("")
        self.plot.show_chart(None, message=self._trouble)

    def _draw(self) -> None:
        view, result = self.workspace.view, self._result
        if view is None or result is None:
            return
        if self.measure.value not in result.answers:
            self.plot.show_chart(BLANK, message="This model has no single figure to plot.")
            return
        now = view.results.parameters.get(result.parameter)
        markers = [] if now is None else [Marker(now, text=f"now {figure(now)}")]
        unit, log = self.workspace.project.time_unit, self.logarithmic.isChecked()
        chart = sweep_chart(result, str(self.measure.value), unit, log_x=log, markers=markers)
        answers = result.answers[str(self.measure.value)]
        is_empty = np.isnan(chart.series[0].y).all()
        nothing = "This measure is undefined or infinite at every point." if is_empty else ""
        self.plot.show_chart(chart, stale=bool(self._trouble), message=self._trouble or nothing)
        is_cut_short = not self._runner.busy and not self._is_whole()
        state = f"stopped after {len(result.values):,} points" if is_cut_short else least_accurate(answers)
        self.note.setText("" if is_empty else state)
