"""The mean life and mean number of failed units of a consecutive k-out-of-n:F line, for every k at once.

The order in which units fail does not depend on k. One pass over the 2^n sets of failed units gives the chance of
visiting each; a set whose longest run is below k adds its mean stay to L(k), and one more failure to N(k).
`loads[j]` is the rate of a unit with j failed units directly after it. Loads are positive.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats, Progress, no_progress
from reldesk.engine.kernels import Kernel

_SETS_A_CALL = 1 << 18


class Lives(NamedTuple):
    """Totals as [batch, k - 1] over batches of histories. An exact answer is one batch of weight 1."""

    times: Floats
    failed: Floats
    histories: Floats  # [batch, 1]


class FailurePath(NamedTuple):
    order: tuple[int, ...]  # units, counted from 1
    probability: float
    mean_time: float


def exact_lives(loads: Floats, progress: Progress = no_progress) -> Lives:
    count = len(loads)
    working_sets = (1 << count) - 1
    visits = np.zeros(1 << count)
    visits[0] = 1
    totals = np.zeros((2, count))
    visit = _visit_sets.for_steps(3 * count << count)
    for first in range(0, working_sets, _SETS_A_CALL):
        progress(first / working_sets)
        totals += visit(loads, visits, first, min(first + _SETS_A_CALL, working_sets))
    times, failed = np.cumsum(totals, axis=1)
    return Lives(times[None], failed[None], np.ones((1, 1)))


@Kernel
def _visit_sets(loads: Floats, visits: Floats, first: int, last: int) -> Floats:
    """The stays and visits by longest run. Bit 0 is the last unit, and a set comes after all its subsets."""
    count = len(loads)
    totals = np.zeros((2, count))
    rates = np.zeros(count)
    for failed in range(first, last):
        run, longest, total = 0, 0, 0.0
        for unit in range(count):
            down = (failed >> unit) & 1
            rates[unit] = loads[run] * (1 - down)
            total += rates[unit]
            run = (run + 1) * down
            longest = max(longest, run)
        stay = visits[failed] / total
        totals[0, longest] += stay
        totals[1, longest] += visits[failed]
        for unit in range(count):
            visits[failed | (1 << unit)] += stay * rates[unit]
    return totals


def failure_paths(loads: Floats, k: int) -> Iterator[FailurePath]:
    """Every order of failures that ends at the first k failed neighbours. There are up to n! of them."""
    return _extend(FailurePath((), 1.0, 0.0), loads.tolist(), k)


def _extend(path: FailurePath, loads: list[float], k: int) -> Iterator[FailurePath]:
    rates, run = {}, 0
    for unit in range(len(loads), 0, -1):
        if unit in path.order:
            run += 1
        else:
            rates[unit], run = loads[run], 0
        if run >= k:
            yield path
            return
    total = sum(rates.values())
    for unit, rate in reversed(rates.items()):
        longer = FailurePath((*path.order, unit), path.probability * rate / total, path.mean_time + 1 / total)
        yield from _extend(longer, loads, k)
