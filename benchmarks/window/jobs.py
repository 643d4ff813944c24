"""The window's figures and their targets."""

import contextlib
import statistics
import time
from collections.abc import Iterator
from functools import partial

import numpy as np
import psutil

from benchmarks import diagrams
from benchmarks.figures import Figure, digits
from benchmarks.timing import Options
from benchmarks.window.launching import play
from reldesk.model.kinds import Model
from reldesk.model.layout import placed
from reldesk.model.markov import MarkovModel, State, Transition
from reldesk.model.project import Project
from reldesk.model.studies.examples import pipeline
from reldesk.model.studies.simulation import Simulation
from reldesk.model.values import replace

_MEMORY_EDITS = 2000
# Room for the undo history, and for the allocator's slack.
_FLAT_MB = 20
_ENDING_SECONDS = 1


def _plant(blocks: int) -> Project:
    return Project(models=(placed(replace(diagrams.plant(blocks), mission_time=1000)),))


def start(options: Options) -> Iterator[Figure]:
    bare = [play(options, "editing:start", uncompiled=True) for _ in range(options.runs)]
    runs = [play(options, "editing:start", _plant(50), uncompiled=True) for _ in range(options.runs)]
    for name, seconds, most in (
        ("First window", [run["window"] for run in bare], 1.5),
        ("First window, with a file of 50 blocks", [run["window"] for run in runs], 1.5),
        ("First curves, with nothing compiled", [run["curves"] for run in runs], 3),
    ):
        yield Figure(name, statistics.median(seconds), "s", ("≤", most))


def edits(blocks: int, number: int, most: float, options: Options) -> Iterator[Figure]:
    for page in ("Reliability", "Availability"):
        first, *seconds = play(options, "editing:latencies", _plant(blocks), page=page, edits=number)
        waits = 1000 * np.array(seconds)
        name = f"Edit to {page.lower()} curve, {blocks:,} blocks, 95th percentile"
        detail = f"{number} edits; median {digits(np.median(waits))} ms, longest {digits(waits.max())} ms"
        detail += f"; the first curve came {first:.1f} s after the launch"
        yield Figure(name, np.percentile(waits, 95), "ms", ("≤", most), detail)


def large(options: Options) -> Iterator[Figure]:
    found = play(options, "large:tour", given=Project(models=(replace(diagrams.plant(2000), mission_time=1000),)))
    stalls = found["stalls"]
    yield Figure("2,000 blocks: open and lay out, to first curves", found["opening"], "s", ("≤", 3))
    yield Figure("2,000 blocks: longest stall in opening", 1000 * stalls.pop("opening"), "ms", ("≤", 100))
    for gesture, rates in found["rates"].items():
        detail = f"the slowest of {len(rates)} zooms; the quickest is {digits(max(rates))}"
        yield Figure(f"2,000 blocks: {gesture}", min(rates), "frames/s", ("≥", 30), detail)
    simulating = {doing: stalls.pop(doing) for doing in list(stalls) if "simulat" in doing}
    for name, part in (("longest stall in editing", stalls), ("longest stall in a simulation", simulating)):
        worst = sorted(filter(None, part), key=part.get, reverse=True)[:4]
        detail = "; ".join(f"{doing} {digits(1000 * part[doing])}" for doing in worst)
        yield Figure(f"2,000 blocks: {name}", 1000 * part[worst[0]], "ms", ("≤", 100), detail)


def _queue(states: int) -> MarkovModel:
    """Its transient takes long, as it drifts to the far end."""
    ids = list(map(str, range(states)))
    moves = [(at + by, rate, at) for at in range(states) for by, rate in ((1, 1.0), (-1, 0.5)) if 0 <= at + by < states]
    return MarkovModel(
        name="",
        times=tuple(np.linspace(0, 4 * states, 200).tolist()),
        states=tuple(State(id=name, up=name != ids[-1], initial=int(name == "0")) for name in ids),
        transitions=tuple(Transition(source=ids[at], target=ids[to], rate=rate) for to, rate, at in moves),
    )


def _endless_simulation() -> Simulation:
    return Simulation(name="Run", model=diagrams.NAME, horizon=1e5, histories=10**9)


def cancel(options: Options) -> Iterator[Figure]:
    jobs: dict[str, tuple[Model, str]] = {
        "a 12x12 grid": (diagrams.grid(12), "reliability"),
        "importance": (diagrams.grid(8), "fussell_vesely"),
        "availability": (diagrams.plant(4000), "availability"),
        "a chain": (_queue(20_000), "unreliability"),
        "a design study": (replace(pipeline(""), n=1000), "recommendation"),
        "a simulation, while it compiles": (_endless_simulation(), "mean_availability"),
    }
    small = _plant(10)
    given = Project(models=(*small.models, *(replace(model, name=name) for name, (model, _) in jobs.items())))
    measures = {name: measure for name, (_, measure) in jobs.items()}
    seconds = play(options, "stopping:cancel", small, given=given, uncompiled=True, measures=measures)
    running = replace(given, models=(*small.models, replace(_endless_simulation(), name="a simulation")))
    seconds |= play(options, "stopping:cancel", small, given=running, measures={"a simulation": "mean_availability"})
    detail = "; ".join(f"{name} {digits(1000 * wait)}" for name, wait in seconds.items())
    yield Figure("Cancel, to the next job's answer", 1000 * max(seconds.values()), "ms", ("≤", 500), detail)


def memory(options: Options) -> Iterator[Figure]:
    for part, held in play(options, "editing:memory", _plant(50), edits=_MEMORY_EDITS).items():
        before, after = (size / 2**20 for size in held)
        name, detail = f"Memory gained over {_MEMORY_EDITS:,} edits: {part}", f"{before:.0f} MB to {after:.0f} MB"
        yield Figure(name, after - before, "MB", ("≤", _FLAT_MB), detail)


def _is_alive(process_id: int) -> bool:
    with contextlib.suppress(psutil.NoSuchProcess):
        return psutil.Process(process_id).status() != psutil.STATUS_ZOMBIE
    return False


def ending(options: Options) -> Iterator[Figure]:
    project = Project(models=(_endless_simulation(), *_plant(50).models))
    for how, kill in (("closing", False), ("a kill", True)):
        others = play(options, "stopping:end", project, kill=kill)
        time.sleep(_ENDING_SECONDS)
        name = f"Processes left {_ENDING_SECONDS} s after {how}"
        yield Figure(name, sum(map(_is_alive, others)), "", ("≤", 0), f"of {len(others)}, during a simulation")


JOBS = {
    "start": start,
    "edit-50": partial(edits, 50, 80, 100),
    "edit-1000": partial(edits, 1000, 40, 500),
    "large": large,
    "cancel": cancel,
    "memory": memory,
    "ending": ending,
}
