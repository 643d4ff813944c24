"""Times a job in new processes, so that no cache carries over from one run to the next."""

import multiprocessing
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from benchmarks.figures import Figure, SkippedError, digits

T = TypeVar("T")
# Does what is left out of the time (imports, loading and one warming call), and returns the job.
Preparation = Callable[[], Callable[[], Any]]


class Options(NamedTuple):
    runs: int
    cases: Path | None
    # By CPU time, where that has a meaning, and not by the wall clock.
    cpu: bool


class Timed(NamedTuple):
    seconds: float
    answer: Any


def need(package: str) -> None:
    if find_spec(package) is None:
        raise SkippedError(f"{package} is not installed. It is in the `bench` dependency group.")


def in_new_process(function: Callable[..., T], *arguments: object) -> T:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def _once(prepare: Preparation, cpu: bool) -> Timed:
    job, clock = prepare(), time.process_time if cpu else time.perf_counter
    started = clock()
    answer = job()
    return Timed(clock() - started, answer)


def medians(options: Options, *sides: Preparation) -> list[Timed]:
    """The sides take turns, so that a slow spell of the machine falls on all of them."""
    rounds = [[in_new_process(_once, side, options.cpu) for side in sides] for _ in range(options.runs)]
    return [Timed(statistics.median(run.seconds for run in runs), runs[0].answer) for runs in zip(*rounds, strict=True)]


def against_peer(name: str, ours: Timed, theirs: Timed, peer: str, least: float, tolerance: float) -> Figure:
    """How many times faster RelDesk is, provided that the answers agree to the relative tolerance."""
    difference = float(np.max(np.abs(np.divide(ours.answer, theirs.answer) - 1)))
    detail = f"{digits(ours.seconds)} s; {peer} {digits(theirs.seconds)} s; answers differ by {difference:.0e}"
    return Figure(name, theirs.seconds / ours.seconds, "×", ("≥", least), detail, difference <= tolerance)
