"""Keeps one model's problems and results in step with the project."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from reldesk.analysis.query import Query
from reldesk.analysis.solution import Answer, Solution
from reldesk.gui.runner import Lane, Runner, Workers
from reldesk.model import values
from reldesk.model.essence import essence
from reldesk.model.kinds import Model
from reldesk.model.problems import Problem, check_model
from reldesk.model.project import Project, with_model
from reldesk.model.wording import capitalised

SOLVE = "reldesk.analysis.solve:solve_each"
# Results that come sooner than this replace the old ones without a flicker.
DIMMING_DELAY_MS = 150
_REDRAW_MS = 40
_SMOOTH_POINTS = 200


def _smooth(model: Model) -> tuple[float, ...] | None:
    """A few given times make no curve, so others are put between them."""
    times = [float(time) for time in model.times or ()]
    if not 0 < len(times) < _SMOOTH_POINTS // 2:
        return None
    return tuple(sorted({*times, *(max(times) * (step / _SMOOTH_POINTS) for step in range(_SMOOTH_POINTS))}))


def _is_same_curve(one: Answer, other: Answer) -> bool:
    plain = all(isinstance(each.value, np.ndarray) and each.about.interval is None for each in (one, other))
    numbers = ((one.value, other.value), (one.at_mission, other.at_mission))
    return plain and one.about == other.about and all(np.array_equal(*pair) for pair in numbers)


class LiveResults(QObject):
    # The answers, or whether they are out of date, have changed.
    changed = Signal()
    problems_changed = Signal()
    # The question is another now: whatever else was computed from `query` is out of date.
    query_changed = Signal()

    def __init__(self, workers: Workers, lane: Lane, name: str, parent: QObject) -> None:
        super().__init__(parent)
        self.name = name
        # None asks for the usual ones.
        self.measures: tuple[str, ...] | None = None
        # A task of (Context, Query) that publishes and returns a Solution.
        self.task = SOLVE
        # What is being answered; None while the model has an error.
        self.query: Query | None = None
        self.problems: list[Problem] = []
        # The values of those parameters that have one.
        self.parameters: dict[str, float] = {}
        # What has arrived so far for the present query.
        self.solution: Solution | None = None
        # Why the whole model has no results.
        self.refusal: str | None = None
        self.runner = Runner(workers, lane, self)
        self.runner.partial.connect(self._receive_partial)
        self.runner.finished.connect(self._receive)
        self.runner.failed.connect(self._refuse)
        # False for a moment, while a large model's new view waits for its turn.
        self.has_followed = False
        self._followed: Project | None = None
        self._is_watched = True
        self._latest: dict[str, Solution] = {}
        self._dimming = self._timer()
        self._redrawing = self._timer()

    def follow(self, project: Project) -> None:
        """Solves again if the project has changed in a way that matters."""
        followed = essence(project, self.name)
        # The sweep has its own panel, and its own run.
        followed = with_model(followed, values.replace(followed.model(self.name), sweep=None))
        if followed == self._followed:
            return
        self._followed = followed
        # The whole project, so that a misspelt model's name can be matched with the others.
        checked = check_model(with_model(project, followed.model(self.name)), self.name)
        self.problems, self.parameters = checked.problems, checked.parameters
        self.query = None if checked.errors else Query(followed, self.name, times=_smooth(checked.models[self.name]))
        self._start()
        self.problems_changed.emit()
        self.query_changed.emit()

    def follow_like(self, leader: "LiveResults") -> None:
        """Answers the same query as another, without checking the model a second time."""
        if self._followed is not leader._followed or self.query is not leader.query:
            self._followed, self.problems, self.query = leader._followed, leader.problems, leader.query
            self._start()

    def restart(self) -> None:
        """Solves again, and has the panels take up what was stopped."""
        self._start()
        self.query_changed.emit()

    def _start(self) -> None:
        # Only answers that were in sight and current until now may stay undimmed for a moment.
        may_linger = self._is_watched and all(solution is self.solution for solution in self._latest.values())
        self._is_watched = self.has_followed = True
        self.solution = None
        self.refusal = next((str(problem) for problem in self.problems if not problem.warning), None)
        if self.query is None:
            self.runner.cancel()
            self._dimming.stop()
            self.changed.emit()
        else:
            self.runner.start(self.task, replace(self.query, measures=self.measures))
            timer, delay = (self._dimming, DIMMING_DELAY_MS) if may_linger else (self._redrawing, _REDRAW_MS)
            if not timer.isActive():
                timer.start(delay)

    def stop(self) -> None:
        """Cancels the run, and keeps what has arrived."""
        self.runner.cancel()
        self._dimming.stop()
        self.changed.emit()

    def pause(self) -> None:
        """Gives up a run that nobody is watching. The next `follow` starts it again."""
        self._is_watched = False
        if self.runner.busy:
            self.runner.cancel()
            self._followed = None

    def answer(self, measure: str) -> Answer | None:
        """The newest answer, which may be out of date."""
        solution = self.solution_with(measure)
        return None if solution is None else solution.answers[measure]

    def solution_with(self, measure: str) -> Solution | None:
        """The solution that `answer` is from, which has its times."""
        return self._latest.get(measure)

    @property
    def is_slow(self) -> bool:
        """Whether the user is being kept waiting."""
        return self.runner.busy and not self._dimming.isActive()

    def is_stale(self, measure: str) -> bool:
        """Whether the answer should be dimmed, because it is for an older project."""
        return self._latest.get(measure) is not self.solution and not self._dimming.isActive()

    def reason_for_missing(self, measure: str) -> str | None:
        """Why there is no present answer; None if there is one, or one is on its way."""
        if self.solution and measure in self.solution.answers:
            return None
        reason = self.refusal or (self.solution.reason_for_missing(measure) if self.solution else None)
        if reason:
            return capitalised(reason)
        return None if self.runner.busy or not self.has_followed else "Stopped."

    def _timer(self) -> QTimer:
        timer = QTimer(self, singleShot=True)
        timer.timeout.connect(self.changed)
        return timer

    def _keep(self, solution: Solution) -> None:
        # A curve comes again with each later answer of a run, and is not to be drawn again.
        for name, old in self.solution.answers.items() if self.solution else ():
            if name in solution.answers and _is_same_curve(old, solution.answers[name]):
                solution.answers[name] = old
        self.solution = solution
        self._latest.update(dict.fromkeys(solution.answers, solution))
        for name in (*solution.not_applicable, *solution.failed):
            self._latest.pop(name, None)

    def _receive_partial(self, solution: object) -> None:
        if isinstance(solution, Solution):
            is_first = self.solution is None
            self._keep(solution)
            if is_first or not self._redrawing.isActive():
                self._redrawing.start(0 if is_first else _REDRAW_MS)

    def _receive(self, solution: Solution) -> None:
        self._latest.clear()
        self._keep(solution)
        self._redrawing.stop()
        self.stop()

    def _refuse(self, message: str) -> None:
        self.refusal, self.solution = message, None
        self.stop()
