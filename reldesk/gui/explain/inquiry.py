"""A question that a panel puts to the worker, and what has come of it."""

from typing import Generic, TypeVar

from PySide6.QtCore import QObject, Signal

from reldesk.gui.runner import Lane
from reldesk.gui.widgets.progress import RunProgress
from reldesk.gui.workspace import Workspace
from reldesk.model.wording import capitalised

T = TypeVar("T")


def sentence(reason: str | None) -> str:
    return capitalised(reason or "")


class Inquiry(QObject, Generic[T]):
    changed = Signal()

    def __init__(self, workspace: Workspace, parent: QObject, lane: Lane = Lane.DETAIL) -> None:
        super().__init__(parent)
        # The newest result on the present subject. It is stale if it answers an earlier question.
        self.result: T | None = None
        self.is_stale = False
        # Why there is no result.
        self.refusal = ""
        self._workspace = workspace
        self._subject: object = None
        self._asked: object = None
        self._runner = workspace.runner(lane, self)
        self._runner.partial.connect(self._receive)
        self._runner.finished.connect(self._receive)
        self._runner.failed.connect(self._refuse)

    @property
    def current(self) -> T | None:
        return None if self.is_stale else self.result

    def ask(self, task: str, *arguments: object, subject: object = None) -> None:
        """The same question twice is answered once. With another subject, or another view, the old result goes."""
        subject = (self._workspace.view, subject)
        if subject != self._subject:
            self.drop()
        if (task, arguments) != self._asked:
            self._subject, self._asked, self.is_stale, self.refusal = subject, (task, arguments), True, ""
            self._runner.start(task, *arguments)

    def drop(self, refusal: str | None = None) -> None:
        """Forgets the question and its result."""
        self._runner.cancel()
        self._asked, self.result, self.is_stale, self.refusal = None, None, False, sentence(refusal)

    def pause(self) -> None:
        """Gives up a run that nobody is watching. The next `ask` starts it again."""
        if self._runner.busy:
            self.drop()

    def allow_retry(self) -> None:
        if self.refusal:
            self.drop()

    def progress_bar(self) -> RunProgress:
        return RunProgress(self._runner, self._stop)

    def _stop(self) -> None:
        self._runner.cancel()
        self._refuse("Stopped. Analysis ▸ Solve Again takes it up.")

    def _receive(self, result: T) -> None:
        self.result, self.is_stale = result, False
        self.changed.emit()

    def _refuse(self, message: str) -> None:
        self.result, self.is_stale, self.refusal = None, False, sentence(message)
        self.changed.emit()
