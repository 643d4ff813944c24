"""The list of what is wrong with the model in front. A line selects its item."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from reldesk.gui import theme
from reldesk.gui.icons import icon
from reldesk.gui.view import Panel
from reldesk.gui.widgets.layouts import column
from reldesk.gui.workspace import Workspace
from reldesk.model.problems import Problem, summary
from reldesk.model.wording import capitalised

_MOST_LINES = 500


def problems_in_view(workspace: Workspace) -> list[Problem]:
    """The model's own problems, errors first, and then what the solver had to say."""
    if (view := workspace.view) is None:
        return []
    results, solution = view.results, view.results.solution
    problems = sorted(results.problems, key=lambda problem: problem.warning)
    if results.refusal and results.query is not None:
        problems.insert(0, Problem(results.refusal, None, (), ""))
    if solution is not None:
        known = summary(results.problems)
        lines = [line for line in solution.warnings if line not in known]
        lines += [f"Not solved: {reason}" for reason in dict.fromkeys(solution.failed.values())]
        problems += [Problem(line, None, (), "", warning=True) for line in lines]
    return problems


def problem_text(problem: Problem, model_in_view: str) -> str:
    elsewhere = problem.model not in (None, model_in_view)
    text = str(problem) if elsewhere else ": ".join(filter(None, [problem.place, problem.message]))
    return capitalised(text)


class ProblemsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._shown: list[Problem] | None = None
        self.lines = QListWidget()
        self.lines.setFrameShape(QFrame.Shape.NoFrame)
        self.lines.setWordWrap(True)
        self.lines.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.lines.itemClicked.connect(self._reveal)
        self.lines.itemActivated.connect(self._reveal)
        self.setLayout(column(self.lines))
        workspace.problems_changed.connect(self.outdate)
        workspace.results_changed.connect(self.outdate)

    def refresh(self) -> None:
        problems, colours = problems_in_view(self.workspace), theme.current()
        if problems == self._shown or self.workspace.view is None:
            return
        self._shown = problems
        self.lines.clear()
        marks = {True: icon("alert", colours.warning), False: icon("close-circle", colours.error)}
        for problem in problems[:_MOST_LINES]:
            self.lines.addItem(QListWidgetItem(marks[problem.warning], problem_text(problem, self.workspace.view.name)))
        if len(problems) > _MOST_LINES:
            self.lines.addItem(f"… and {len(problems) - _MOST_LINES:,} more.")
        if not problems:
            self.lines.addItem(QListWidgetItem(icon("check-circle", colours.good), "No problems."))

    def _reveal(self, item: QListWidgetItem) -> None:
        if self._shown and self.lines.row(item) < len(self._shown):
            self.workspace.reveal(self._shown[self.lines.row(item)])
