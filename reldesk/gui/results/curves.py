"""The pages that plot a diagram's curves over time."""

from typing import ClassVar

from PySide6.QtCore import Qt

from reldesk.analysis import measures
from reldesk.analysis.measures import Measure
from reldesk.analysis.solution import Answer, Solution
from reldesk.formats.answer_text import answer_text
from reldesk.gui.explain.baselines import Baselines
from reldesk.gui.explain.following import Following
from reldesk.gui.explain.pinned_curves import PinnedCurves
from reldesk.gui.live import LiveResults
from reldesk.gui.plots.chart import Chart
from reldesk.gui.plots.cursor import TimeCursor
from reldesk.gui.plots.curves import MOST_CURVES, curve_chart, time_label
from reldesk.gui.plots.plot import Plot
from reldesk.gui.results.on_demand import OnDemand
from reldesk.gui.view import Panel
from reldesk.gui.widgets.controls import Segments, icon_button
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.text import ElidedLabel, tooltip
from reldesk.gui.workspace import Workspace


class CurvePanel(Panel):
    """One of a few measures. Those that the view does not solve at every edit are solved while they are shown."""

    # The word on each switch, and its measure.
    offered: ClassVar[tuple[tuple[str, Measure], ...]]
    # Measures that are solved with the chosen one, and quoted beside it.
    companions: ClassVar[dict[str, Measure]] = {}

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.plot = Plot()
        self.switch = Segments([(word, measure.help) for word, measure in self.offered])
        if len(self.offered) == 1:
            self.switch.hide()
        self.switch.chosen.connect(self.outdate)
        self.note = ElidedLabel(role="muted")
        self.note.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.note.setContentsMargins(0, 0, 12, 0)
        self.plot.controls.addWidget(self.switch)
        self.plot.controls.addWidget(self.note, 1)
        self.time_cursor = TimeCursor(self.plot)
        self._following = Following(workspace, self.time_cursor)
        self._pinned = PinnedCurves(workspace, self)
        self._pinned.changed.connect(self._redraw)
        self._remark = ""
        pin = icon_button("pin-outline", "Pin as a baseline", lambda: Baselines.of(workspace).pin_and_name(self))
        self.plot.controls.addLayout(row(self.time_cursor, pin, spacing=0))
        self.setLayout(column(self.plot))
        self._extra = OnDemand(workspace, self)
        self._extra.changed.connect(self.outdate)
        self._drawn: tuple[Answer | None, object] = (None, None)
        workspace.results_changed.connect(self.outdate)
        workspace.query_changed.connect(self.outdate)

    @property
    def measure(self) -> Measure:
        return self.offered[self.switch.index][1]

    def refresh(self) -> None:
        name = self.measure.name
        companion = self.companions.get(name)
        results = self._extra.results_for((name, companion.name) if companion else (name,))
        answer, reason = results.answer(name), results.reason_for_missing(name)
        stale = results.is_stale(name)
        if answer is not self._drawn[0] or (name, stale, reason) != self._drawn[1]:
            self._drawn = (answer, (name, stale, reason))
            self._draw(results.solution_with(name), stale, reason)
        self.note.setText(self._note(results, companion) if answer and not stale else "")
        self.note.setToolTip(tooltip(answer.about.method if answer else ""))
        self._following.refresh()

    def rest(self) -> None:
        self._extra.rest()
        self._pinned.rest()
        self._following.marks.clear()
        self._drawn = (None, None)

    def _redraw(self) -> None:
        self._drawn = (None, None)
        self.outdate()

    def _draw(self, solution: Solution | None, stale: bool, reason: str | None) -> None:
        name, model = self.measure.name, self.workspace.model
        if reason and not getattr(model, "nodes", None) and not getattr(model, "states", None):
            solution, reason = None, "The curves appear here as you draw."
        chart, self._remark = self._empty_chart(), ""
        if solution is not None:
            chart, self._remark = self._pinned.added_to(curve_chart(solution, name), solution, name)
        self.plot.show_chart(chart, stale=stale, message=reason or ("" if solution else "Solving…"))
        if solution is None or solution.times is None or stale:
            self.time_cursor.withdraw()
        else:
            self.time_cursor.offer(solution.times, solution.time_unit, solution.mission_time)

    def _empty_chart(self) -> Chart:
        unit = self.workspace.project.time_unit
        return Chart(time_label(unit), self.measure.heading(unit), x_ticks=(), y_ticks=())

    def _note(self, results: LiveResults, companion: Measure | None) -> str:
        answer, beside = results.answer(self.measure.name), companion and results.answer(companion.name)
        assert answer is not None
        parts = [answer.about.accuracy_in_words()]
        if isinstance(answer.value, dict) and len(answer.value) > MOST_CURVES:
            parts.insert(0, f"the {MOST_CURVES} highest of {len(answer.value):,}")
        if beside:
            parts.insert(0, f"{beside.measure.label} {answer_text(beside, self.workspace.project.time_unit)}")
        return "  ·  ".join(filter(None, [self._remark, *parts]))


_RELIABILITY = (("Reliability", measures.RELIABILITY), ("Unreliability", measures.UNRELIABILITY))


class ReliabilityPanel(CurvePanel):
    offered = (
        *_RELIABILITY,
        ("Density", measures.DENSITY),
        ("Hazard", measures.HAZARD),
        ("With repair", measures.RELIABILITY_WITH_REPAIR),
    )
    companions: ClassVar = {measures.RELIABILITY_WITH_REPAIR.name: measures.MTTF_WITH_REPAIR}


class FirstFailurePanel(CurvePanel):
    offered = _RELIABILITY


class AvailabilityPanel(CurvePanel):
    offered = (("Availability", measures.AVAILABILITY), ("Unavailability", measures.UNAVAILABILITY))
    companions: ClassVar = {
        measures.AVAILABILITY.name: measures.FAILURE_FREQUENCY,
        measures.UNAVAILABILITY.name: measures.STEADY_UNAVAILABILITY,
    }


class CostPanel(CurvePanel):
    offered = (("Cost", measures.CUMULATIVE_COST),)
    companions: ClassVar = {measures.CUMULATIVE_COST.name: measures.STEADY_COST_RATE}


class StatesPanel(CurvePanel):
    offered = (("States", measures.STATE_PROBABILITIES),)
