"""The renewal equation for any two laws.

Time is cut into octaves. Where the curves are smooth over an octave, one short Laplace inversion gives a Chebyshev
interpolant, in about a millisecond. Any other time gets its first cycle by quadrature, and its later cycles by ever
longer series until the error is met. Between the peaks of a very regular unit the values sink below the rounding
of the peaks; they are then right only to a floor, which is reported.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Booleans, Floats, Progress
from reldesk.engine.errors import NotConvergedError, TooLargeError
from reldesk.engine.interpolation import chebyshev_rule
from reldesk.engine.laws import Law
from reldesk.engine.laws.base import quietly
from reldesk.engine.renewal.base import Curves, Renewal, counted_peaks
from reldesk.engine.renewal.first_cycle import in_first_repair
from reldesk.engine.renewal.laplace import octave_ends, series_of
from reldesk.engine.renewal.later_cycles import DOWN, FAILURES, UP, Cycles
from reldesk.engine.renewal.profile import profile_of

TOLERANCE = 1e-6
WORST_TOLERANCE = 1e-3
_MARGIN = 3
_FEWEST_TERMS = 256
# In order: the terms of the series; the most cycles to take one by one, or None for all at once; and the tolerance
# at which a further attempt is not worth its time.
_ATTEMPTS = (
    *((terms, most, TOLERANCE) for terms in (_FEWEST_TERMS, 1024) for most in (None, 4)),
    (4096, None, TOLERANCE),
    (4096, 4, 1e-5),
    (16_384, None, 1e-4),
    (16_384, 4, 1e-4),
    (65_536, None, WORST_TOLERANCE),
    (1024, 64, WORST_TOLERANCE),
    (4096, 24, WORST_TOLERANCE),
)
_DEGREE = 24
_NODES, _TO_COEFFICIENTS = chebyshev_rule(_DEGREE)
_TIMES_AT_ONCE = 1000
_LATEST = 1e300


class _Rough(NamedTuple):
    values: Floats  # [curve, time]
    errors: Floats
    # Whether a value that misses the tolerance does so only by being small.
    at_floor: Booleans


class GeneralPair(Renewal):
    def __init__(self, life: Law, repair: Law) -> None:
        super().__init__(life, repair)
        self._interpolants: dict[float, Floats] = {}

    @cached_property
    def _cycles(self) -> Cycles:
        return Cycles(profile_of(self.life), profile_of(self.repair))

    @quietly
    def _at(self, times: Floats, progress: Progress) -> Curves:
        if times.max(initial=0.0) > min(_LATEST, _LATEST * self._cycles.period):
            raise TooLargeError("its availability is solved only up to 1e300 time units or cycles. Use earlier times.")
        values = np.empty((3, len(times)))
        values[:, times == 0] = self._at_start
        values[:, times > 0] = self._interpolated(times[times > 0], progress)
        tolerance, floor = TOLERANCE, 0.0
        left = np.flatnonzero(np.isnan(values[0]))
        for start in range(0, len(left), _TIMES_AT_ONCE):
            chosen = left[start : start + _TIMES_AT_ONCE]
            rough = self._rough(times[chosen], progress)
            values[:, chosen] = rough.values
            tolerance, floor = np.maximum((tolerance, floor), _accuracy(rough, times[chosen]))
        up, down = np.clip(values[[UP, DOWN]], 0.0, 1.0)
        up, down = np.where(down < up, (1 - down, down), (up, 1 - up))
        return Curves(up, down, values[FAILURES], float(tolerance), float(floor))

    @cached_property
    def _at_start(self) -> Floats:
        works, fails = self.life.tails(0.0)
        return np.array([[works], [fails], [fails]])

    def _interpolated(self, times: Floats, progress: Progress) -> Floats:
        ends = octave_ends(times)
        distinct = np.unique(ends)
        table = np.array([self._interpolant(end, progress) for end in distinct.tolist()])
        basis = np.cos(np.outer(np.arccos(np.minimum(times / ends * 4 - 3, 1)), np.arange(_DEGREE + 1)))
        coefficients = table.reshape(-1, 3, _DEGREE + 1)[np.searchsorted(distinct, ends)]
        values: Floats = np.einsum("tcd,td->ct", coefficients, basis)
        return values

    def _interpolant(self, end: float, progress: Progress) -> Floats:
        """The Chebyshev coefficients of the three curves over an octave; NaN if they are not good enough."""
        if end not in self._interpolants:
            progress(0.0)
            times = end * ((_NODES + 3) / 4)
            values, truncation, noise = self._cycles.whole(series_of(_FEWEST_TERMS), end, times, with_first=True)
            coefficients = values @ _TO_COEFFICIENTS.T
            errors = truncation + noise + np.abs(coefficients[:, -3:]).sum(axis=1, keepdims=True)
            good = _meets(values.min(axis=1, keepdims=True), errors, TOLERANCE).all()
            self._interpolants[end] = coefficients if good else np.full_like(coefficients, np.nan)
        return self._interpolants[end]

    def _rough(self, times: Floats, progress: Progress) -> _Rough:
        cycles = self._cycles
        works, fails = self.life.tails(times)
        in_repair, first_error = in_first_repair(cycles.life, cycles.repair, times)
        first = np.array([works, in_repair, fails])
        rest, errors = np.zeros_like(first), self._most_after_first_cycle(times)
        usual, at_floor = self._usual_values(times), np.zeros(len(times), dtype=np.bool_)
        pending = np.flatnonzero(~_meets(first, errors, TOLERANCE))
        for terms, most, tolerance in _ATTEMPTS:
            if not len(pending):
                break
            task = (series_of(terms), times[pending], progress)
            value, truncation, noise = cycles.all_at_once(*task) if most is None else cycles.one_by_one(*task, most)
            better = truncation + noise < errors[:, pending]
            rest[:, pending] = np.where(better, np.where(value > truncation + noise, value, 0.0), rest[:, pending])
            errors[:, pending] = np.where(better, truncation + noise, errors[:, pending])
            at_floor[pending] = (truncation <= noise).all(axis=0)
            values = first + rest if tolerance == TOLERANCE else np.maximum(first + rest, usual)
            pending = pending[~(_meets(values, errors, tolerance) | at_floor)[pending]]
        errors[DOWN] += first_error
        return _Rough(first + rest, errors, at_floor | _meets(usual, errors, WORST_TOLERANCE))

    def _most_after_first_cycle(self, times: Floats) -> Floats:
        """The end of the first repair, and a second failure, may be so unlikely that there is nothing to add."""
        (works, fails), mended = self.life.tails(times), self.repair.tails(times).fails
        again = 2 * self.life.tails(times / 2).fails * fails * mended
        return np.array([fails * mended, again * (self.repair.mean() > 0), again / (works + 1e-300)])

    def _usual_values(self, times: Floats) -> Floats:
        """The size of each curve once its peaks have merged."""
        spells = np.array([self.life.limited_mean(times), self.repair.limited_mean(times)])
        return np.vstack([spells / spells.sum(axis=0), np.ones(len(times))])

    def _peaks(self, horizon: float) -> tuple[float, ...]:
        life, repair = self._cycles.life, self._cycles.repair
        mean_life, mean_repair = self.life.mean(), self.repair.mean()
        cycle, width = mean_life + mean_repair, math.hypot(life.width, repair.width)
        if not (math.isfinite(cycle) and mean_life and mean_repair):
            return ()
        # The peaks widen as the root of their number, until they merge.
        merged = min(cycle / (8 * width), 1e6) ** 2 if width else math.inf
        starts = cycle * np.arange(counted_peaks(min(merged, horizon / cycle + 1)))
        return tuple(np.concatenate([starts + mean_life, starts + cycle]))


def _accuracy(rough: _Rough, times: Floats) -> tuple[float, float]:
    """The tolerance that the values meet, and the floor of those that are too small for one."""
    values, errors, at_floor = rough
    small = at_floor & ~_meets(values, errors, 1e-4)
    for tolerance in (TOLERANCE, 1e-5, 1e-4, WORST_TOLERANCE):
        if (met := small | _meets(values, errors, tolerance)).all():
            smaller_tail = np.where(values[DOWN] < values[UP], errors[DOWN], errors[UP])
            return tolerance, _MARGIN * float(smaller_tail[small].max(initial=0.0))
    raise NotConvergedError(
        f"its availability did not converge at time {times[~met][0]:.6g}: its life and repair are so regular that "
        "the curve is still sharply peaked. Use earlier times, the long-run measures or a simulation study."
    )


def _meets(values: Floats, errors: Floats, tolerance: float) -> Booleans:
    """By time. The availability and the unavailability sum to 1, so the better one's error is the error of both."""
    allowed = tolerance / _MARGIN * values
    smaller = np.where(values[DOWN] < values[UP], errors[DOWN] <= allowed[DOWN], errors[UP] <= allowed[UP])
    met: Booleans = smaller & (errors[FAILURES] <= allowed[FAILURES])
    return met
