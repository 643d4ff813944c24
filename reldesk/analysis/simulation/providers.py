"""The simulation study's measures. One run serves them all, and is published as it converges."""

import math
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, cast

import numpy as np

from reldesk.analysis.job import Analysis, Found, Job, NotApplicableError, Provider, shared
from reldesk.analysis.measures import Measure, Shape
from reldesk.analysis.measuring import answer_of
from reldesk.analysis.simulation import measures as m
from reldesk.analysis.simulation.results import Results, Setup
from reldesk.analysis.simulation.running import results_so_far, set_up
from reldesk.analysis.simulation.timeline import timeline
from reldesk.analysis.solution import About, Solution
from reldesk.engine.arrays import Floats
from reldesk.engine.errors import EngineError
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.rbd import Block, Diagram
from reldesk.model.studies.simulation import Simulation

# Fewer histories than this say too little of their own spread to stop on.
FEWEST_FOR_PRECISION = 30
_PUBLISH_SECONDS = 0.2
_TRACE_GROWTH = 1.05


class _Run(NamedTuple):
    results: Results
    # The headline estimates, each time that the histories had grown by a few percent.
    trace: list[dict[str, Any]]


@shared
def _setup(job: Job[Simulation]) -> Setup:
    study = job.model
    diagram = cast(Diagram, job.models[study.model])
    try:
        return set_up(job.context, diagram, job.models, float(study.horizon), job.times, int(study.seed))
    except EngineError as error:
        raise RelDeskError(f"Model {quoted(study.name)}, in diagram {quoted(diagram.name)}: {error}") from None


@shared
def _run(job: Job[Simulation]) -> _Run:
    target = None if job.model.precision is None else float(job.model.precision)
    trace: list[dict[str, Any]] = []
    next_publishing, precision = 0.0, math.inf
    # Progress is towards the target or the last history, whichever is nearer. An interval narrows as 1/√n.
    context = replace(
        job.context, progress=lambda done: job.context.progress(max(done, ((target or 0) / precision) ** 2))
    )
    with closing(results_so_far(context, _setup(job), int(job.model.histories))) as stream:
        for results in stream:
            if not trace or results.tally.histories >= _TRACE_GROWTH * trace[-1]["histories"]:
                trace.append(_headlines(results))
            if target is not None and results.tally.histories >= FEWEST_FOR_PRECISION:
                precision = m.precision_of(results.mean_unavailability())
                if precision <= target:
                    break
            if (started := time.monotonic()) >= next_publishing:
                job.context.publish(_partial_solution(job, _Run(results, trace)))
                # The results of a large diagram take a while to gather.
                next_publishing = started + max(_PUBLISH_SECONDS, 10 * (time.monotonic() - started))
    if target is not None and precision > target:
        job.warnings.append(
            f"Model {quoted(job.model.name)}: {m.TARGET_MISSED} in {results.tally.histories:,} histories. Allow more."
        )
    return _Run(results, trace)


def _headlines(results: Results) -> dict[str, Any]:
    return {"histories": results.tally.histories} | {one.name: getattr(results, one.name)() for one in m.HEADLINES}


def _convergence(run: _Run) -> list[dict[str, Any]]:
    earlier = [point for point in run.trace if point["histories"] < run.results.tally.histories]
    return [*earlier, _headlines(run.results)]


_NOT_ESTIMATES: dict[Measure, Callable[[_Run], Any]] = {
    m.HISTORIES: lambda run: run.results.tally.histories,
    m.CONVERGENCE: _convergence,
}


def _found(measure: Measure, job: Job[Simulation], run: _Run) -> Found:
    method = f"discrete-event simulation, {run.results.tally.histories:,} histories, seed {job.model.seed}"
    about = About(method, "exact" if measure is m.HISTORIES else "simulated")
    if measure in _NOT_ESTIMATES:
        return Found(_NOT_ESTIMATES[measure](run), about)
    value = getattr(run.results, measure.name)()
    if measure.shape is Shape.CURVE:
        marks = np.searchsorted(run.results.setup.marks, job.times)
        # Past the horizon nothing is known.
        mean, low, high = (np.append(curve, np.nan)[marks] for curve in value)
        return Found(mean, replace(about, interval=(low, high)))
    return Found(value, replace(about, interval=(value["low"], value["high"])) if measure in m.HEADLINES else about)


def _provide(measure: Measure, job: Job[Simulation]) -> Found:
    return _found(measure, job, _run(job))


def _partial_solution(job: Job[Simulation], run: _Run) -> Solution:
    solution = Solution(job.model.name, job.time_unit, job.curve_times, warnings=list(job.warnings))
    solution.mission_time = None if job.model.mission_time is None else float(job.model.mission_time)
    for measure in m.OF_A_RUN:
        try:
            solution.answers[measure.name] = answer_of(job, measure, _found(measure, job, run))
        except NotApplicableError as reason:
            solution.not_applicable[measure.name] = str(reason)
    return solution


def _timeline(job: Job[Simulation]) -> Found:
    setup = _setup(job)
    # Through the executor, as the first use compiles, and a cancel must not wait for that.
    (value,) = job.context.executor.map(partial(timeline, setup), [0], job.context.progress, threaded=True)
    method = f"the first history of seed {job.model.seed}"
    return Found(value, About(method, "simulated", cut_off=value["end"] < setup.horizon))


def _automatic_times(job: Job[Simulation]) -> Floats:
    nodes = (node for model in job.models.values() if isinstance(model, Diagram) for node in model.nodes)
    periodic = any(isinstance(node, Block) and (node.proof_test or node.preventive) for node in nodes)
    # Round times could all fall just after a test, and hide the downtime. A prime number of steps cannot keep in time.
    return np.linspace(0, float(job.model.horizon), 1 + (997 if periodic else 200))


ANALYSIS = Analysis(
    [
        *(Provider(one, partial(_provide, one), usual=one is not m.CONVERGENCE) for one in m.OF_A_RUN),
        Provider(m.TIMELINE, _timeline, usual=False),
    ],
    _automatic_times,
)
