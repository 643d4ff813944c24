"""The exact answers that the window draws over a simulation's estimates, where the diagram has them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reldesk.analysis import measures as curves
from reldesk.analysis.context import Context
from reldesk.analysis.measures import Measure, Shape
from reldesk.analysis.measuring import open_job
from reldesk.analysis.query import Query
from reldesk.analysis.simulation import measures as m
from reldesk.analysis.solution import Answer, Solution
from reldesk.analysis.solve import solve_each
from reldesk.model import values
from reldesk.model.kinds import Model
from reldesk.model.markov import MarkovModel
from reldesk.model.project import Project, with_model
from reldesk.model.rbd import Block, Diagram, Node

# An exact answer is a check, and is not worth holding a core for longer.
PATIENCE_SECONDS = 20.0


class _OutOfPatienceError(Exception):
    pass


def exact_answers(context: Context, query: Query) -> Solution:
    """The worker's task. Each answer has the name of the study's measure; a headline is a plain number."""
    job = open_job(context, query)
    study, horizon = job.model, float(job.model.horizon)
    times = np.unique(np.append(job.curve_times[job.curve_times <= horizon], horizon))
    solution = Solution(study.name, job.time_unit, times)
    of_diagram = replace(query, model=study.model, times=tuple(times.tolist()))

    def keep_last(measure: Measure, curve: Answer | None, convert: Callable[[float], float] = float) -> None:
        if curve is not None:
            scalar = replace(measure, shape=Shape.SCALAR)
            solution.answers[measure.name] = Answer(scalar, convert(float(curve.value[-1])), curve.about)
        context.publish(solution)

    solution.answers |= _solved(context, of_diagram, curves.AVAILABILITY, curves.UNAVAILABILITY, curves.CUMULATIVE_COST)
    keep_last(m.COST, solution.answers.get(curves.CUMULATIVE_COST.name))
    if curves.UNAVAILABILITY.name in solution.answers:
        timed = replace(of_diagram, project=_costing_only_downtime(query.project, study.model), times=(horizon,))
        downtime = _solved(context, timed, curves.CUMULATIVE_COST).get(curves.CUMULATIVE_COST.name)
        keep_last(m.MEAN_UNAVAILABILITY, downtime, lambda down: down / horizon)
        keep_last(m.MEAN_AVAILABILITY, downtime, lambda down: 1 - down / horizon)
    solution.answers |= _solved(context, of_diagram, curves.RELIABILITY_WITH_REPAIR)
    keep_last(m.MISSION_RELIABILITY, solution.answers.get(curves.RELIABILITY_WITH_REPAIR.name))
    return solution


def _solved(context: Context, query: Query, *measures: Measure) -> dict[str, Answer]:
    progress = context.progress_within(PATIENCE_SECONDS, _OutOfPatienceError())
    try:
        asked = replace(query, measures=tuple(measure.name for measure in measures))
        answers = solve_each(Context(progress, cache=context.cache), asked).answers
    except _OutOfPatienceError:
        return {}
    return {name: answer for name, answer in answers.items() if answer.about.accuracy != "simulated"}


def _costing_only_downtime(project: Project, diagram: str) -> Project:
    """Its cumulative cost is then its expected downtime."""
    free = values.replace(project, models=tuple(map(_without_costs, project.models)))
    return with_model(free, values.replace(free.model(diagram), downtime_cost=1))


def _without_costs(model: Model) -> Model:
    if isinstance(model, MarkovModel):
        states = tuple(values.replace(state, cost_rate=0) for state in model.states)
        transitions = tuple(values.replace(transition, cost=0) for transition in model.transitions)
        return values.replace(model, states=states, transitions=transitions)
    return values.replace(model, nodes=tuple(map(_free, model.nodes))) if isinstance(model, Diagram) else model


def _free(node: Node) -> Node:
    if not isinstance(node, Block):
        return node
    return values.replace(node, repair_cost=0, preventive=node.preventive and values.replace(node.preventive, cost=0))
