"""A line or ring of n like, independent units that fails when k neighbours have.

With p and q a unit's chances of working and failing, let a(i) be the chance that the first i units hold no failed
run and the last of them works: a(i) = p sum of q^j a(i - 1 - j) over j < k. Both tails, and the chance that the
line hangs on a unit, are sums of such terms, so nothing is subtracted. The cost is n for each time, whatever k is.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from reldesk.engine.arrays import Floats, Progress, Tails, no_progress
from reldesk.engine.groups.base import balanced, in_chunks
from reldesk.engine.kernels import Kernel
from reldesk.engine.laws.base import quietly
from reldesk.engine.structure.hazards import Hazards

_CHUNK = 2_000_000
_STEPS_A_ROW = 20
_FEWEST_FROM = 100.0  # a unit's cumulative hazard


class Consecutive:
    """Curves are [kind, time], as for `KOutOfN`, with a single kind."""

    def __init__(self, n: int, k: int, circular: bool, progress: Progress = no_progress) -> None:
        self._n, self._k, self._circular, self._progress = n, k, circular, progress

    def tails(self, unit: Tails) -> Tails:
        return balanced(*self._solve(self._ring_tails if self._circular else self._line_tails, unit))

    def failure_flow(self, unit: Tails, flow: Floats) -> Floats:
        """The group's density from the unit's, or its failure frequency from the unit's."""
        with np.errstate(invalid="ignore"):
            return np.asarray(flow[0] * self._solve(self._critical_units, unit))

    @quietly
    def faint_hazards(self, unit: Hazards) -> Hazards:
        """For a reliability that underflows.

        Its terms all have n factors, so p and q can be scaled alike until it is near 1. Once p is tiny, the group lives
        on its fewest units, and its cumulative hazard goes on in step with theirs.
        """
        spent = np.minimum(unit.cumulative, _FEWEST_FROM)
        log_works, log_fails = -spent, np.log(-np.expm1(-spent))
        log_scale = _log_scale(log_works, log_fails, self._k)
        scaled = Tails(np.exp(log_works + log_scale), np.exp(log_fails + log_scale))
        works = self._solve(self._ring_tails if self._circular else self._line_tails, scaled)[0]
        critical = scaled.works[0] * self._solve(self._critical_units, scaled) / works
        cumulative = self._n * log_scale[0] - np.log(works) + critical * (unit.cumulative - spent)[0]
        return Hazards(critical * unit.hazard[0], cumulative)

    def _solve(self, formula: Callable[[Floats, Floats, Floats], Floats], unit: Tails) -> Floats:
        def solve(columns: slice) -> Floats:
            works, fails = unit.works[0, columns], unit.fails[0, columns]
            powers = fails ** np.arange(self._n + 1.0)[:, None]
            start = np.zeros_like(powers)
            start[0] = 1.0
            return formula(works, powers, self._renewed(start, works, powers))

        return in_chunks(solve, unit.works.shape[1], _CHUNK // self._n, self._progress)

    def _renewed(self, source: Floats, works: Floats, powers: Floats) -> Floats:
        return _renew.for_steps(_STEPS_A_ROW * self._n)(source, np.ascontiguousarray(works), powers, self._k)

    def _line_tails(self, works: Floats, powers: Floats, sound: Floats) -> Floats:
        n, k = self._n, self._k
        return np.array([(powers[:k] * sound[::-1][:k]).sum(axis=0), powers[k] * sound[: n - k + 1].sum(axis=0)])

    def _ring_tails(self, works: Floats, powers: Floats, sound: Floats) -> Floats:
        """By the length m of the failed run across the seam, which can lie in m + 1 ways."""
        n, k = self._n, self._k
        seams = np.arange(1, n + 1)[:, None] * powers[:n] * works
        seams[:-1] *= works
        # The chance that a line of each length has failed. Between the seam's two ends lie n - m - 2 units.
        failed = np.zeros_like(powers)
        failed[k:] = powers[k] * np.cumsum(sound[: n - k + 1], axis=0)
        inside = failed[np.maximum(n - 2 - np.arange(k), 0)]
        whole = np.arange(1, k + 1)[:, None] * powers[:k] * sound[:n][::-1][:k]
        return np.array(
            [works * whole.sum(axis=0), (seams[:k] * inside).sum(axis=0) + seams[k:].sum(axis=0) + powers[n]]
        )

    def _critical_units(self, works: Floats, powers: Floats, sound: Floats) -> Floats:
        """The mean number of units that the group hangs on. Each would complete a run of k to 2k - 1."""
        n, k = self._n, self._k
        runs = np.arange(k, min(2 * k, n if self._circular else n + 1))
        ways = (2 * k - runs)[:, None] * powers[runs - 1]
        if self._circular:
            last_of_all = powers[n - 1] if k == n else 0.0
            return np.asarray(n * (works * (ways * sound[n - runs - 1]).sum(axis=0) + last_of_all))
        return np.asarray((ways * self._renewed(sound, works, powers)[n - runs]).sum(axis=0))


def _log_scale(log_works: Floats, log_fails: Floats, k: int) -> Floats:
    """The logarithm of the z for which p z times the sum of (q z)^j over j < k is 1, by bisection."""
    low, high = np.zeros_like(log_works), -(log_works + (k - 1) * log_fails) / k
    for _ in range(60):
        middle = (low + high) / 2
        step = log_fails + middle
        too_large = log_works + middle + np.log(k * special.exprel(k * step) / special.exprel(step)) > 0
        low, high = np.where(too_large, low, middle), np.where(too_large, middle, high)
    return low


@Kernel
def _renew(source: Floats, works: Floats, powers: Floats, k: int) -> Floats:
    """Solves b(i) = source(i) + p sum of q^j b(i - 1 - j) over j < k.

    The window is the start of this block of k rows and the end of the one before, so no term is ever taken out.
    """
    found = source.copy()
    earlier = np.zeros((k + 1, len(works)))
    recent = np.zeros(len(works))
    for row in range(len(found) - 1):
        place = row % k
        if place == 0 and row > 0:
            for back in range(k - 1, 0, -1):
                earlier[back] = earlier[back + 1] + powers[k - 1 - back] * found[row - k + back]
            recent[:] = 0.0
        recent = recent * powers[1] + found[row]
        found[row + 1] += works * (recent + powers[place + 1] * earlier[place + 1])
    return found
