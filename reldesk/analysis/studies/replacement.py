"""The measures of a replacement policy."""

import math

import numpy as np

from reldesk.analysis.job import Analysis, Found, Job, NotApplicableError, Provider, shared
from reldesk.analysis.laws import engine_law
from reldesk.analysis.solution import About
from reldesk.analysis.studies import measures
from reldesk.analysis.studies.recommendations import for_replacement, rounded, saving
from reldesk.engine.design.replacement import (
    AgeReplacement,
    MinimalRepair,
    Optimum,
    Policy,
    best_finite_period,
    best_period,
)
from reldesk.model.studies.replacement import Replacement

_POLICIES: dict[str, type[Policy]] = {"age": AgeReplacement, "minimal_repair": MinimalRepair}
_SEARCHED = About("every turning point of the cost rate, by bisection", "numerical", 1e-9)
_FORMULA = About("the renewal-reward formula")
_POINTS = 300


@shared
def _policy(job: Job[Replacement]) -> Policy:
    model = job.model
    return _POLICIES[model.policy](engine_law(model.life), float(model.costs.failure), float(model.costs.preventive))


@shared
def _best(job: Job[Replacement]) -> Optimum:
    policy = _policy(job)
    best = best_period(policy)
    if math.isinf(best.period) and isinstance(policy, MinimalRepair):
        _warn_of_a_distant_long_run(job, best)
    return best


def _warn_of_a_distant_long_run(job: Job[Replacement], best: Optimum) -> None:
    """A lognormal hazard falls to 0 in the end, but perhaps only at ages that no item reaches."""
    local = best_finite_period(_policy(job))
    if local is not None and local.period > 0 and _policy(job).failure > 0 and best.cost_rate < local.cost_rate / 2:
        job.warnings.append(
            "Never replacing wins only because this law's hazard falls at great ages. If the real one does not, "
            f"replace every {rounded(local.period)} {job.time_unit}, at {rounded(local.cost_rate)} per {job.time_unit}."
        )


def _saving(job: Job[Replacement]) -> float:
    return saving(_best(job).cost_rate, _policy(job).run_to_failure())


def _recommendation(job: Job[Replacement]) -> Found:
    (period, cost_rate), minimal = _best(job), isinstance(_policy(job), MinimalRepair)
    just_before = any(atom.time == math.nextafter(period, math.inf) for atom in _policy(job).life.atoms())
    return Found(for_replacement(period, just_before, minimal, cost_rate, _saving(job), job.time_unit), _SEARCHED)


def _run_to_failure(job: Job[Replacement]) -> Found:
    _best(job)  # refuses an item that has no life
    return Found(_policy(job).run_to_failure(), _FORMULA)


def _cost_curves(job: Job[Replacement]) -> Found:
    policy, period = _policy(job), _best(job).period
    old_age = float(policy.life.quantile(0.99))
    if math.isinf(old_age):
        raise NotApplicableError("the item never fails.")
    end = 3 * period if 0 < period < math.inf else 1.5 * old_age
    breaks = np.array([age for age in policy.life.landmarks().breaks if age < end])
    periods = np.concatenate([np.linspace(0, end, _POINTS + 1), breaks, np.nextafter(breaks, 0), [min(period, end)]])
    periods = np.unique(periods)[1:]
    failures, planned = policy.split(periods)
    curves = {"periods": periods, "cost_rate": failures + planned, "failure": failures, "preventive": planned}
    return Found(curves, _FORMULA)


ANALYSIS = Analysis[Replacement](
    [
        Provider(measures.RECOMMENDATION, _recommendation),
        Provider(measures.BEST_PERIOD, lambda job: Found(_best(job).period, _SEARCHED)),
        Provider(measures.BEST_COST_RATE, lambda job: Found(_best(job).cost_rate, _SEARCHED)),
        Provider(measures.RUN_TO_FAILURE_COST_RATE, _run_to_failure),
        Provider(measures.SAVING_OVER_RUN_TO_FAILURE, lambda job: Found(_saving(job), _SEARCHED)),
        Provider(measures.COST_CURVES, _cost_curves, usual=False),
    ]
)
