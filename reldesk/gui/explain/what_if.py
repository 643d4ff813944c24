"""Blocks are clicked failed, to see the routes and the curves that are left. The model does not change."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from reldesk.analysis import measures
from reldesk.analysis.solution import Solution
from reldesk.formats.figures import figure
from reldesk.gui.canvas.overlay import Overlay
from reldesk.gui.explain.following import Following
from reldesk.gui.explain.inquiry import Inquiry, sentence
from reldesk.gui.explain.panel import SOLVING, ExplainingPanel, time_text
from reldesk.gui.plots.chart import BLANK
from reldesk.gui.plots.cursor import TimeCursor
from reldesk.gui.plots.curves import curve_chart, named_curve
from reldesk.gui.plots.plot import Plot
from reldesk.gui.rbd.editor import DiagramEditor
from reldesk.gui.widgets.controls import Segments, button
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.text import ElidedLabel, set_role
from reldesk.gui.workspace import Workspace
from reldesk.model.rbd import END, Diagram, Junction, Mirror

_WHAT_IF = "reldesk.analysis.rbd.what_if:what_if"
_CURVES = (measures.RELIABILITY, measures.UNRELIABILITY, measures.AVAILABILITY, measures.UNAVAILABILITY)
_INVITATION = "Click a block to fail it. The model does not change."


def _hardware(diagram: Diagram) -> list[str]:
    blocks = [node.id for node in diagram.nodes if not isinstance(node, Junction | Mirror)]
    return blocks + [cause.id for cause in diagram.common_causes]


class WhatIfPanel(ExplainingPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._intact = self.watched(Inquiry[Solution](workspace, self))
        self._damaged = self.watched(Inquiry[Solution](workspace, self))
        # By the name of the model.
        self._failed: dict[str, set[str]] = {}
        self._items: dict[str, QListWidgetItem] = {}
        self._ticked: set[str] = set()
        self.verdict = ElidedLabel(role="heading")
        self.blocks = QListWidget()
        self.blocks.setUniformItemSizes(True)
        self.blocks.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.blocks.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.blocks.setAccessibleName("Failed blocks")
        self.restore = button("Restore all", self.restore_all)
        self.switch = Segments([(measure.label, measure.help) for measure in _CURVES])
        self.note = ElidedLabel(role="muted")
        self.plot = Plot()
        self.time_cursor = TimeCursor(self.plot)
        self._following = Following(workspace, self.time_cursor)
        self.plot.controls.addLayout(row(self.switch, None, self.time_cursor))
        top = row((self.verdict, 1), self.restore)
        side = column(top, self.note, (self.blocks, 1), self._damaged.progress_bar(), margin=6, spacing=3)
        self.side_by_side(side, self.plot, (33, 67))
        self.switch.chosen.connect(self.outdate)
        self.blocks.itemChanged.connect(self._follow_tick)
        workspace.document.replaced.connect(self._forget)

    @property
    def failed(self) -> set[str]:
        return self._failed.setdefault(self.diagram.name, set())

    def toggle(self, names: Iterable[str]) -> None:
        """Junctions and terminals cannot fail, and are passed over."""
        self.failed.symmetric_difference_update(set(names) & set(_hardware(self.diagram)))
        self.outdate()

    def toggle_selection(self) -> None:
        originals = self.diagram.originals()
        self.toggle(originals.get(str(key.name), str(key.name)) for key in self.workspace.selection)

    def restore_all(self) -> None:
        self.failed.clear()
        self.outdate()

    def refresh(self) -> None:
        names, failed = _hardware(self.diagram), self.failed
        failed.intersection_update(names)
        self._list(names, failed)
        self.restore.setEnabled(bool(failed))
        if (query := self.query()) is None:
            self.marks.clear()
            self.verdict.setText("")
        else:
            self._judge(frozenset(failed))
            query = replace(query, measures=(_CURVES[self.switch.index].name,))
            self._intact.ask(_WHAT_IF, query, (), subject=query.measures)
            if failed:
                self._damaged.ask(_WHAT_IF, query, sorted(failed), subject=query.measures)
            else:
                self._damaged.drop()
        self._plot()
        if (intact := self._intact.current) is None or intact.times is None:
            self.time_cursor.withdraw()
        else:
            self.time_cursor.offer(intact.times, intact.time_unit, intact.mission_time)
        self._following.refresh()

    def rest(self) -> None:
        super().rest()
        self._following.marks.clear()

    def _list(self, names: list[str], failed: set[str]) -> None:
        self.blocks.blockSignals(True)
        if names != list(self._items):
            self.blocks.clear()
            self._items = {name: QListWidgetItem(name, self.blocks) for name in names}
            self._ticked = self._items.keys() - failed
        for name in self._ticked ^ failed:
            self._items[name].setCheckState(Qt.CheckState.Checked if name in failed else Qt.CheckState.Unchecked)
        self._ticked = set(failed)
        self.blocks.blockSignals(False)

    def _judge(self, failed: frozenset[str]) -> None:
        """The canvas finds the live routes itself, so the verdict waits for no solver."""
        editor = self.workspace.view
        assert isinstance(editor, DiagramEditor)
        overlay = Overlay(failed=failed, on_click=lambda name: self.toggle([name]))
        self.marks.show(overlay)
        works = editor.key_of(END) in (editor.scene.standing_out() or ())
        verdict = "The system works" if works else "The system has failed"
        self.verdict.setText(verdict)
        set_role(self.verdict, "heading" if works else "error")
        caption = f"What if: {len(failed):,} failed. {verdict}." if failed else _INVITATION
        self.marks.show(replace(overlay, caption=caption))

    def _plot(self) -> None:
        name = _CURVES[self.switch.index].name
        inquiries = [self._intact, self._damaged][: 1 + bool(self.failed)]
        reasons = (each.current.reason_for_missing(name) if each.current else each.refusal for each in inquiries)
        solutions = [each.result for each in inquiries if each.result and name in each.result.answers]
        reason, stale = sentence(next(filter(None, reasons), "")), any(each.is_stale for each in inquiries)
        self.note.setText("" if stale or reason else self._at_mission(solutions, name))
        if reason or not solutions or solutions[0] is not self._intact.result:
            self.plot.show_chart(BLANK, message=reason or SOLVING)
            return
        curves = [named_curve(solutions[0], name, "Intact", "dashed" if self.failed else "line")]
        curves += [named_curve(each, name, f"With {len(self.failed):,} failed") for each in solutions[1:]]
        self.plot.show_chart(replace(curve_chart(solutions[0], name), series=curves), stale=stale)

    def _at_mission(self, solutions: list[Solution], name: str) -> str:
        if not solutions or (mission := solutions[0].mission_time) is None:
            return ""
        answers = [solution.answers[name] for solution in solutions]
        values = " → ".join(figure(answer.at_mission) for answer in answers)
        sign = "≈" if any(answer.about.accuracy == "simulated" for answer in answers) else "="
        return f"{answers[0].measure.symbol}({time_text(mission, self.workspace)}) {sign} {values}"

    def _follow_tick(self, item: QListWidgetItem) -> None:
        self.toggle([list(self._items)[self.blocks.row(item)]])

    def _forget(self) -> None:
        self._failed.clear()
