"""The five importance measures: a table, bars or curves, and the canvas coloured by one of them."""

import math
from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHeaderView

from reldesk.analysis import measures
from reldesk.analysis.measures import Measure
from reldesk.analysis.solution import Answer, Solution
from reldesk.gui.canvas.overlay import shaded
from reldesk.gui.explain.inquiry import Inquiry, sentence
from reldesk.gui.explain.panel import NO_MISSION, SOLVING, ExplainingPanel, When, sorted_table, table_buttons, time_text
from reldesk.gui.live import SOLVE
from reldesk.gui.plots.chart import BLANK, Chart, bar_chart
from reldesk.gui.plots.cursor import TimeCursor
from reldesk.gui.plots.curves import curve_chart
from reldesk.gui.plots.plot import Plot
from reldesk.gui.widgets.controls import Choice, Segments
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.text import ElidedLabel, tooltip
from reldesk.gui.workspace import Workspace

# Each one's heading, its measures over time and in the long run, and its formula.
IMPORTANCES: tuple[tuple[str, Measure, Measure, str], ...] = (
    ("Birnbaum", measures.BIRNBAUM, measures.STEADY_BIRNBAUM, "Q1 − Q0"),
    ("Criticality", measures.CRITICALITY, measures.STEADY_CRITICALITY, "(Q1 − Q0) q / Q"),
    ("Fussell-Vesely", measures.FUSSELL_VESELY, measures.STEADY_FUSSELL_VESELY, "P(such a cut set has failed) / Q"),
    ("RAW", measures.RISK_ACHIEVEMENT, measures.STEADY_RISK_ACHIEVEMENT, "Q1 / Q"),
    ("RRW", measures.RISK_REDUCTION, measures.STEADY_RISK_REDUCTION, "Q / Q0"),
)
_LETTERS = (
    "Q is the system's chance of failure, and q the block's. Q1 and Q0 are the system's with it failed and perfect."
)
_DEFINITIONS = [f"{measure.label} = {formula}\n{measure.help}\n\n{_LETTERS}" for _, measure, _, formula in IMPORTANCES]
_MOST_BARS, _MOST_CURVES = 7, 5
_HEADING_ROOM = 22

Values = Mapping[str, float]


def _highest(values: Values, count: int) -> list[str]:
    return sorted((name for name in values if not math.isnan(values[name])), key=lambda name: -values[name])[:count]


class ImportancePanel(ExplainingPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._inquiry = self.watched(Inquiry[Solution](workspace, self))
        self._names: list[str] = []
        self._listed: tuple[Solution | None, object] = (None, None)
        self.measure = Choice([(measure.label, at) for at, (_, measure, _, _) in enumerate(IMPORTANCES)])
        self.measure.setMinimumContentsLength(12)
        for at, definition in enumerate(_DEFINITIONS):
            self.measure.setItemData(at, tooltip(definition), Qt.ItemDataRole.ToolTipRole)
        self.when = When(workspace)
        self.colouring = QCheckBox("Colour the diagram")
        self.colouring.setChecked(True)
        self.accuracy = ElidedLabel(role="muted")
        self.table = sorted_table("Importance")
        self.form = Segments([("Bars", "The highest at one time."), ("Curves", "The same blocks over time.")])
        self.plot = Plot()
        self.time_cursor = TimeCursor(self.plot)
        self.plot.controls.addLayout(row(self.form, self.time_cursor, (self.accuracy, 1)))
        bar = row(self.measure, self.when, self.colouring, None, table_buttons(self.table), margin=3)
        self.side_by_side(column(bar, (self.table, 1), self._inquiry.progress_bar(), spacing=0), self.plot, (59, 41))
        for signal in (self.when.chosen, self.form.chosen, self.colouring.toggled, self.time_cursor.moved):
            signal.connect(self.outdate)
        self.measure.chosen.connect(self.rank_by)
        self.table.horizontalHeader().sectionClicked.connect(self._follow_heading)
        self.table.row_selected.connect(self._select)

    def rank_by(self, at: int) -> None:
        self.table.sortByColumn(at + 1, Qt.SortOrder.DescendingOrder)
        self.measure.setCurrentIndex(at)
        self.outdate()

    def refresh(self) -> None:
        long_run = self.when.long_run
        wanted = [steady if long_run else curve for _, curve, steady, _ in IMPORTANCES]
        over_time = bool(self.form.index) and not long_run
        self.form.setEnabled(not long_run)
        self.measure.setToolTip(tooltip(_DEFINITIONS[self.measure.currentIndex()]))
        self._ask(wanted, over_time)
        solution, measure = self._inquiry.result, wanted[self.measure.currentIndex()]
        self._place_cursor(self._inquiry.current if over_time else None)
        time, place = self._moment(solution)
        self.when.show_time(time)
        answers = [solution.answers.get(each.name) if solution else None for each in wanted]
        columns = [_values(answer, place) if answer else {} for answer in answers]
        self._list(solution, place, columns)
        title = measure.label if time is None else f"{measure.label} at {time_text(time, self.workspace)}"
        values = columns[self.measure.currentIndex()]
        self._plot(measure, values, title, over_time)
        is_coloured = values and self.colouring.isChecked() and not self._inquiry.is_stale
        self.marks.show(shaded(values, title) if is_coloured else None)

    def _ask(self, wanted: list[Measure], over_time: bool) -> None:
        if (query := self.query()) is None:
            return
        if not over_time and (mission := self.diagram.mission_time) is not None:
            query = replace(query, times=(mission,))
        # Fussell-Vesely is the dearest, so it goes last.
        names = sorted((measure.name for measure in wanted), key=lambda name: "fussell" in name)
        self._inquiry.ask(SOLVE, replace(query, measures=tuple(names)), subject=(names, over_time))

    def _place_cursor(self, solution: Solution | None) -> None:
        if solution is None or solution.times is None:
            self.time_cursor.withdraw()
        else:
            self.time_cursor.offer(solution.times, solution.time_unit, solution.mission_time)
        self.time_cursor.setVisible(bool(self.form.index) and not self.when.long_run)

    def _moment(self, solution: Solution | None) -> tuple[float | None, int | None]:
        """The time of the table, and its place along the curves unless it is the mission time."""
        if solution is None or solution.times is None:
            return None, None
        place = self.time_cursor.place
        if place is None and solution.mission_time is None:
            place = int(solution.times.argsort()[len(solution.times) // 2])
        return (solution.mission_time if place is None else float(solution.times[place])), place

    def _list(self, solution: Solution | None, place: int | None, columns: list[Values]) -> None:
        self.table.setEnabled(not self._inquiry.is_stale)
        if solution is self._listed[0] and place == self._listed[1]:
            return
        self._listed = (solution, place)
        names = self._names = next((list(values) for values in columns if values), [])
        self.table.show_cells(
            ("Block", *(heading for heading, *_ in IMPORTANCES)),
            len(names),
            lambda at, column: columns[column - 1].get(names[at], "—") if column else names[at],
            tips=("A block, a group, a subdiagram or a common cause.", *_DEFINITIONS),
        )
        self._fit_columns()

    def _fit_columns(self) -> None:
        """All five measures stay in sight, and the names take what room is left."""
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for at, (heading, *_) in enumerate(IMPORTANCES, 1):
            width = header.fontMetrics().horizontalAdvance(heading) + _HEADING_ROOM
            header.resizeSection(at, max(width, self.table.sizeHintForColumn(at) + 4))

    def _plot(self, measure: Measure, values: Values, title: str, over_time: bool) -> None:
        solution, stale = self._inquiry.result, self._inquiry.is_stale
        self.accuracy.setText("")
        if solution is None or measure.name not in solution.answers:
            reason = self._inquiry.refusal or sentence(solution.reason_for_missing(measure.name) if solution else None)
            self.plot.show_chart(BLANK, message=reason or SOLVING)
            return
        answer = solution.answers[measure.name]
        is_halfway = solution.times is not None and solution.mission_time is None and self.time_cursor.place is None
        state = "no mission time" if is_halfway else answer.about.accuracy_in_words()
        self.accuracy.setText("out of date" if stale else state)
        self.accuracy.setToolTip(tooltip(NO_MISSION if is_halfway else answer.about.method))
        names = _highest(values, _MOST_CURVES if over_time else _MOST_BARS)
        share = f" (top {len(names)} of {len(values):,})" if 0 < len(names) < len(values) else ""
        if over_time:
            chart = _curves(solution, answer, [name for name in values if name in names or not names], share)
        else:
            bars = [(f"{name} (∞)" if math.isinf(values[name]) else name, values[name]) for name in names]
            chart = bar_chart(title + share, bars) if bars else BLANK
        nothing = "" if chart.series else "This measure is undefined here, as the system cannot have failed."
        self.plot.show_chart(chart, stale=stale, message=nothing)

    def _follow_heading(self, section: int) -> None:
        """Another measure's heading puts its highest first. A second click turns the order round."""
        if section not in (0, self.measure.currentIndex() + 1):
            self.rank_by(section - 1)

    def _select(self, at: int) -> None:
        if at < 0 or self.workspace.view is None:
            return
        for field in ("nodes", "common_causes"):
            if self._names[at] in (ids := [item.id for item in getattr(self.diagram, field)]):
                self.workspace.view.reveal((field, ids.index(self._names[at])))


def _values(answer: Answer, place: int | None) -> Values:
    if answer.measure.shape is measures.Shape.VALUES:
        return dict(answer.value)
    return answer.at_mission if place is None else {name: float(curve[place]) for name, curve in answer.value.items()}


def _curves(solution: Solution, answer: Answer, names: list[str], share: str) -> Chart:
    few = replace(answer, value={name: answer.value[name] for name in names[:_MOST_CURVES]})
    chart = curve_chart(replace(solution, answers={answer.measure.name: few}), answer.measure.name)
    return replace(chart, x_label=chart.x_label + share)
