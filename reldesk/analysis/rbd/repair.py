"""The measures of a diagram with repair: from its blocks where they are independent, and else from its chain."""

from collections.abc import Callable

from reldesk.analysis import measures
from reldesk.analysis.job import Found, Job, NotSolvableError, Provider, shared
from reldesk.analysis.measures import Measure
from reldesk.analysis.rbd.assembly import system_of
from reldesk.analysis.rbd.component import LongRun, weakest
from reldesk.analysis.rbd.life import PROVIDERS as LIFE_PROVIDERS
from reldesk.analysis.rbd.life import found_fails, found_works
from reldesk.analysis.rbd.routing import coupling
from reldesk.analysis.rbd.stopping_series import stopping_series
from reldesk.analysis.rbd.system import System
from reldesk.analysis.solution import About
from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.errors import TooLargeError
from reldesk.engine.laws.base import quietly
from reldesk.engine.lifetime.downtime import downtime
from reldesk.engine.lifetime.spells import mean_spell
from reldesk.model.rbd import Diagram

Compute = Callable[[Job[Diagram]], Found]


def _from_chain(job: Job[Diagram], measure: Measure) -> Found:
    # Imported on first use, so that a plain diagram never waits for it.
    from reldesk.analysis.chains.providers import CHAIN_MEASURES

    reason = coupling(job)
    try:
        return CHAIN_MEASURES[measure](job)
    except (NotSolvableError, TooLargeError) as refusal:
        raise NotSolvableError(f"{reason}, and {refusal}" if reason else str(refusal)) from None


def _over_time(measure: Measure, independent: Compute, usual: Callable[[Job[Diagram]], bool]) -> Provider[Diagram]:
    return Provider(measure, lambda job: _from_chain(job, measure) if coupling(job) else independent(job), usual)


@shared
def _long_run(job: Job[Diagram]) -> LongRun | None:
    return stopping_series(job) if coupling(job) else system_of(job).long_run()


def _steady(
    measure: Measure, of: Callable[[LongRun, Diagram], float], usual: Callable[[Job[Diagram]], bool]
) -> Provider[Diagram]:
    def compute(job: Job[Diagram]) -> Found:
        run = _long_run(job)
        return _from_chain(job, measure) if run is None else Found(of(run, job.model), run.about)

    return Provider(measure, compute, usual)


def _first_failure(measure: Measure, without_repair: Measure) -> Provider[Diagram]:
    def compute(job: Job[Diagram]) -> Found:
        coupling(job)
        if system_of(job).maintenance_delays_failure:
            return _from_chain(job, measure)
        return next(provider for provider in LIFE_PROVIDERS if provider.measure is without_repair).compute(job)

    return Provider(measure, compute, usual=False)


def _mean_spell(share: float, run: LongRun) -> float:
    return mean_spell(share, run.frequency + run.planned_frequency)


@quietly
def _cumulative_cost(job: Job[Diagram]) -> Found:
    system, rate = system_of(job), float(job.model.downtime_cost)
    repairs = system.cost(job.times)
    if not rate:
        return Found(repairs.values, repairs.about)
    down, about = _downtime(system, job.times)
    return Found(repairs.values + rate * down, weakest("repair costs and downtime", [repairs.about, about]))


def _downtime(system: System, times: Floats) -> tuple[Floats, About]:
    abouts: dict[About, None] = {}

    def availability(some: Floats) -> tuple[Tails, float]:
        tails, about, _ = system.availability(some)
        if about.accuracy == "simulated":
            raise NotSolvableError("the availability is simulated, so take the cost from a simulation study.")
        abouts[about] = None
        return tails, about.tolerance or 0.0

    values, tolerance = downtime(availability, system.availability_landmarks(float(times[-1])), times)
    method = "adaptive integration of the unavailability"
    return values, weakest(method, [About(method, "numerical", tolerance), *abouts])


def _is_maintained(job: Job[Diagram]) -> bool:
    return system_of(job).is_maintained


def _has_costs(job: Job[Diagram]) -> bool:
    return bool(job.model.downtime_cost) or system_of(job).has_costs


PROVIDERS = [
    _steady(measures.STEADY_AVAILABILITY, lambda run, _: run.up, _is_maintained),
    _steady(measures.STEADY_UNAVAILABILITY, lambda run, _: run.down, _is_maintained),
    _steady(measures.FAILURE_FREQUENCY, lambda run, _: run.frequency, _is_maintained),
    _steady(measures.MEAN_UP_TIME, lambda run, _: _mean_spell(run.up, run), _is_maintained),
    _steady(measures.MEAN_DOWN_TIME, lambda run, _: _mean_spell(run.down, run), _is_maintained),
    _steady(
        measures.STEADY_COST_RATE,
        lambda run, diagram: run.cost_rate + float(diagram.downtime_cost) * run.down,
        _has_costs,
    ),
    _over_time(measures.AVAILABILITY, lambda job: found_works(system_of(job).availability(job.times)), _is_maintained),
    _over_time(
        measures.UNAVAILABILITY, lambda job: found_fails(system_of(job).availability(job.times)), _is_maintained
    ),
    _over_time(measures.CUMULATIVE_COST, _cumulative_cost, _has_costs),
    _first_failure(measures.RELIABILITY_WITH_REPAIR, measures.RELIABILITY),
    _first_failure(measures.MTTF_WITH_REPAIR, measures.MTTF),
]
