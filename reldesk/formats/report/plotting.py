"""Solves curves again at the times that a plot on paper needs, since its reader cannot zoom."""

from dataclasses import replace

import numpy as np

from reldesk.analysis import measures as m
from reldesk.analysis.context import Context
from reldesk.analysis.measures import Shape
from reldesk.analysis.query import Query
from reldesk.analysis.solution import Solution
from reldesk.analysis.solve import solve_each
from reldesk.model.rounding import to_digits

_POINTS = 101
_FEWEST_POINTS = 30
_MOST_ZOOMS = 3
# A curve has settled once it stays within this share of its range from its last value.
_SETTLED = 1e-3
_SETTLING = (m.AVAILABILITY.name, m.UNAVAILABILITY.name, m.STATE_PROBABILITIES.name)


def _up_to(context: Context, query: Query, end: float, names: list[str]) -> Solution:
    times = tuple(np.linspace(0, end, _POINTS).tolist())
    return solve_each(context, replace(query, measures=tuple(names), times=times))


def filled_in(context: Context, query: Query, solution: Solution) -> Solution | None:
    """The same curves at more times, if the model gives too few to draw them."""
    if solution.times is None or len(solution.times) >= _FEWEST_POINTS or not solution.times.any():
        return None
    curves = [name for name, answer in solution.answers.items() if answer.measure.shape in (Shape.CURVE, Shape.CURVES)]
    return _up_to(context, query, float(solution.times.max()), curves)


def transient(context: Context, query: Query, solution: Solution) -> Solution | None:
    """The curves with repair until they settle, if that is early: over a whole life it would be a mere edge."""
    closer = None
    for _ in range(_MOST_ZOOMS):
        if (end := _early_end(closer or solution)) is None:
            break
        closer = _up_to(context, query, end, [name for name in _SETTLING if name in solution.answers])
    return closer


def _early_end(solution: Solution) -> float | None:
    answer = solution.answers.get(m.UNAVAILABILITY.name)
    if answer is None or solution.times is None or not np.isfinite(answer.value).all():
        return None
    order = np.argsort(solution.times)
    times, heights = solution.times[order], answer.value[order]
    moving = np.flatnonzero(np.abs(heights - heights[-1]) > _SETTLED * np.ptp(heights))
    end = float(times[moving[-1] + 1]) if len(moving) else np.inf
    return to_digits(1.3 * end, 2) if end < times[-1] / 4 else None
