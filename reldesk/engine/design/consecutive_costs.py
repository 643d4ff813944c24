"""The cost rate of each k, from lives that are already known: new costs need no new solving.

Every figure is a ratio of totals over batches, whose interval comes from the batches' residuals. All k share their
histories, so two are compared by the residuals of their difference, which is far sharper than their two intervals.
"""

from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats
from reldesk.engine.confidence import student_factor
from reldesk.engine.design.consecutive import Lives

_ROUNDING = 1e-12


class Ratios(NamedTuple):
    values: Floats
    residuals: Floats  # [batch, k - 1]; they sum to 0

    def interval(self) -> tuple[Floats, Floats]:
        """At 95%."""
        margin = _margin(self.residuals)
        return np.maximum(self.values - margin, 0.0), self.values + margin

    def least(self) -> list[int]:
        """The k of the least value, then every other k that cannot be told from it."""
        best = int(np.argmax(self.values <= self.values.min() * (1 + _ROUNDING)))
        margin = _margin(self.residuals - self.residuals[:, [best]]) + 2 * _ROUNDING * self.values[best]
        tied = np.flatnonzero(self.values - self.values[best] <= margin).tolist()
        return [best + 1, *(at + 1 for at in tied if at != best)]


def ratios(numerators: Floats, denominators: Floats) -> Ratios:
    total = denominators.sum(axis=0)
    values = numerators.sum(axis=0) / total
    return Ratios(values, (numerators - values * denominators) / total)


def cost_rates(lives: Lives, replacement: float, unit: float, capacity: float) -> Ratios:
    prices = unit + capacity * np.arange(1, lives.times.shape[1] + 1)
    return ratios(replacement * lives.histories + prices * lives.failed, lives.times)


def _margin(residuals: Floats) -> Floats:
    batches = len(residuals)
    if batches == 1:
        return np.zeros(residuals.shape[1])
    error = np.hypot.reduce(residuals, axis=0) * np.sqrt(batches / (batches - 1))
    margin: Floats = student_factor(batches) * error
    return margin
