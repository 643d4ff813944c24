"""Several models, and the baselines of the one in front, on one plot with their headline figures side by side."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QColor, QStandardItem, QStandardItemModel

from reldesk.analysis import measures
from reldesk.analysis.measures import Measure, Shape
from reldesk.analysis.query import Query
from reldesk.analysis.solution import Solution
from reldesk.formats.answer_text import answer_text, headline_value
from reldesk.gui import theme
from reldesk.gui.explain.baselines import CURVES_TOGETHER, FIGURES_TOGETHER, Baseline, Baselines
from reldesk.gui.explain.change import with_other_tails
from reldesk.gui.explain.inquiry import Inquiry, sentence
from reldesk.gui.explain.panel import SOLVING, ExplainingPanel, table_buttons, time_text
from reldesk.gui.kinds import VIEWS, kind_of
from reldesk.gui.plots.chart import BLANK
from reldesk.gui.plots.curves import curve_chart, named_curve
from reldesk.gui.plots.plot import Plot
from reldesk.gui.widgets.controls import Choice, button
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.tables import EXACT, TableView
from reldesk.gui.widgets.text import ElidedLabel, tooltip
from reldesk.gui.workspace import Workspace
from reldesk.model.essence import essence

_FIGURES = VIEWS["rbd"].headline
_CURVES = (
    measures.RELIABILITY,
    measures.UNRELIABILITY,
    measures.AVAILABILITY,
    measures.UNAVAILABILITY,
    measures.DENSITY,
    measures.CUMULATIVE_COST,
)
_TO_THE_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_MIXED = "R and MTTF count repairs in a state diagram, and not in a block diagram."
_NARROWEST_NAME = 110


class _Entry(NamedTuple):
    name: str
    is_ticked: bool
    baseline: Baseline | None = None


class ComparePanel(ExplainingPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._baselines = Baselines.of(workspace)
        self._curves = self.watched(Inquiry[list[Solution]](workspace, self))
        self._figures = self.watched(Inquiry[list[Solution]](workspace, self))
        # The models that share the plot with the one in front.
        self._others: set[str] = set()
        self._entries: list[_Entry] = []
        self._filling = False
        self.cells = QStandardItemModel(self)
        self.table = TableView("Comparison")
        self.table.setModel(self.cells)
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.measure = Choice([(measure.label, measure) for measure in _CURVES])
        self.measure.setMinimumContentsLength(11)
        self.plot = Plot()
        self.plot.controls.addWidget(self.measure)
        self.note = ElidedLabel(role="muted")
        pin = button("Pin baseline", lambda: self._baselines.pin_and_name(self), "pin-outline")
        self.unpin = button("Remove", self._remove_baseline)
        self.note.setContentsMargins(6, 2, 6, 2)
        bar = row(pin, self.unpin, None, self._curves.progress_bar(), table_buttons(self.table), margin=3)
        self.side_by_side(column(bar, (self.table, 1), self.note, spacing=0), self.plot, (62, 38))
        for signal in (self.measure.chosen, self._baselines.changed, workspace.document.changed, theme.changes.changed):
            signal.connect(self.outdate)
        self.cells.itemChanged.connect(self._follow_edit)
        workspace.document.replaced.connect(self._tick_none)

    def tick_all(self) -> None:
        self._others = set(self.workspace.project.names())
        self.outdate()

    def refresh(self) -> None:
        project, view = self.workspace.project, self.workspace.view
        if view is None or view.name not in project.names():
            return
        others = [m.name for m in project.models if kind_of(m).is_diagram and m.name != view.name]
        self._entries = [
            _Entry(view.name, True),
            *(_Entry(each.name, each.shown, each) for each in self._baselines.in_front()),
            *(_Entry(name, name in self._others) for name in others),
        ]
        self.unpin.setEnabled(bool(self._baselines.in_front()))
        ticked = [entry for entry in self._entries if entry.is_ticked]
        queries = [e.baseline.query if e.baseline else Query(essence(project, e.name), e.name) for e in ticked]
        subject, measure = [entry.baseline or entry.name for entry in ticked], _CURVES[self.measure.currentIndex()]
        self._curves.ask(CURVES_TOGETHER, queries, measure.name, subject=(subject, measure))
        self._figures.ask(FIGURES_TOGETHER, queries, with_other_tails(_FIGURES), subject=subject)
        self._list(dict(zip(ticked, self._figures.result or (), strict=False)))
        self._plot(ticked, measure)

    def _list(self, solutions: dict[_Entry, Solution]) -> None:
        self._filling = True
        mission = next((solution.mission_time for solution in solutions.values()), None)
        at = "mission" if mission is None else time_text(mission, self.workspace)
        unit = self.workspace.project.time_unit
        headings = [
            f"{m.symbol}({at})" if m.shape is Shape.CURVE else replace(m, label=m.symbol).heading(unit)
            for m in _FIGURES
        ]
        self.cells.setHorizontalHeaderLabels(["Model", *headings])
        self.cells.setRowCount(len(self._entries))
        for place, entry in enumerate(self._entries):
            self._name(place, entry)
            for across, measure in enumerate(_FIGURES, 1):
                self.cells.setItem(place, across, self._figure(solutions.get(entry), measure))
        for across, measure in enumerate(_FIGURES, 1):
            self.cells.horizontalHeaderItem(across).setToolTip(tooltip(f"{measure.label}. {measure.help}"))
            # A figure that no model has gives up its room to those that some have.
            values = (self.cells.item(place, across).text() for place in range(len(self._entries)))
            self.cells.horizontalHeaderItem(across).setTextAlignment(_TO_THE_RIGHT)
            self.table.setColumnHidden(across, bool(solutions) and all(value in ("", "—") for value in values))
        self._filling = False
        self._fit_columns()

    def _fit_columns(self) -> None:
        self.table.resizeColumnsToContents()
        for across in range(1, self.cells.columnCount()):
            self.table.setColumnWidth(
                across, max(self.table.columnWidth(across), self.table.sizeHintForColumn(across) + 8)
            )
        room = self.table.viewport().width() - self.table.horizontalHeader().length() + self.table.columnWidth(0)
        self.table.setColumnWidth(0, max(room, _NARROWEST_NAME))

    def _name(self, place: int, entry: _Entry) -> None:
        item = self.cells.item(place, 0) or QStandardItem()
        item.setText(entry.name)
        item.setToolTip(tooltip(entry.name + "\nA baseline. Double-click to rename it." * bool(entry.baseline)))
        item.setEditable(entry.baseline is not None)
        item.setCheckable(place > 0)
        item.setCheckState(Qt.CheckState.Checked if entry.is_ticked else Qt.CheckState.Unchecked)
        if item.model() is None:
            self.cells.setItem(place, 0, item)

    def _figure(self, solution: Solution | None, measure: Measure) -> QStandardItem:
        item = QStandardItem()
        item.setEditable(False)
        item.setTextAlignment(_TO_THE_RIGHT)
        if solution is None:
            return item
        answer = solution.answers.get(measure.name)
        if answer is None or (value := headline_value(answer)) is None:
            item.setText("—")
            item.setToolTip(tooltip(sentence(solution.reason_for_missing(measure.name))))
        else:
            text = answer_text(answer, "", among=solution.answers).replace("undefined", "—")
            item.setText("≈ " * (answer.about.accuracy == "simulated") + text)
            item.setToolTip(tooltip(f"{sentence(answer.about.accuracy_in_words())}: {answer.about.method}"))
            item.setData("" if self._figures.is_stale else value, EXACT)
        if self._figures.is_stale:
            item.setForeground(QColor(theme.current().faint))
        return item

    def _plot(self, ticked: list[_Entry], measure: Measure) -> None:
        pairs = list(zip(ticked, self._curves.result or (), strict=False))
        solved = [(entry, solution) for entry, solution in pairs if measure.name in solution.answers]
        reasons = [
            f"{e.name}: {reason}" for e, solution in pairs if (reason := solution.reason_for_missing(measure.name))
        ]
        trouble = self._figures.refusal or "\n".join(reasons)
        project = self.workspace.project
        kinds = {kind_of(project.model(entry.name)) for entry in ticked if entry.baseline is None}
        note = trouble or (_MIXED if len(kinds) > 1 else "Tick the models to compare.")
        self.note.say(" ".join(note.split()), "warning" if trouble else "muted")
        self.note.setToolTip(tooltip(note))
        if not solved:
            self.plot.show_chart(BLANK, message=self._curves.refusal or next(iter(reasons), SOLVING))
            return
        curves = [named_curve(each, measure.name, e.name, "dashed" if e.baseline else "line") for e, each in solved]
        chart = replace(curve_chart(solved[0][1], measure.name), series=curves)
        self.plot.show_chart(chart, stale=self._curves.is_stale)

    def _follow_edit(self, item: QStandardItem) -> None:
        if not self._filling and item.column() == 0:
            edit = (self._entries[item.row()], item.text(), item.checkState() == Qt.CheckState.Checked)
            # Later, as the table is still in the middle of the change.
            QTimer.singleShot(0, self, lambda: self._apply(*edit))

    def _apply(self, entry: _Entry, name: str, is_ticked: bool) -> None:
        if (baseline := entry.baseline) is not None:
            self.workspace.attempt(lambda: self._baselines.rename(baseline, name))
            self._baselines.set_shown(baseline, is_ticked)
        else:
            (self._others.add if is_ticked else self._others.discard)(entry.name)
            self.outdate()

    def _remove_baseline(self) -> None:
        """The selected one, or else the newest."""
        chosen = [baseline for at in self.table.selected_rows() if (baseline := self._entries[at].baseline)]
        for baseline in chosen or self._baselines.in_front()[-1:]:
            self._baselines.remove(baseline)

    def _tick_none(self) -> None:
        self._others.clear()
