"""What is plotted and tabulated of an inspection plan."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from reldesk.engine.arrays import Floats, Progress
from reldesk.engine.design.inspection import Costs, Plan, converged, evaluate, interval_ends
from reldesk.engine.design.inspection_search import MOST_INSPECTIONS, PlanSearch
from reldesk.engine.design.progress import part_of

PLOT_TOLERANCE = 1e-3
# Many inspections are costly to evaluate, so their curves have fewer points.
_PERIODS, _FEW_PERIODS, _MANY_INSPECTIONS = np.geomspace(0.25, 2.0, 73), np.geomspace(0.25, 2.0, 25), 25
_POINTS = 240


def cost_split(search: PlanSearch, plan: Plan, progress: Progress) -> dict[str, float]:
    if math.isinf(plan.period):
        return dict.fromkeys(Costs._fields, 0.0) | {"failure": search.run_to_failure.cost_rate}
    return dict(zip(Costs._fields, evaluate(search.system, plan, progress).tolist(), strict=True))


def cost_curves(search: PlanSearch, best: Plan, progress: Progress) -> list[dict[str, Any]]:
    """For none, the best number of inspections and a few others, each at its own best spacing."""
    most = min(max(2 * best.inspections, 4), MOST_INSPECTIONS)
    counts = sorted({0, 1, best.inspections // 2 or 2, best.inspections, most})
    centre = best.period if math.isfinite(best.period) else 1.5 * search.mean_life
    curves = []
    for done, count in enumerate(counts):
        part = part_of(progress, done, len(counts))
        periods = centre * (_FEW_PERIODS if count > _MANY_INSPECTIONS else _PERIODS)
        ratio = search.good_ratio(count, part)
        ends = interval_ends(periods, count, np.full(len(periods), ratio))
        splits = _to_plot(partial(search.system.cost_split, ends, progress=part), count)
        curves.append({"inspections": count, "ratio": ratio, "periods": periods, "cost_rate": splits.sum(axis=1)})
    return curves


def schedule(search: PlanSearch, plan: Plan, progress: Progress) -> dict[str, Any]:
    """`ages` are those of the inspections, and then the period."""
    system, count = search.system, plan.inspections
    ends = plan.ends()
    last = plan.period if math.isfinite(plan.period) else 2.5 * search.mean_life
    times = np.union1d(np.linspace(0, last, _POINTS + 1), ends[np.isfinite(ends)])

    def survival_and_hazard(ends: Floats) -> tuple[Floats, Floats]:
        survival = _to_plot(lambda level: np.exp(-system.cumulative_hazard(ends, times, level, progress)), count)
        return survival, _to_plot(lambda level: system.hazard(ends, times, level, progress), count)

    survival, hazard = survival_and_hazard(ends)
    unattended_survival, unattended_hazard = survival_and_hazard(ends[:, -1:])
    return plan._asdict() | {
        "ages": ends[0],
        "survival_at_ages": np.interp(ends[0], times, survival, right=0.0),
        "faults_found": _to_plot(lambda level: system.faults_found(ends, level), count)[0],
        "cost_split": cost_split(search, plan, progress),
        "times": times,
        "survival": survival,
        "hazard": hazard,
        "survival_without_inspection": unattended_survival,
        "hazard_without_inspection": unattended_hazard,
    }


def _to_plot(compute: Callable[[int], Floats], inspections: int) -> Floats:
    return converged(compute, inspections + 1, PLOT_TOLERANCE, roughest=0)[0]
