"""What the design and maintenance studies share: headline figures, plots that follow the answers, and stopping."""

import math
from collections.abc import Callable
from typing import ClassVar

from reldesk.analysis.measures import Measure
from reldesk.analysis.studies import measures as m
from reldesk.analysis.studies.recommendations import percent
from reldesk.formats.answer_text import answer_text
from reldesk.gui.plots.chart import BLANK, Chart
from reldesk.gui.plots.plot import Plot
from reldesk.gui.results.headline import Figure
from reldesk.gui.studies.base import StudyView
from reldesk.gui.studies.content import Table, Values
from reldesk.gui.widgets.controls import button
from reldesk.gui.widgets.layouts import row
from reldesk.gui.widgets.tables import DataTable
from reldesk.gui.widgets.text import ElidedLabel


def names(*measures: Measure) -> tuple[str, ...]:
    return tuple(measure.name for measure in measures)


class DecisionView(StudyView):
    """A subclass builds in `build_study` and draws in `show_study`."""

    # The measures shown as figures; the first one's accuracy is stated.
    headline: ClassVar[tuple[Measure, ...]] = ()

    def build_study(self) -> None:
        raise NotImplementedError

    def show_study(self) -> None:
        raise NotImplementedError

    def figure_text(self, measure: Measure, values: Values) -> str | None:
        """A figure in the study's own words; None for the plain number."""
        if measure in (m.SAVING_OVER_NO_INSPECTION, m.SAVING_OVER_RUN_TO_FAILURE):
            return percent(values[measure.name])
        return "Never" if measure is m.BEST_PERIOD and math.isinf(values[measure.name]) else None

    def build(self) -> None:
        self.figures = {measure.name: Figure(measure.label) for measure in self.headline}
        self._accuracy = ElidedLabel(role="muted")
        self._again = button("Solve again", self.results.restart, "refresh", primary=True)
        self._again.hide()
        line = row(*self.figures.values(), None, self._accuracy, self._again, spacing=22)
        line.setContentsMargins(10, 2, 4, 0)
        self.above_tabs.addLayout(line)
        self.build_study()

    def show_results(self) -> None:
        for measure in self.headline:
            self._show_figure(measure)
        answer = self.current_answer(self.headline[0].name)
        self._accuracy.setText(answer.about.accuracy_in_words() if answer else "")
        self._again.setVisible(self._was_stopped())
        self.show_study()
        self.workspace.commands_outdated.emit()

    def values_with(self, measure: Measure) -> Values:
        """All the values of the newest solution that has the measure, so that old and new are never mixed."""
        solution = self.results.solution_with(measure.name)
        return {name: answer.value for name, answer in solution.answers.items()} if solution else {}

    def draw(self, plot: Plot, measure: Measure, chart: Callable[[Values, str], Chart]) -> None:
        """`measure` is the last that the chart needs. The chart is given the values and the time unit."""
        values, reason = self.values_with(measure), self.results.reason_for_missing(measure.name) or ""
        if self.results.refusal or (reason and reason == self.results.reason_for_missing("recommendation")):
            # The banner has said why.
            reason = "" if values else "Nothing to plot."
        drawn = chart(values, self.binding.time_unit) if values else BLANK
        plot.show_chart(drawn, stale=self.results.is_stale(measure.name), message=reason)

    def fill(self, table: DataTable, measure: Measure, rows: Callable[[Values, str], Table]) -> None:
        """As `draw`, for a table."""
        values = self.values_with(measure)
        headings, cells = rows(values, self.binding.time_unit) if values else ([], [])
        table.show_rows(headings, cells)
        table.setEnabled(not self.results.is_stale(measure.name))

    def _show_figure(self, measure: Measure) -> None:
        shown, answer = self.figures[measure.name], self.results.answer(measure.name)
        if answer is None:
            reason = self.results.reason_for_missing(measure.name) or ""
            shown.show_figure("—", f"{measure.help}\n\n{reason}".strip(), stale=True)
            return
        unit, about = self.binding.time_unit, answer.about
        text = self.figure_text(measure, self.values_with(measure)) or answer_text(answer, unit)
        how = f"{answer_text(answer, unit, 8)}\n{about.accuracy_in_words().capitalize()}: {about.method}"
        shown.show_figure(text, f"{measure.help}\n\n{how}", stale=self.results.is_stale(measure.name))

    def _was_stopped(self) -> bool:
        results = self.results
        if results.runner.busy or results.refusal or results.query is None:
            return False
        last, solution = (self.measures or ("",))[-1], results.solution
        return solution is None or not (last in solution.answers or solution.reason_for_missing(last))
