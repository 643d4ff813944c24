"""The chance of being in the very first repair: the integral of f(t - y) times the repair's survival at y.

It holds the sharpest kinks of the unavailability, and all of its digits while that is tiny. Two Gauss rules on both
laws' panels give the value and its error.
"""

import numpy as np
from numpy.polynomial import legendre

from reldesk.engine.arrays import Floats
from reldesk.engine.laws import Constant
from reldesk.engine.renewal.profile import Profile

_RULES = [legendre.leggauss(points) for points in (14, 10)]
# A rare failure most likely came just now, and a density may be infinite at time 0.
_SHARES = np.concatenate([[0.0, 1.0], 3.0 ** np.arange(-10, 0), 1 - 4.0 ** np.arange(-16, 0)])


def in_first_repair(life: Profile, repair: Profile, times: Floats) -> tuple[Floats, Floats]:
    if isinstance(life.law, Constant):
        since = times - life.law.time
        return np.where(since >= 0, repair.law.tails(np.maximum(since, 0.0)).works, 0.0), np.zeros_like(times)
    column = times[:, None]
    longest = np.maximum(column - (life.delay if life.law.landmarks().breaks else 0.0), 0.0)
    edges = np.hstack([longest * _SHARES, column - life.edges, repair.edges + 0 * column])
    edges = np.sort(np.clip(edges, 0.0, np.minimum(column, repair.edges[-1])))
    rows, places = np.nonzero(np.diff(edges))
    low, high, now = edges[rows, places], edges[rows, places + 1], times[rows]
    before, after = life.law.tails(now - high).fails, life.law.tails(now - low).fails
    # Where a panel's chance of failure is a safe difference, it scales the rule: that tames an infinite density.
    safe = after - before > 1e-3 * after
    sums = []
    for nodes, weights in _RULES:
        elapsed = low[:, None] + np.outer(high - low, (1 + nodes) / 2)
        masses = np.nan_to_num(life.law.density(now[:, None] - elapsed), posinf=0.0) * np.outer(high - low, weights / 2)
        masses[safe & ~masses.any(axis=1)] = weights
        masses[safe] = masses[safe] / masses[safe].sum(axis=1, keepdims=True) * (after - before)[safe, None]
        sums.append(np.bincount(rows, (masses * repair.law.tails(elapsed).works).sum(axis=1), len(times)))
    return sums[0].astype(np.float64), np.abs(sums[0] - sums[1]).astype(np.float64)
