"""Computes the measures of one model at one set of parameters."""

from dataclasses import replace
from typing import Any

import numpy as np

from reldesk.analysis.context import Context
from reldesk.analysis.job import Analysis, Found, Job, NotApplicableError, NotSolvableError, Provider
from reldesk.analysis.kinds import analysis_of
from reldesk.analysis.measures import Measure, Shape
from reldesk.analysis.query import Query
from reldesk.analysis.solution import Answer, Solution
from reldesk.engine.arrays import Floats
from reldesk.engine.errors import EngineError
from reldesk.model import values
from reldesk.model.errors import RelDeskError, quoted, suggestion
from reldesk.model.problems import check_model, summary
from reldesk.model.project import with_model


def open_job(context: Context, query: Query) -> Job[Any]:
    """Checks and evaluates the query's model. Raises RelDeskError if it has an error."""
    project = query.project
    if query.times is not None:
        project = with_model(project, values.replace(project.model(query.model), times=query.times))
    checked = check_model(project, query.model, query.parameters)
    checked.refuse_errors()
    job = Job(checked, query.model, project.time_unit, context, _curve_times)
    job.warnings += summary(checked.problems)
    return job


def _curve_times(job: Job[Any]) -> Floats:
    if job.model.times is not None:
        return np.array(job.model.times, dtype=np.float64)
    choose = analysis_of(job.model).automatic_times
    if choose is None:
        raise NotApplicableError("this kind of model has no curves over time.")
    return choose(job)


def measure(job: Job[Any], names: tuple[str, ...] | None) -> Solution:
    """Computes the named measures in order, or the usual ones, and publishes the solution as it grows."""
    mission = job.model.mission_time
    solution = Solution(job.model.name, job.time_unit, mission_time=None if mission is None else float(mission))
    solution.warnings = job.warnings
    for provider in providers_for(job, names):
        name = provider.measure.name
        try:
            solution.answers[name] = answer_of(job, provider.measure, provider.compute(job))
            if provider.measure.shape in (Shape.CURVE, Shape.CURVES):
                solution.times = job.curve_times
        except NotApplicableError as reason:
            solution.not_applicable[name] = str(reason)
        except (NotSolvableError, EngineError) as reason:
            solution.failed[name] = str(reason)
        except MemoryError:
            solution.failed[name] = "there is not enough memory for it."
        job.context.publish(solution)
    return solution


def providers_for(job: Job[Any], names: tuple[str, ...] | None) -> list[Provider[Any]]:
    analysis: Analysis[Any] = analysis_of(job.model)
    if names is None:
        return [provider for provider in analysis.providers if provider.is_usual(job)]
    offered = {provider.measure.name: provider for provider in analysis.providers}
    for name in names:
        if name not in offered:
            raise RelDeskError(
                f"Model {quoted(job.model.name)}: {quoted(name)} is not a measure of this kind of model."
                f"{suggestion(name, offered)} Its measures are: {', '.join(offered)}."
            )
    return [offered[name] for name in dict.fromkeys(names)]


def answer_of(job: Job[Any], measure: Measure, found: Found) -> Answer:
    value, about = found
    if measure.shape not in (Shape.CURVE, Shape.CURVES):
        return Answer(measure, value.item() if isinstance(value, np.generic) else value, about)
    asked, bounds = np.searchsorted(job.times, job.curve_times), about.interval
    if bounds is not None:
        about = replace(about, interval=(_pick(bounds[0], asked), _pick(bounds[1], asked)))
    if job.model.mission_time is None:
        return Answer(measure, _pick(value, asked), about)
    at = int(np.searchsorted(job.times, float(job.model.mission_time)))
    interval = (_pick(bounds[0], at), _pick(bounds[1], at)) if bounds and measure.shape is Shape.CURVE else None
    return Answer(measure, _pick(value, asked), about, _pick(value, at), interval)


def _pick(curve: Any, where: Any) -> Any:
    if isinstance(curve, dict):
        return {key: _pick(inner, where) for key, inner in curve.items()}
    return float(curve[where]) if isinstance(where, int) else curve[where]
