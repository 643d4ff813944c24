"""The multiple-choice knapsack by dynamic programming, where each resource comes in whole steps.

A table holds the least loss for every budget at once, so a sweep or a curve costs one table. The work is the number of
budgets times the number of configurations. A step need not be 1: amounts of 0.25 and 1.5 have the step 0.25.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from reldesk.engine.arrays import Floats, Integers, Progress
from reldesk.engine.design.configurations import Choices

_MOST_WORK = 200_000_000
_MOST_CELLS = 10_000_000
_MOST_STEPS = 1e9
# What one call of NumPy costs, in cells.
_CALL = 3000
# A table is built this much larger than asked, as the next question is often for a slightly larger budget.
_HEADROOM = 1.3


def common_step(amounts: Floats) -> float | None:
    """The largest amount of which all are whole multiples, if there is a sizeable one."""
    positive = np.unique(amounts[amounts > 0])
    if not len(positive):
        return 1.0
    if positive[-1] > _MOST_STEPS * positive[0]:
        return None
    parts = 1
    for ratio in (positive / positive[0]).tolist():
        fraction = Fraction(ratio).limit_denominator(10_000)
        parts = math.lcm(parts, fraction.denominator)
        if abs(fraction - ratio) > 1e-14 * ratio or parts * ratio > _MOST_STEPS:
            return None
    return float(positive[0] / parts)


class KnapsackTable:
    """Over the resources in `columns`, counted in steps above each subsystem's least use."""

    def __init__(self, subsystems: Sequence[Choices], columns: Sequence[int], steps: Floats) -> None:
        self._columns, self._steps = list(columns), steps
        self._losses = [choices.losses for choices in subsystems]
        uses = [np.rint(choices.uses[:, self._columns] / steps).astype(np.int64) for choices in subsystems]
        self._least = sum(use.min(axis=0) for use in uses)
        self._extras = [use - use.min(axis=0) for use in uses]
        self._most_spare = np.sum([extra.max(axis=0) for extra in self._extras], axis=0)
        self._tables: list[Floats] = []

    def serves(self, limits: Floats) -> bool:
        """Whether the table is small enough for these limits."""
        return self._is_small(self._spare(limits) + 1)

    def best(self, limits: Floats, progress: Progress) -> list[int] | None:
        """Each subsystem's choice, or None if nothing fits."""
        spare = self._spare(limits)
        if (spare < 0).any():
            return None
        if not self._tables or (spare >= self._tables[0].shape).any():
            roomy = np.minimum(spare * _HEADROOM, self._most_spare).astype(np.int64)
            self._tables = self._fill((roomy if self._is_small(roomy + 1) else spare) + 1, progress)
        if self._tables[-1][tuple(spare)] == np.inf:
            return None
        picks = []
        for losses, extras, table in zip(self._losses[::-1], self._extras[::-1], self._tables[-2::-1], strict=True):
            left = spare - extras
            fitting = np.flatnonzero(left.min(axis=1) >= 0)
            pick = int(fitting[np.argmin(table[tuple(left[fitting].T)] + losses[fitting])])
            picks.append(pick)
            spare = left[pick]
        return picks[::-1]

    def _spare(self, limits: Floats) -> Integers:
        spare = np.floor(limits[self._columns] / self._steps) - self._least
        whole: Integers = np.clip(spare, -1, self._most_spare).astype(np.int64)
        return whole

    def _is_small(self, shape: Integers) -> bool:
        cells = math.prod(shape.tolist())
        work = (cells + _CALL) * sum(map(len, self._losses))
        return len(shape) <= 8 and cells * len(self._losses) <= _MOST_CELLS and work <= _MOST_WORK

    def _fill(self, shape: Integers, progress: Progress) -> list[Floats]:
        sizes = shape.tolist()
        tables = [np.zeros(sizes)]
        for done, (losses, extras) in enumerate(zip(self._losses, self._extras, strict=True)):
            progress(done / len(self._losses))
            before, after = tables[-1], np.full(sizes, np.inf)
            fitting = (extras < shape).all(axis=1)
            for loss, extra in zip(losses[fitting].tolist(), extras[fitting].tolist(), strict=True):
                source = before[tuple(slice(size - used) for size, used in zip(sizes, extra, strict=True))]
                target = after[tuple(slice(used, None) for used in extra)]
                np.minimum(target, source + loss, out=target)
            tables.append(after)
        return tables
