"""A diagram's failure density: each component's density times its Birnbaum importance.

Where a law starts with an infinite density (a Weibull or gamma shape below 1) and its block is redundant, a term is
infinity times zero. Its limit is read from how the terms change just after that time.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from reldesk.analysis.rbd.parts import Parts
from reldesk.engine.arrays import Booleans, Floats, Progress
from reldesk.engine.laws import Landmarks
from reldesk.engine.laws.base import quietly
from reldesk.engine.structure import Structure

# Terms that go as a power of time nearer 0 than this have a finite limit.
_LEVEL = 1e-4
_SOONEST = (1e-305, 1e-295)


@quietly
def system_density(structure: Structure, parts: Parts, times: Floats, progress: Progress) -> Floats:
    densities, birnbaum = parts.density(times), structure.birnbaum(parts.tails(times), progress)
    total: Floats = np.einsum("ct,ct->t", birnbaum, densities)
    for at in np.flatnonzero(np.isnan(total)):
        infinite = np.isinf(densities[:, at])
        if birnbaum[infinite, at].any():
            total[at] = np.inf
        else:
            finite = birnbaum[~infinite, at] @ densities[~infinite, at]
            terms = partial(_terms, structure, parts, infinite)
            total[at] = finite + limit_just_after(terms, float(times[at]), parts.landmarks())
    return total


@quietly
def limit_just_after(curve: Callable[[Floats], Floats], time: float, landmarks: Landmarks) -> float:
    """For a curve that goes as a power of the time since `time`."""
    scale = min(landmarks.scales, default=1.0)
    steps = np.spacing(time) * np.array([1, 256]) if time else np.maximum(scale * np.array([1e-200, 1e-150]), _SOONEST)
    near, far = curve(time + steps)
    power = np.log(far / near) / np.log(steps[1] / steps[0]) if near else 1.0
    return 0.0 if power > _LEVEL else np.inf if power < -_LEVEL else float(near)


def _terms(structure: Structure, parts: Parts, chosen: Booleans, times: Floats) -> Floats:
    total: Floats = (structure.birnbaum(parts.tails(times))[chosen] * parts.density(times)[chosen]).sum(axis=0)
    return total
