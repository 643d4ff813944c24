"""The layout that studies share: inputs at the left; the recommendation over tabs of results at the right."""

from typing import ClassVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QSplitter, QWidget

from reldesk.analysis.solution import Answer
from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Stack
from reldesk.gui.forms.sections import Fold
from reldesk.gui.forms.simple import ParagraphEditor
from reldesk.gui.kinds import PROBLEMS, SWEEP, Pages
from reldesk.gui.results.pages import PageTabs
from reldesk.gui.results.problems import problem_text, problems_in_view
from reldesk.gui.runner import Lane
from reldesk.gui.view import ModelView
from reldesk.gui.widgets.layouts import column, row, scrolled
from reldesk.gui.widgets.progress import RunProgress
from reldesk.gui.widgets.text import Label, set_role
from reldesk.gui.workspace import Workspace


class StudyView(ModelView):
    """A subclass adds its editors to `inputs` and its pages to `tabs` in `build`, and draws in `show_results`."""

    lane: ClassVar[Lane] = Lane.STUDY
    inputs_width: ClassVar[int] = 330
    stop_text: ClassVar[str] = "Cancel"
    last_pages: ClassVar[Pages] = (SWEEP, PROBLEMS)

    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__(workspace, name)
        self.binding = Binding(workspace, name)
        self.inputs = Stack(self.binding)
        self.tabs = PageTabs(workspace)
        self.sentence = Label(wrap=True)
        self.sentence.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._banner = QFrame()
        self._banner.setProperty("role", "info")
        progress = RunProgress(self.results.runner, self.results.stop, self.stop_text)
        self._banner.setLayout(row((self.sentence, 1), progress, margin=10))
        # A subclass may put a row of figures here.
        self.above_tabs = column(self._banner, margin=8)
        self.build()
        self.inputs.add(Fold(self.binding.at("notes"), "Notes", ParagraphEditor, lambda: bool(self._notes())))
        self.tabs.add_panels(self.last_pages)
        self._lay_out()
        # The first results come before this view is known to be in front, so the call waits its turn.
        self._showing = QTimer(self, singleShot=True, interval=0)
        self._showing.timeout.connect(self._show)
        self.results.changed.connect(self._showing.start)
        self.results.problems_changed.connect(self.inputs.refresh)
        self.results.query_changed.connect(self._showing.start)

    def build(self) -> None:
        raise NotImplementedError

    def show_results(self) -> None:
        """Called while in front, whenever `results` changes. Draw dimmed what `results.is_stale`."""
        raise NotImplementedError

    def recommendation(self) -> str:
        answer = self.results.answer("recommendation")
        return str(answer.value) if answer else ""

    def current_answer(self, measure: str) -> Answer | None:
        """The answer, if it is for the model as it stands."""
        return self.results.solution.answers.get(measure) if self.results.solution else None

    def refresh(self) -> None:
        self.inputs.refresh()
        self._showing.start()

    def _notes(self) -> str:
        return self.workspace.project.model(self.name).notes

    def _lay_out(self) -> None:
        stretches = any(self.inputs.lines.stretch(at) for at in range(self.inputs.lines.count()))
        # From the outside in, because a widget is styled anew, with all that it holds, at each change of parent.
        splitter, left, right = QSplitter(childrenCollapsible=False), QWidget(), QWidget()
        self.setLayout(column(splitter))
        splitter.addWidget(scrolled(left))
        splitter.addWidget(right)
        left.setLayout(column(self.inputs, *([] if stretches else [None]), margin=10))
        right.setLayout(column(self.above_tabs, (self.tabs, 1), spacing=0))
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([self.inputs_width, 1120 - self.inputs_width])

    def _show(self) -> None:
        if self.workspace.view is not self or not self.results.has_followed:
            return
        errors = [problem for problem in problems_in_view(self.workspace) if not problem.warning]
        is_stale = self.results.is_stale("recommendation") and self.results.answer("recommendation") is not None
        sentence = "" if is_stale else self.recommendation()
        reason = self.results.reason_for_missing("recommendation") or "Solving…"
        self.sentence.setText(problem_text(errors[0], self.name) if errors else sentence or reason)
        is_refused = self.results.solution is not None and "recommendation" in self.results.solution.failed
        set_role(self._banner, "error" if errors or is_refused else "info")
        self.show_results()
