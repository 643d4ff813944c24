"""The worker processes, in lanes, so that a long job never holds up a short one."""

import itertools
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum

from reldesk.worker.messages import Cancel, News, Reply, Request, pack
from reldesk.worker.process import WorkerProcess

# A job that has not answered a cancel by then is killed.
GRACE_SECONDS = 0.35
DIED_TWICE = "The solver stopped unexpectedly on this job, twice. It may have run out of memory."


class Lane(Enum):
    """The value is how many jobs run at once."""

    LIVE = 1  # the curves of the diagram being edited
    DETAIL = 2  # what a panel or the inspector shows
    STUDY = 3  # runs that may take minutes


@dataclass(eq=False)
class _Job:
    request: Request
    lane: Lane
    client: int | None
    started: bool = False
    cancelled: bool = False
    retried: bool = False


@dataclass(eq=False)
class _Seat:
    lane: Lane
    job: _Job | None = None
    # Those whose last job ran here, and may have left something in the cache.
    clients: deque[int] = field(default_factory=lambda: deque(maxlen=16))


class Pool:
    """Safe to call from any thread. Set the two callbacks before submitting; they run on background threads."""

    def __init__(self) -> None:
        self.on_reply: Callable[[Reply], None] = lambda reply: None
        self.on_restart: Callable[[], None] = lambda: None
        self._lock = threading.RLock()
        self._ids = itertools.count()
        self._waiting: list[_Job] = []
        self._closed = False
        self._spare: WorkerProcess | None = None
        self._seats: dict[WorkerProcess, _Seat] = {}
        with self._lock:
            self._seats[self._spawn()] = _Seat(Lane.LIVE)

    def submit(self, lane: Lane, task: str, *arguments: object, client: int | None = None) -> int:
        """Queues a task, and returns the id that its replies carry. A client keeps to one process where it can."""
        job = _Job(Request(next(self._ids), task, pack(arguments)), lane, client)
        with self._lock:
            self._waiting.append(job)
            self._dispatch()
        return job.request.id

    def cancel(self, request_id: int) -> None:
        with self._lock:
            self._waiting = [job for job in self._waiting if job.request.id != request_id]
            for process, seat in self._seats.items():
                if seat.job and seat.job.request.id == request_id and not seat.job.cancelled:
                    seat.job.cancelled = True
                    process.send(Cancel(request_id))
                    if seat.job.started:
                        self._kill_later(process, seat.job)

    def process_ids(self, lane: Lane) -> list[int | None]:
        with self._lock:
            return [process.pid for process, seat in self._seats.items() if seat.lane is lane]

    def close(self) -> None:
        with self._lock:
            self._closed = True
            processes = [*self._seats, *filter(None, [self._spare])]
            self._seats, self._spare = {}, None
        for process in processes:
            process.kill()
        for process in processes:
            process.wait()

    def _spawn(self) -> WorkerProcess:
        return WorkerProcess(self._replied, self._ended)

    def _dispatch(self) -> None:
        for job in list(self._waiting):
            if not self._closed and (process := self._free_process(job)):
                self._waiting.remove(job)
                self._seats[process].job = job
                self._note_client(process, job.client)
                process.send(job.request)

    def _note_client(self, process: WorkerProcess, client: int | None) -> None:
        if client is not None:
            for seat in self._seats.values():
                if client in seat.clients:
                    seat.clients.remove(client)
            self._seats[process].clients.append(client)

    def _free_process(self, waiting: _Job) -> WorkerProcess | None:
        lane = waiting.lane
        jobs = {process: seat.job for process, seat in self._seats.items() if seat.lane is lane}
        for process, job in jobs.items():
            if waiting.client in self._seats[process].clients and (job is None or job.cancelled):
                return None if job else process
        if idle := [process for process, job in jobs.items() if job is None]:
            return idle[0]
        # One that is giving up its job will be free soon, and has the cache that the next job wants.
        if len(jobs) >= lane.value or any(job and job.cancelled for job in jobs.values()):
            return None
        return self._seat_another(lane)

    def _seat_another(self, lane: Lane) -> WorkerProcess:
        process, self._spare = self._spare or self._spawn(), None
        self._seats[process] = _Seat(lane)
        if lane is Lane.STUDY:
            process.yield_to_others()
        return process

    def _kill_later(self, process: WorkerProcess, job: _Job) -> None:
        def kill_if_deaf() -> None:
            with self._lock:
                if process in self._seats and self._seats[process].job is job:
                    del self._seats[process]
                    process.kill()
                    self._dispatch()

        timer = threading.Timer(GRACE_SECONDS, kill_if_deaf)
        timer.daemon = True
        timer.start()

    def _replied(self, process: WorkerProcess, reply: Reply) -> None:
        with self._lock:
            seat = self._seats.get(process)
            if seat is None or (job := seat.job) is None:
                return
            if reply.news is News.STARTED:
                job.started = True
                if job.cancelled:
                    self._kill_later(process, job)
            if not job.cancelled:
                self.on_reply(reply)
            if reply.news.is_last:
                seat.job = None
                self._dispatch()
                # Started only now, so that it does not slow the first result.
                self._spare = self._spare or self._spawn()

    def _ended(self, process: WorkerProcess) -> None:
        with self._lock:
            if process is self._spare:
                self._spare = None
            if (seat := self._seats.pop(process, None)) is None:
                return
            self.on_restart()
            if (job := seat.job) and not job.cancelled:
                if job.retried:
                    self.on_reply(Reply(job.request.id, News.REFUSED, DIED_TWICE))
                else:
                    self._waiting.insert(0, _Job(job.request, job.lane, job.client, retried=True))
            if self._spare:
                self._seat_another(seat.lane)
            self._dispatch()
