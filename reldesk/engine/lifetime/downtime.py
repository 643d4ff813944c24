"""The expected downtime: the integral of an unavailability from 0.

The panels are the octaves of time and the curve's breaks, refined until every wanted integral has met the tolerance.
The wanted times say only how far to go and how hard to look, so no value depends on the others beyond that tolerance.
"""

import math
from collections.abc import Callable

import numpy as np

from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.errors import NotConvergedError
from reldesk.engine.laws import Landmarks
from reldesk.engine.lifetime.panels import Panels, averages, partial_averages

TOLERANCE = 1e-9
_MOST_PANELS = 25_000
_MOST_ROUNDS = 40


def downtime(
    availability: Callable[[Floats], tuple[Tails, float]], landmarks: Landmarks, times: Floats
) -> tuple[Floats, float]:
    """The integral up to each of the ascending times, and its tolerance. `availability` gives its own tolerance."""
    tolerance = TOLERANCE

    def curve(some: Floats) -> Tails:
        nonlocal tolerance
        tails, own = availability(some)
        tolerance = max(tolerance, own)
        return tails

    wanted = times[times > 0]
    if not len(wanted):
        return np.zeros(len(times)), tolerance
    panels = Panels(curve, _first_edges(landmarks, wanted), landmarks.breaks)
    for _ in range(_MOST_ROUNDS):
        means, errors = averages(panels.fails)
        holding = np.searchsorted(panels.edges, wanted) - 1
        widths = panels.widths
        within = partial_averages(panels.fails[holding], (wanted - panels.edges[holding]) / widths[holding])
        integrals = np.append(0.0, np.cumsum(means * widths))[holding] + np.maximum(within, 0.0) * widths[holding]
        # A panel may add its share of the error that is allowed at the next wanted time, or one in step with itself.
        next_integral = integrals[np.searchsorted(holding, np.arange(len(widths)))]
        allowed = tolerance * np.minimum(next_integral, np.maximum(next_integral / len(widths), means * widths / 2))
        unmet = np.cumsum(errors * widths)[holding] > tolerance * integrals + 1e-300
        if not unmet.any():
            return np.append(np.zeros(len(times) - len(wanted)), integrals), tolerance
        rough = (errors * widths > allowed / 2) & (np.arange(len(widths)) <= holding[unmet].max())
        if len(widths) > _MOST_PANELS or not panels.split(rough, also_at=wanted[unmet & rough[holding]][:1]):
            break
    raise NotConvergedError(
        "the expected downtime did not converge, as the unavailability has too many sharp peaks. "
        "Use earlier times, the long-run cost rate or a simulation study."
    )


def _first_edges(landmarks: Landmarks, wanted: Floats) -> Floats:
    earliest, last = min(wanted[0], *landmarks.scales[:1], math.inf), wanted[-1]
    powers = np.ldexp(1.0, np.arange(math.frexp(earliest)[1] - 3, math.frexp(last)[1]))
    edges: Floats = np.unique(np.concatenate([[0.0, last], powers, landmarks.breaks]))
    return edges[: np.searchsorted(edges, last, side="right")]
