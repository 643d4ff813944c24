"""The measures of a consecutive-k design."""

from typing import Any

import numpy as np

from reldesk.analysis.job import Analysis, Found, Job, NotApplicableError, NotSolvableError, Provider, shared
from reldesk.analysis.solution import About
from reldesk.analysis.studies import measures
from reldesk.analysis.studies.recommendations import for_consecutive_design
from reldesk.engine.arrays import Floats
from reldesk.engine.design.consecutive import Lives, exact_lives, failure_paths
from reldesk.engine.design.consecutive_costs import Ratios, cost_rates, ratios
from reldesk.engine.design.consecutive_simulation import simulated_lives
from reldesk.model.expressions import evaluate
from reldesk.model.studies.consecutive_design import MOST_EXACT_UNITS, MOST_UNITS_FOR_PATHS, ConsecutiveDesign

# The cost ratios of Yun and Kim's tables.
_REPLACEMENT_RATIOS = (1.0, 5.0, 10.0, 100.0)
_CAPACITY_RATIOS = (0.1, 0.5, 1.0, 2.0, 10.0)
# The share of the total life above which one batch of histories is too weighty.
_UNDUE_SHARE = 0.1
_UNEVEN = "A few histories make up much of the mean life, so the intervals may be too narrow. Run more histories."


def _is_simulated(model: ConsecutiveDesign) -> bool:
    return int(model.n) > MOST_EXACT_UNITS


@shared
def _loads(job: Job[ConsecutiveDesign]) -> Floats:
    loads = np.array([evaluate(job.model.load, {"j": failed}) for failed in range(int(job.model.n))], dtype=np.float64)
    if np.abs(np.log10(loads)).max() + abs(np.log10(float(job.model.rate))) > 302:
        raise NotSolvableError("the rate times the load is beyond double precision. Check both.")
    return loads


@shared
def _lives(job: Job[ConsecutiveDesign]) -> Lives:
    """Neither the costs nor the rate are in the key, so a change to them solves nothing."""
    model, loads, progress = job.model, _loads(job), job.context.progress
    if _is_simulated(model):
        draws = int(model.histories), int(model.seed)
        lives = job.context.cache.get(
            ("lives", loads.tobytes(), draws), lambda: simulated_lives(loads, *draws, progress)
        )
        if (lives.times > _UNDUE_SHARE * lives.times.sum(axis=0)).any():
            job.warnings.append(_UNEVEN)
    else:
        lives = job.context.cache.get(("lives", loads.tobytes()), lambda: exact_lives(loads, progress))
    return lives._replace(times=lives.times / float(model.rate))


@shared
def _cost_rates(job: Job[ConsecutiveDesign]) -> Ratios:
    costs = job.model.costs
    with np.errstate(over="ignore", invalid="ignore"):
        rates = cost_rates(_lives(job), float(costs.replacement), float(costs.unit), float(costs.capacity))
    if not (rates.values < 1e305).all():
        raise NotSolvableError("the cost rate is beyond double precision. Give the costs in a larger unit.")
    return rates


def _about(job: Job[ConsecutiveDesign], interval: tuple[Any, Any] | None = None) -> About:
    if not _is_simulated(job.model):
        return About("one pass over the sets of failed units")
    return About(f"{int(job.model.histories):,} histories, shared by every k", "simulated", interval=interval)


def _by_k(job: Job[ConsecutiveDesign], figures: Ratios) -> Found:
    return Found(figures.values, _about(job, figures.interval()))


def _best_k(job: Job[ConsecutiveDesign]) -> Found:
    least = _cost_rates(job).least()
    return Found(least[0], _about(job, (min(least), max(least))))


def _best_cost_rate(job: Job[ConsecutiveDesign]) -> Found:
    rates = _cost_rates(job)
    at, (low, high) = rates.least()[0] - 1, rates.interval()
    return Found(rates.values[at], _about(job, (float(low[at]), float(high[at]))))


def _recommendation(job: Job[ConsecutiveDesign]) -> Found:
    rates = _cost_rates(job)
    best, *ties = rates.least()
    advice = for_consecutive_design(best, ties, rates.values[best - 1], _is_simulated(job.model), job.time_unit)
    return Found(advice, _about(job))


def _best_k_table(job: Job[ConsecutiveDesign]) -> Found:
    """The study's own ratios are among the rows and columns."""
    costs, unit = job.model.costs, float(job.model.costs.unit)
    own = [float(f"{float(cost) / unit:.12g}") for cost in (costs.replacement, costs.capacity)] if unit else None
    rows, columns = sorted({*_REPLACEMENT_RATIOS, *(own or [])[:1]}), sorted({*_CAPACITY_RATIOS, *(own or [])[1:]})
    least = [[cost_rates(_lives(job), row, 1.0, column).least() for column in columns] for row in rows]
    table = {
        "replacement_ratios": rows,
        "capacity_ratios": columns,
        "own_ratios": own,
        "best_k": [[cell[0] for cell in row] for row in least],
        "tied_k": [[cell[1:] for cell in row] for row in least],
    }
    return Found(table, _about(job))


def _failure_paths(job: Job[ConsecutiveDesign]) -> Found:
    if int(job.model.n) > MOST_UNITS_FOR_PATHS:
        raise NotApplicableError(
            f"failure paths are listed for n up to {MOST_UNITS_FOR_PATHS}: there are up to n! of them."
        )
    rates = _loads(job) * float(job.model.rate)
    paths = [[path._asdict() for path in failure_paths(rates, k)] for k in range(1, len(rates) + 1)]
    return Found(paths, About("every order of failures"))


ANALYSIS = Analysis[ConsecutiveDesign](
    [
        Provider(measures.RECOMMENDATION, _recommendation),
        Provider(measures.BEST_K, _best_k),
        Provider(measures.BEST_COST_RATE, _best_cost_rate),
        Provider(measures.TIED_K, lambda job: Found(_cost_rates(job).least()[1:], _about(job))),
        Provider(measures.MEAN_LIFE, lambda job: _by_k(job, ratios(_lives(job).times, _lives(job).histories))),
        Provider(measures.MEAN_FAILED, lambda job: _by_k(job, ratios(_lives(job).failed, _lives(job).histories))),
        Provider(measures.COST_RATE_BY_K, lambda job: _by_k(job, _cost_rates(job))),
        Provider(measures.BEST_K_TABLE, _best_k_table, usual=False),
        Provider(measures.FAILURE_PATHS, _failure_paths, usual=False),
    ]
)
