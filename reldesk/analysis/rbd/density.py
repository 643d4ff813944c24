"""A diagram's failure density: each component's density times its Birnbaum importance.

Where a law starts with an infinite density (a Weibull or gamma shape below 1) and its block is redundant, a term is
infinity times zero. Its limit is read from how the terms change just after that time.
"""

import numpy as np

from reldesk.analysis.rbd.parts import Parts
from reldesk.engine.arrays import Booleans, Floats, Progress
from reldesk.engine.laws.base import quietly
from reldesk.engine.structure import Structure

# Terms that go as a power of time nearer 0 than this have a finite limit.
_LEVEL = 1e-4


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
            total[at] = finite + _limit(structure, parts, float(times[at]), infinite)
    return total


def _limit(structure: Structure, parts: Parts, time: float, infinite: Booleans) -> float:
    scale = min(parts.landmarks().scales, default=1.0)
    steps = np.spacing(time) * np.array([1, 256]) if time else np.maximum(scale * np.array([1e-200, 1e-150]), 1e-305)
    probes = time + steps
    near, far = (structure.birnbaum(parts.tails(probes))[infinite] * parts.density(probes)[infinite]).sum(axis=0)
    power = np.log(far / near) / np.log(steps[1] / steps[0]) if near else 1.0
    return 0.0 if power > _LEVEL else np.inf if power < -_LEVEL else float(near)
