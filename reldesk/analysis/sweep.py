"""Solves a model again for each value of one parameter."""

from contextlib import closing
from dataclasses import replace
from functools import partial

from reldesk.analysis.context import Cache, Context
from reldesk.analysis.executors import Executor, LocalExecutor, Watch
from reldesk.analysis.measures import Shape
from reldesk.analysis.measuring import measure, open_job, providers_for
from reldesk.analysis.query import Query
from reldesk.analysis.solution import About, Answer, SweepResult
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.studies.simulation import Simulation


def sweep(context: Context, query: Query) -> SweepResult:
    """Runs the model's sweep for the query's scalar measures, and publishes the result as it grows.

    A curve is swept by its value at the mission time, if the model has one.
    """
    job = open_job(context, query)
    if job.model.sweep is None:
        raise RelDeskError(f"Model {quoted(query.model)} has no sweep.")
    parameter, values = job.model.sweep.parameter, [float(value) for value in job.model.sweep.values]
    mission = job.model.mission_time
    shapes = (Shape.SCALAR, Shape.ESTIMATE) if mission is None else (Shape.SCALAR, Shape.ESTIMATE, Shape.CURVE)
    measures = [p.measure for p in providers_for(job, query.measures) if p.measure.shape in shapes]
    point = replace(query, measures=tuple(m.name for m in measures), times=None if mission is None else (mission,))
    result = SweepResult(parameter, answers={m.name: [] for m in measures})
    executor, inner = context.executor, context.executor.within_work()
    if isinstance(job.model, Simulation) and len(values) < executor.width:
        # Too few points to fill a cluster, which their histories can.
        executor, inner = LocalExecutor(), executor
    work = partial(_solve_at, point, parameter, context.cache, inner)

    def watch(share: float) -> None:
        context.progress((len(result.values) + share) / len(values))

    with closing(executor.map(work, values, watch)) as points:
        for value, answers in zip(values, points, strict=True):
            result.values.append(value)
            for name, answer in answers.items():
                result.answers[name].append(answer)
            context.publish(result)
    return result


def _solve_at(
    query: Query, parameter: str, cache: Cache, executor: Executor, value: float, watch: Watch
) -> dict[str, Answer]:
    context = Context(progress=watch, cache=cache, executor=executor)
    try:
        return _solve_point(context, replace(query, parameters={**(query.parameters or {}), parameter: value}))
    except RelDeskError as error:
        raise RelDeskError(f"In the sweep, at {parameter} = {value:.10g}: {error}") from None


def _solve_point(context: Context, query: Query) -> dict[str, Answer]:
    job = open_job(context, query)
    solution = measure(job, query.measures)
    answers = {}
    for provider in providers_for(job, query.measures):
        name = provider.measure.name
        if name in solution.failed:
            raise RelDeskError(f"Model {quoted(query.model)}, {name}: {solution.failed[name]}")
        if name in solution.not_applicable:
            answers[name] = Answer(provider.measure, float("nan"), About(solution.not_applicable[name]))
        else:
            answer = solution.answers[name]
            answers[name] = answer if answer.at_mission is None else replace(answer, value=answer.at_mission)
    return answers
