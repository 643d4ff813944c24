"""The measures of a diagram without repair."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from reldesk.analysis import measures
from reldesk.analysis.job import Found, Job, NotSolvableError, Provider, shared
from reldesk.analysis.rbd.assembly import system_of
from reldesk.analysis.rbd.component import Chances, Component, weakest
from reldesk.analysis.solution import About
from reldesk.engine.arrays import Floats
from reldesk.engine.confidence import student_factor
from reldesk.engine.laws.base import quietly
from reldesk.engine.lifetime.life import TOLERANCE, Estimate, Life
from reldesk.model.rbd import Diagram

# Far inside any interval that a simulation has.
_SIMULATED_TOLERANCE = 1e-5


def found_works(chances: Chances) -> Found:
    interval = chances.bounds and (chances.bounds[0].works, chances.bounds[1].works)
    return Found(chances.tails.works, replace(chances.about, interval=interval))


def found_fails(chances: Chances) -> Found:
    interval = chances.bounds and (chances.bounds[1].fails, chances.bounds[0].fails)
    return Found(chances.tails.fails, replace(chances.about, interval=interval))


@shared
def _lives(job: Job[Diagram]) -> dict[Component, Life]:
    return {}


def life_of(job: Job[Diagram], system: Component) -> Life:
    """Kept for the job, as its samples serve all the measures."""
    about = system.life_about
    tolerance = _SIMULATED_TOLERANCE if about.accuracy == "simulated" else about.tolerance or 0.0
    return _lives(job).setdefault(system, Life(system.tails, system.landmarks(), max(tolerance, TOLERANCE)))


@quietly
def _interval(system: Component, value: Any, of: Callable[[Component], Any], least: float) -> tuple[Any, Any]:
    """From the scatter of the same measure over a simulation's batches."""
    batches = system.life_batches()
    if batches is None:
        raise NotSolvableError("a part's life is simulated, and gives no interval for this measure.")
    scatter = np.std([of(batch) for batch in batches], axis=0, ddof=1) / np.sqrt(len(batches))
    half = student_factor(len(batches)) * scatter
    return np.maximum(value - half, least), value + half


def _slope(curve: Callable[[Component, Floats], Floats]) -> Callable[[Job[Diagram]], Found]:
    def compute(job: Job[Diagram]) -> Found:
        system = system_of(job)
        value, about = curve(system, job.times), system.life_about
        if about.accuracy == "simulated":
            about = replace(about, interval=_interval(system, value, lambda batch: curve(batch, job.times), 0.0))
        return Found(value, about)

    return compute


def _figure(method: str, of: Callable[[Life], Estimate], least: float = 0.0) -> Callable[[Job[Diagram]], Found]:
    def compute(job: Job[Diagram]) -> Found:
        system = system_of(job)
        value, tolerance = of(life_of(job, system))
        own = About(method, "numerical", tolerance) if tolerance else About(method)
        about = weakest(method, [own, system.life_about])
        if about.accuracy == "simulated":
            interval = _interval(system, value, lambda batch: of(life_of(job, batch)).value, least)
            about = replace(about, interval=interval if np.isfinite(value) else (value, value))
        return Found(value, about)

    return compute


def _b10(life: Life) -> Estimate:
    time, ever_fails = life.quantile(0.1), life.scan[1].fails[-1]
    if time == np.inf and ever_fails > 0.1:
        raise NotSolvableError("it is past 1e305 time units. Check the rates, or use a longer time unit.")
    return Estimate(time, TOLERANCE if 0 < time < np.inf else 0.0)


def _block_reliability(job: Job[Diagram]) -> Found:
    system, times = system_of(job), job.times
    found = {part: part.reliability(times) for part in system.parts.others}
    about = weakest("each block's own law", [chances.about for chances in found.values()])
    works = system.parts.tails(times, lambda part: found[part].tails).works
    curves = dict(zip(system.names, works, strict=True))
    if about.accuracy == "simulated":
        bounded = [
            (system.names[row], found[part].bounds) for part, rows in system.parts.others.items() for row in rows
        ]
        low, high = (curves | {name: pair[side].works for name, pair in bounded if pair} for side in (0, 1))
        about = replace(about, interval=(low, high))
    return Found(curves, about)


_INTEGRAL = "adaptive integration of the reliability"

PROVIDERS: list[Provider[Diagram]] = [
    Provider(measures.RELIABILITY, lambda job: found_works(system_of(job).reliability(job.times))),
    Provider(measures.UNRELIABILITY, lambda job: found_fails(system_of(job).reliability(job.times))),
    Provider(measures.DENSITY, _slope(lambda system, times: system.density(times))),
    Provider(measures.HAZARD, _slope(lambda system, times: system.hazards(times)[0])),
    Provider(measures.MTTF, _figure(_INTEGRAL, Life.mean)),
    Provider(measures.B10_LIFE, _figure("search along the reliability", _b10)),
    Provider(measures.LIFE_SD, _figure(_INTEGRAL, Life.standard_deviation)),
    Provider(measures.LIFE_SKEWNESS, _figure(_INTEGRAL, Life.skewness, least=-np.inf)),
    Provider(measures.LIFE_KURTOSIS, _figure(_INTEGRAL, Life.kurtosis)),
    Provider(measures.BLOCK_RELIABILITY, _block_reliability, usual=False),
]
