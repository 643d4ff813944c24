"""The measures of an inspection study."""

import math
from collections.abc import Callable

from reldesk.analysis.job import Analysis, Found, Job, NotApplicableError, Provider, shared
from reldesk.analysis.measures import Measure
from reldesk.analysis.solution import About
from reldesk.analysis.studies import measures
from reldesk.analysis.studies.inspection_curves import PLOT_TOLERANCE, cost_curves, cost_split, schedule
from reldesk.analysis.studies.recommendations import for_inspection, saving
from reldesk.engine.arrays import Floats
from reldesk.engine.design.inspection import TOLERANCE, Costs, FaultySystem, Plan, evaluate
from reldesk.engine.design.inspection_search import MOST_INSPECTIONS, SEARCH_TOLERANCE, Edge, Optimum, PlanSearch
from reldesk.model.studies.inspection import Inspection

_INTEGRATED = About("quadrature over the faults' arrival times", "numerical", TOLERANCE)
_SEARCH = "a search over the period, the number of inspections and their spacing"
_LEAST_COST = About(_SEARCH, "numerical", SEARCH_TOLERANCE)
# How well the place is known depends on how flat the cost is there.
_BEST_PLACE = About(_SEARCH, "numerical")
_PLOTTED = About(_INTEGRATED.method, "numerical", PLOT_TOLERANCE)

_EDGES = {
    Edge.SHORTEST_PERIOD: "a still shorter period would cost less",
    Edge.LONGEST_PERIOD: "a still longer period would cost less",
    Edge.MOST_INSPECTIONS: f"no more than {MOST_INSPECTIONS} inspections were tried",
    Edge.EVEN_SPACING: "gaps that grow were not tried",
    Edge.STEEPEST_SPACING: "gaps that shrink still faster were not tried",
}


@shared
def _system(job: Job[Inspection]) -> FaultySystem:
    model, costs = job.model, job.model.costs
    return FaultySystem(
        float(model.base_rate),
        float(model.damage),
        float(model.arrivals.shape),
        float(model.arrivals.scale),
        model.survival == "exact",
        Costs(float(costs.failure), float(costs.preventive), float(costs.inspection), float(costs.repair)),
    )


@shared
def _search(job: Job[Inspection]) -> PlanSearch:
    """It is kept, so that a change to the given plan does not search again."""
    return job.context.cache.get(("inspection", _system(job)), lambda: PlanSearch(_system(job)))


@shared
def _best(job: Job[Inspection]) -> Optimum:
    return _search(job).best(job.context.progress)


def _given_plan(job: Job[Inspection]) -> Plan:
    if (plan := job.model.plan) is None:
        raise NotApplicableError("the study has no plan. Give it one: a period, a number of inspections and a ratio.")
    return Plan(float(plan.period), int(plan.inspections), float(plan.ratio))


def _inspection_times(plan: Plan) -> Floats:
    return plan.ends()[0, :-1]


def _saving(job: Job[Inspection]) -> float:
    return saving(_best(job).cost_rate, _search(job).run_to_failure.cost_rate)


def _saving_over_no_inspection(job: Job[Inspection]) -> float:
    return saving(_best(job).cost_rate, _search(job).without_inspection().cost_rate)


def _recommendation(job: Job[Inspection]) -> str:
    best = _best(job)
    edge = " and ".join(_EDGES[edge] for edge in best.edges)
    return for_inspection(*best.plan, best.cost_rate, _saving(job), edge, job.time_unit)


def _able_to_fail(job: Job[Inspection]) -> PlanSearch:
    if math.isinf(_search(job).mean_life):
        raise NotApplicableError("the system never fails.")
    return _search(job)


def _schedules(job: Job[Inspection]) -> object:
    plans = {"best": _best(job).plan} | ({} if job.model.plan is None else {"given": _given_plan(job)})
    return {name: schedule(_able_to_fail(job), plan, job.context.progress) for name, plan in plans.items()}


def _offer(
    measure: Measure, about: About, value: Callable[[Job[Inspection]], object], usual: bool = True
) -> Provider[Inspection]:
    return Provider(measure, lambda job: Found(value(job), about), usual)


ANALYSIS = Analysis[Inspection](
    [
        _offer(
            measures.PLAN_COST_RATE,
            _INTEGRATED,
            lambda job: evaluate(_system(job), _given_plan(job), job.context.progress).sum(),
        ),
        _offer(measures.INSPECTION_TIMES, About("a geometric series"), lambda job: _inspection_times(_given_plan(job))),
        _offer(measures.RECOMMENDATION, _BEST_PLACE, _recommendation),
        _offer(measures.BEST_PERIOD, _BEST_PLACE, lambda job: _best(job).plan.period),
        _offer(measures.BEST_INSPECTIONS, _BEST_PLACE, lambda job: _best(job).plan.inspections),
        _offer(measures.BEST_RATIO, _BEST_PLACE, lambda job: _best(job).plan.ratio),
        _offer(measures.BEST_COST_RATE, _LEAST_COST, lambda job: _best(job).cost_rate),
        _offer(measures.AT_EDGE, About(_SEARCH), lambda job: bool(_best(job).edges)),
        _offer(measures.BEST_INSPECTION_TIMES, _BEST_PLACE, lambda job: _inspection_times(_best(job).plan)),
        _offer(measures.RUN_TO_FAILURE_COST_RATE, _INTEGRATED, lambda job: _search(job).run_to_failure.cost_rate),
        _offer(measures.SAVING_OVER_RUN_TO_FAILURE, _BEST_PLACE, _saving),
        _offer(measures.SAVING_OVER_NO_INSPECTION, _BEST_PLACE, _saving_over_no_inspection),
        _offer(
            measures.COST_SPLIT,
            _BEST_PLACE,
            lambda job: cost_split(_search(job), _best(job).plan, job.context.progress),
        ),
        _offer(
            measures.COST_CURVES,
            _PLOTTED,
            lambda job: cost_curves(_able_to_fail(job), _best(job).plan, job.context.progress),
            False,
        ),
        _offer(measures.SCHEDULES, _PLOTTED, _schedules, False),
    ]
)
