"""What a running computation has from whoever started it."""

import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from reldesk.analysis.executors import Executor, LocalExecutor

T = TypeVar("T")


class Cache:
    """Costly results that outlive one job, such as compiled structures. An entry goes when it lies unused."""

    _ROUNDS_KEPT = 3

    def __init__(self) -> None:
        self._entries: dict[Hashable, tuple[Any, int]] = {}
        self._round = 0

    def get(self, key: Hashable, build: Callable[[], T]) -> T:
        """The value for the key, which must hold all that the value depends on."""
        entry = self._entries.get(key)
        value: T = build() if entry is None else entry[0]
        self._entries[key] = (value, self._round)
        return value

    def __reduce__(self) -> tuple[type["Cache"], tuple[()]]:
        """Another process gets an empty one."""
        return Cache, ()

    def end_round(self) -> None:
        self._round += 1
        oldest = self._round - self._ROUNDS_KEPT
        self._entries = {key: entry for key, entry in self._entries.items() if entry[1] >= oldest}


def _ignore(_: object) -> None:
    pass


@dataclass
class Context:
    # Long loops call this with the share done, from 0 to 1. It raises to cancel the work.
    progress: Callable[[float], None] = _ignore
    # Hands over a partial result.
    publish: Callable[[object], None] = _ignore
    cache: Cache = field(default_factory=Cache)
    executor: Executor = field(default_factory=LocalExecutor)

    def silent(self) -> "Context":
        """For a step whose partial results are not those of the task."""
        return replace(self, publish=_ignore)

    def between(self, start: float, end: float) -> "Context":
        """For a step that is this stretch of the task's progress."""
        return replace(self, progress=lambda share: self.progress(start + (end - start) * share))

    def progress_within(self, seconds: float, error: Exception) -> Callable[[float], None]:
        """Its progress, for optional work: once the time is up, that raises the error."""
        deadline = time.monotonic() + seconds

        def progress(share: float) -> None:
            self.progress(share)
            if time.monotonic() > deadline:
                raise error.with_traceback(None)

        return progress
