"""Has the values on the canvas follow a plot's time cursor."""

from PySide6.QtCore import QObject

from reldesk.analysis import measures
from reldesk.formats.figures import figure
from reldesk.gui.canvas.editor import CanvasEditor
from reldesk.gui.canvas.overlay import Overlay
from reldesk.gui.explain.marks import Marks
from reldesk.gui.plots.cursor import TimeCursor
from reldesk.gui.workspace import Workspace

_LETTERS = {measures.BLOCK_RELIABILITY.name: "R", measures.STATE_PROBABILITIES.name: "P"}


class Following(QObject):
    def __init__(self, workspace: Workspace, cursor: TimeCursor) -> None:
        super().__init__(cursor)
        self._workspace, self._cursor = workspace, cursor
        self.marks = Marks(workspace)
        cursor.moved.connect(self.refresh)

    def refresh(self) -> None:
        self.marks.show(self._overlay())

    def _overlay(self) -> Overlay | None:
        editor, time = self._workspace.view, self._cursor.time
        if time is None or not isinstance(editor, CanvasEditor):
            return None
        name = editor.scene.value_measure
        solution = editor.results.solution_with(name)
        if solution is None or solution.times is None or editor.results.is_stale(name):
            return None
        answer, place = solution.answers[name], int(abs(solution.times - time).argmin())
        values = editor.scene.node_values({node: float(curve[place]) for node, curve in answer.value.items()})
        caption = f"{answer.measure.label} at {figure(float(solution.times[place]), 6)} {solution.time_unit}"
        return Overlay(values=values, value_label=_LETTERS[name], caption=caption)
