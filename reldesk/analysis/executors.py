"""Where independent pieces of work run: batches of histories, and the points of a sweep."""

import os
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from itertools import islice
from threading import Event
from typing import Protocol, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
Awaited = TypeVar("Awaited", covariant=True)

# Takes a share from 0 to 1, and raises to cancel.
Watch = Callable[[float], None]
# Takes an item, and a watch for its own progress. For a cluster it must pickle, and give the same when run again.
Work = Callable[[Item, Watch], Result]

_POLL_SECONDS = 0.05
_AHEAD = 4


class Executor(ABC):
    # How many items can run at once.
    width: int

    @abstractmethod
    def map(
        self, work: Work[Item, Result], items: Iterable[Item], watch: Watch, *, threaded: bool = False
    ) -> Generator[Result, None, None]:
        """The results in the order of the items, of which only a few are taken ahead. Closing it stops the rest.

        `watch` is called often, in the caller's thread, with the share done of the item that is awaited.
        `threaded` says that the work is safe in threads. It gains from them if it releases the GIL.
        """

    def within_work(self) -> "Executor":
        """The executor that a piece of work should use for pieces of its own."""
        return self


class Pending(Protocol[Awaited]):
    def result(self, timeout: float) -> Awaited: ...

    def cancel(self) -> object: ...


def in_order(
    submit: Callable[[Item], Pending[Result]], items: Iterable[Item], width: int, waiting: Callable[[], None]
) -> Generator[Result, None, None]:
    rest, pending = iter(items), deque[Pending[Result]]()
    try:
        while True:
            pending.extend(map(submit, islice(rest, _AHEAD * width - len(pending))))
            if not pending:
                return
            waiting()
            try:
                result = pending[0].result(_POLL_SECONDS)
            except TimeoutError:
                continue
            pending.popleft()
            yield result
    finally:
        for future in pending:
            future.cancel()


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


class LocalExecutor(Executor):
    """Threaded work runs in a thread for each core, and other work in the caller's thread."""

    def __init__(self, threads: int | None = None) -> None:
        self.width = threads or usable_cores()

    def map(
        self, work: Work[Item, Result], items: Iterable[Item], watch: Watch, *, threaded: bool = False
    ) -> Generator[Result, None, None]:
        if not threaded:
            for item in items:
                watch(0)
                yield work(item, watch)
            return
        stopped, shares = Event(), deque[list[float]]()
        pool = ThreadPoolExecutor(self.width)

        def submit(item: Item) -> Pending[Result]:
            shares.append(own := [0.0])

            def report(share: float) -> None:
                if stopped.is_set():
                    raise CancelledError
                own[0] = share

            return pool.submit(work, item, report)

        try:
            for result in in_order(submit, items, self.width, lambda: watch(shares[0][0])):
                shares.popleft()
                yield result
        finally:
            stopped.set()
            # A thread may be compiling, which cannot be interrupted and is worth finishing.
            pool.shutdown(wait=False, cancel_futures=True)
