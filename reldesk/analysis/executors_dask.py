"""Runs work on a Dask cluster. Dask runs a lost worker's items again elsewhere, and their results are the same."""

import logging
import pickle
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from importlib import metadata
from threading import Event
from typing import TYPE_CHECKING, Generic, cast

from reldesk.analysis.executors import Executor, Item, LocalExecutor, Pending, Result, Watch, Work, in_order
from reldesk.model.errors import RelDeskError, quoted
from reldesk.version import VERSION

if TYPE_CHECKING:
    from distributed import Client, Future

PATIENCE_SECONDS = 10.0
_NEEDS_DASK = (
    "A scheduler needs Dask, which comes with the extra reldesk[cluster] and not with the standalone program. "
    'In a copy of the source, run: pip install ".[cluster]"'
)


class DaskExecutor(Executor):
    def __init__(self, client: "Client") -> None:
        self._client = client
        self.width = max(1, sum(client.nthreads().values()))

    def map(
        self, work: Work[Item, Result], items: Iterable[Item], watch: Watch, *, threaded: bool = False
    ) -> Generator[Result, None, None]:
        def submit(item: Item) -> Pending[Result]:
            with _in_words():
                # As bytes, Dask does not search it for tasks of its own.
                return _Remote(self._client.submit(_run, shared, pickle.dumps(item), pure=False))

        with _in_words():
            # Sent once, as a task: scattered data would be lost with its worker.
            shared = self._client.submit(pickle.loads, pickle.dumps(work), pure=False)
        yield from in_order(submit, items, self.width, lambda: watch(0))

    def within_work(self) -> Executor:
        return LocalExecutor(1)


class _Remote(Generic[Result]):
    def __init__(self, future: "Future") -> None:
        self._future = future
        self._done = done = Event()
        future.add_done_callback(lambda _: done.set())

    def result(self, timeout: float) -> Result:
        # Not Dask's own timeout, which breaks if it falls while the result is on its way.
        if not self._done.wait(timeout) and not self._future.done():
            raise TimeoutError
        with _in_words():
            return cast(Result, self._future.result())

    def cancel(self) -> None:
        # With the scheduler gone there is nothing left to cancel.
        with suppress(RelDeskError), _in_words():
            self._future.cancel()


@contextmanager
def _in_words() -> Iterator[None]:
    from distributed import KilledWorker
    from distributed.client import ClosedClientError

    try:
        yield
    except KilledWorker:
        raise RelDeskError("The cluster's workers keep dying on this work. See their logs.") from None
    except (CancelledError, ClosedClientError, OSError):
        raise RelDeskError("The Dask scheduler was lost, or cancelled the work. Start the run again.") from None


def _run(work: Work[Item, Result], item: bytes) -> Result:
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def stop_if_unwanted(_: float) -> None:
        if task.state == "cancelled":
            raise RelDeskError("The work is no longer wanted.")

    return work(pickle.loads(item), stop_if_unwanted)


@contextmanager
def cluster_at(address: str, patience: float = PATIENCE_SECONDS) -> Iterator[Executor]:
    """Raises RelDeskError unless a scheduler answers there, with workers that have this version of RelDesk."""
    try:
        from distributed import Client
    except ImportError:
        raise RelDeskError(_NEEDS_DASK) from None
    logging.getLogger("distributed.client").setLevel(logging.ERROR)
    where = f"Dask scheduler at {quoted(address)}"
    try:
        # Without an address, Dask would start a cluster of its own.
        if not address.strip():
            raise ValueError(address)
        client = Client(address, timeout=patience, set_as_default=False)
    except (OSError, ValueError, ImportError):
        raise RelDeskError(f"No {where} answers. Start one, and give its address as tcp://HOST:PORT.") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=patience)
        except TimeoutError:
            raise RelDeskError(f"The {where} has no workers. Start some with: dask worker ADDRESS") from None
        for worker, version in client.run(metadata.version, "reldesk", on_error="return").items():
            if version != VERSION:
                raise RelDeskError(f"The worker {worker} does not have RelDesk {VERSION}. Install it there.")
        yield DaskExecutor(client)
