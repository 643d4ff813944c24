"""The row of headline figures."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from reldesk.analysis.measures import Measure, Shape
from reldesk.analysis.solution import Answer, Solution
from reldesk.formats.answer_text import answer_text, headline_value, interval_of, written_tail
from reldesk.formats.figures import figure
from reldesk.gui import theme
from reldesk.gui.explain.baselines import FIGURES_TOGETHER, Baselines
from reldesk.gui.explain.change import change_in, with_other_tails
from reldesk.gui.explain.inquiry import Inquiry
from reldesk.gui.live import LiveResults
from reldesk.gui.runner import Lane
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.text import ElidedLabel, tooltip
from reldesk.gui.workspace import Workspace


def _half_width(answer: Answer) -> float:
    low, high = interval_of(answer) or (0, 0)
    value = headline_value(answer) or 0
    return max(high - value, value - low)


def least_accurate(answers: Sequence[Answer]) -> str:
    """Figures shown together are only as good as the worst of them."""
    ranks = ("exact", "numerical", "simulated")
    worst = max((a.about for a in answers), key=lambda about: (ranks.index(about.accuracy), about.tolerance or 0))
    return worst.accuracy_in_words()


class Figure(QWidget):
    """A number under its caption."""

    def __init__(self, caption: str = "") -> None:
        super().__init__()
        self.caption = ElidedLabel(caption, "muted")
        self.number = ElidedLabel("—", "figure")
        self.change = ElidedLabel()
        self.change.hide()
        top = row(self.caption, self.change)
        top.setAlignment(Qt.AlignmentFlag.AlignLeft)
        self.setLayout(column(top, self.number, spacing=0))

    def show_figure(self, text: str, tip: str = "", *, stale: bool = False) -> None:
        self.number.setText(text)
        self.number.setEnabled(not stale)
        self.setToolTip(tooltip(tip))


class Headline(QWidget):
    """Follows the results of the view in front."""

    def __init__(self, workspace: Workspace, measures: Sequence[Measure]) -> None:
        super().__init__()
        self._workspace = workspace
        self._measures = measures
        self.figures = {measure.name: Figure() for measure in measures}
        self.accuracy = ElidedLabel(role="muted")
        self.against = ElidedLabel(role="muted")
        self.against.hide()
        for label in (self.against, self.accuracy):
            label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._baselines = Baselines.of(workspace)
        self._pinned = Inquiry[list[Solution]](workspace, self, Lane.STUDY)
        theme.changes.changed.connect(self._refresh_if_seen)
        self._baselines.changed.connect(self._refresh_if_seen)
        self._pinned.changed.connect(self._refresh_if_seen)
        self.line = row(*self.figures.values(), None, column(self.against, self.accuracy, spacing=0), spacing=22)
        self.line.setContentsMargins(12, 6, 10, 4)
        self.setLayout(self.line)

    def refresh(self) -> None:
        if (view := self._workspace.view) is None:
            return
        for measure in self._measures:
            self._show(measure, view.results)
        results = view.results
        self._show_changes(results)
        answers = [a for m in self._measures if (a := results.answer(m.name)) and not results.is_stale(m.name)]
        is_old = any(results.answer(measure.name) for measure in self._measures)
        state = least_accurate(answers) if answers else "out of date" if is_old else ""
        self.accuracy.setText("solving…" if results.is_slow else state)
        self.accuracy.setToolTip(
            tooltip("\n".join(f"{a.measure.label}: {a.about.accuracy_in_words()}" for a in answers))
        )

    def _refresh_if_seen(self) -> None:
        if self.isVisible():
            self.refresh()

    def _baseline(self, results: LiveResults) -> Solution | None:
        """The newest one's figures, at the present mission time."""
        newest = self._baselines.shown()[-1:]
        self.against.say(f"against {newest[0].name}" if newest else "")
        solutions = [results.solution, *(results.solution_with(measure.name) for measure in self._measures)]
        if not newest or (now := next(filter(None, solutions), None)) is None:
            self._pinned.drop()
            return None
        wanted = with_other_tails(tuple(self._measures))
        self._pinned.ask(FIGURES_TOGETHER, [newest[0].query], wanted, now.mission_time, subject=newest)
        return self._pinned.current[0] if self._pinned.current else None

    def _show_changes(self, results: LiveResults) -> None:
        before, colours = self._baseline(results), theme.current()
        for measure in self._measures:
            label, now = self.figures[measure.name].change, results.solution_with(measure.name)
            change = before and now and not results.is_stale(measure.name) and change_in(measure, before, now)
            if before is None or not change:
                label.say("")
                continue
            label.say(change.text)
            colour = {True: colours.good, False: colours.error, None: colours.muted}[change.is_better]
            if (sheet := f"QLabel {{ color: {colour}; }}") != label.styleSheet():
                label.setStyleSheet(sheet)
            was = answer_text(before.answers[measure.name], before.time_unit, 7, before.answers)
            label.setToolTip(tooltip(f"The change {self.against.text()}, which has {was}."))

    def _show(self, measure: Measure, results: LiveResults) -> None:
        shown, unit = self.figures[measure.name], self._workspace.project.time_unit
        answer, solution = results.answer(measure.name), results.solution_with(measure.name)
        mission = solution.mission_time if solution else None
        caption = measure.symbol or measure.label
        if measure.shape is Shape.CURVE:
            caption += "(mission)" if mission is None else f"({figure(mission, 6)} {unit})"
        shown.caption.setText(caption)
        tip = f"{measure.label}. {measure.help}"
        if answer is None or solution is None:
            shown.show_figure("—", f"{tip}\n\n{results.reason_for_missing(measure.name) or ''}".strip(), stale=True)
        elif measure.shape is Shape.CURVE and mission is None:
            shown.show_figure(
                "—", f"{tip}\n\nClick the empty canvas, and set a mission time in the inspector.", stale=True
            )
        else:
            about, among = answer.about, solution.answers
            how = f"{answer_text(answer, unit, 10, among)}\n{about.accuracy_in_words().capitalize()}: {about.method}"
            text, _, interval = answer_text(answer, unit, among=among).replace("undefined", "—").partition(" (")
            if interval:
                shown.caption.setText(f"{caption} ± {figure(_half_width(written_tail(answer, among)), 2)}")
            shown.show_figure(text, f"{tip}\n\n{how}", stale=results.is_stale(measure.name) or text == "—")
