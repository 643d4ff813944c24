"""The window "Approximate by phase type". It fits as soon as it opens, and again at each change."""

import numpy as np
from PySide6.QtCore import QSize
from PySide6.QtWidgets import QSpinBox

from reldesk.analysis.phase_fit_result import MOST_FITTED_PHASES, PhaseFit
from reldesk.formats.figures import figure
from reldesk.formats.law_text import short_law
from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor
from reldesk.gui.groups.detail import DetailWindow, show_detail
from reldesk.gui.plots.chart import Chart, Marker, Numbers, Series
from reldesk.gui.plots.plot import Plot
from reldesk.gui.runner import Lane
from reldesk.gui.widgets.controls import button
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.progress import RunProgress
from reldesk.gui.widgets.text import ElidedLabel, Label, tooltip
from reldesk.model.laws import LawBase

_USUAL_PHASES = 10
_POOR = 0.02


class FitSheet(Editor):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.fit: PhaseFit | None = None
        self._asked: object = None
        self.runner = binding.workspace.runner(Lane.STUDY, self)
        self.runner.finished.connect(self._show)
        self.runner.failed.connect(self._drop)
        self.phases = QSpinBox(minimum=1, maximum=MOST_FITTED_PHASES, value=_USUAL_PHASES)
        self.phases.setKeyboardTracking(False)
        self.phases.setAccessibleName("Phases")
        self.phases.setToolTip(tooltip("More phases fit better, and make a larger state diagram."))
        self.phases.valueChanged.connect(self.refresh)
        self._given, self.error = ElidedLabel(role="muted"), Label(role="title")
        self.details = Label(role="muted", wrap=True)
        self.reliability, self.density = Plot(), Plot()
        for plot, heading in ((self.reliability, "Reliability"), (self.density, "Density")):
            plot.controls.addWidget(Label(heading, "heading"), 1)
        self.again = button("Fit again", self._start, "refresh")
        self.use = button("Use this law", self._use, primary=True)
        top = row(Label("Phases"), self.phases, (self._given, 1), RunProgress(self.runner, self.cancel), self.again)
        top.addStrut(self.use.sizeHint().height())
        bottom = row((column(self.error, self.details, spacing=2), 1), button("Close", self._close), self.use)
        self.setLayout(column(top, (row(self.reliability, self.density, spacing=8), 1), bottom, spacing=8))

    def refresh(self) -> None:
        if self._asked != self._question():
            self._start()

    def cancel(self) -> None:
        self.runner.cancel()
        self._drop("The fit was cancelled.")
        self.again.show()

    def _question(self) -> tuple[object, ...]:
        return self.binding.value(), dict(self.binding.parameters), self.phases.value()

    def _start(self) -> None:
        self._asked, law = self._question(), self.binding.value()
        self._given.setText(f"for the {law.label} law, {short_law(law, self.binding.time_unit)}")
        self._drop("Fitting…")
        self.runner.start("reldesk.analysis.phase_fit:fit", *self._question())

    def _drop(self, message: str) -> None:
        self.fit = None
        self.use.setEnabled(False)
        self.again.hide()
        self.error.setText(" ")
        self.details.say(" ", "muted")
        for plot in (self.reliability, self.density):
            plot.show_chart(None, message=message)

    def _show(self, fit: PhaseFit) -> None:
        self.fit, unit = fit, self.binding.time_unit
        self.use.setEnabled(True)
        self.error.setText(f"The largest error in R(t) is {figure(fit.largest_error, 2)}")
        worst_at, given, fitted = (f"{figure(time)} {unit}" for time in (fit.time_of_largest_error, *fit.means))
        said = f"It is at {worst_at}. The mean is {fitted}, against {given}."
        if fit.largest_error > _POOR:
            self.details.say(f"{said} That is a poor fit: a narrow law needs many phases.", "warning")
        else:
            self.details.say(f"{said} Very small chances of failure may still be far off.", "muted")
        height = float(np.interp(fit.time_of_largest_error, fit.times, fit.reliabilities[1]))
        worst = [Marker(fit.time_of_largest_error, height, "largest error")]
        self.reliability.show_chart(self._chart(fit, "Reliability", fit.reliabilities, worst))
        self.density.show_chart(self._chart(fit, f"Density (1/{unit})", fit.densities, []))

    def _chart(self, fit: PhaseFit, label: str, curves: tuple[Numbers, Numbers], markers: list[Marker]) -> Chart:
        given = Series(self.binding.value().label, fit.times, curves[0])
        fitted = Series("Fit", fit.times, curves[1], "dashed")
        return Chart(f"Time ({self.binding.time_unit})", label, [given, fitted], markers)

    def _use(self) -> None:
        if self.fit is not None:
            self._close()
            self.binding.set(self.fit.law)

    def _close(self) -> None:
        self.window().close()


def approximate(binding: Binding) -> DetailWindow:
    return show_detail(binding, FitSheet, LawBase, "Approximate by phase type", QSize(900, 460))
