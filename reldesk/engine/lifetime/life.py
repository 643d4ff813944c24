"""Moments and quantiles of a life that is known only by its survival function.

A scan in powers of 4 finds where the curve falls, at any time scale. Moments are taken about a point c near the mean,
as integrals of k (t - c)^(k-1) R after c and of -k (t - c)^(k-1) F before it, so a steep law loses no digits. The
panels are refined in rounds, each one call of the function: a few calls and some 500 points for a usual curve.
A moment whose integrand still matters where R underflows (the kurtosis of a lognormal law past sigma 7) is an error.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.errors import NotConvergedError
from reldesk.engine.laws import Landmarks
from reldesk.engine.laws.base import SMALLEST_CHANCE
from reldesk.engine.lifetime.panels import Curve, Panels, averages

TOLERANCE = 1e-10
WORST_TOLERANCE = 1e-6  # a curve too steep or too rough for TOLERANCE is still answered to this
_MOST_PANELS = 20_000
_MOST_ROUNDS = 60
_EARLIEST, _LATEST = 1e-305, 1e305
_NAMES = {1: "mean", 2: "standard deviation", 3: "skewness", 4: "kurtosis"}


class Estimate(NamedTuple):
    value: float
    tolerance: float  # relative; for a skewness near 0, absolute


class _Moment(NamedTuple):
    """E[(T - c)^k] in units of `unit`^k, which keeps it from overflowing."""

    unit: float
    value: float
    size: float  # E[|T - c|^k]
    errors: Floats  # by panel


class Life:
    """`survival` takes times in one dimension, 0 and infinity among them. Its samples serve all the measures.

    Give a looser `tolerance` for a curve that is itself only approximate.
    """

    def __init__(self, survival: Curve, landmarks: Landmarks, tolerance: float = TOLERANCE) -> None:
        self._tolerance = tolerance
        self._survival = survival
        self.landmarks = landmarks

    def mean(self) -> Estimate:
        return self._measure(1)

    def standard_deviation(self) -> Estimate:
        return self._measure(2)

    def skewness(self) -> Estimate:
        return self._measure(3)

    def kurtosis(self) -> Estimate:
        """3 for a normal law."""
        return self._measure(4)

    def quantile(self, chance: float, tolerance: float = TOLERANCE / 100) -> float:
        """The first time by which the chance of failure is reached; infinite if it never is."""
        times, tails = self.scan
        excess = _excess(tails, chance)
        if excess[0] >= 0:
            return 0.0
        if excess[-2] < 0:
            return math.inf
        breaks = np.array(self.landmarks.breaks)
        while True:
            first = int(np.argmax(excess >= 0))
            (low, high), (below, above) = times[first - 1 : first + 1], excess[first - 1 : first + 1]
            if high - low <= tolerance * high or high <= _EARLIEST:
                return float(high)
            # An even grid always gains; a cluster round the secant's guess gains far more on a smooth curve.
            near = below / (below - above) + np.outer([-1, 1], 10.0 ** np.arange(-12, 0)).ravel()
            shares = np.concatenate([np.arange(1, 16) / 16, near])
            jumps = breaks[(low < breaks) & (breaks <= high)][:4]
            trials = np.unique(np.concatenate([low + (high - low) * shares, jumps, np.nextafter(jumps, 0)]))
            trials = trials[(low < trials) & (trials < high)]
            times = np.concatenate([[low], trials, [high]])
            excess = np.concatenate([[below], _excess(self._sample(trials), chance), [above]])

    @cached_property
    def scan(self) -> tuple[Floats, Tails]:
        """The curve at 0, at powers of 4 across all of its fall, and at infinity."""
        scales = self.landmarks.scales or (1.0,)
        with np.errstate(over="ignore"):
            fresh = np.append(np.clip(np.median(scales) * 4.0 ** np.arange(-16, 9), _EARLIEST, _LATEST), [0.0, np.inf])
        times, works, fails = np.empty((3, 0))
        further = 4.0 ** np.arange(1, 65)
        while len(fresh):
            tails = self._sample(fresh)
            times, order = np.unique(np.append(times, fresh), return_index=True)
            works, fails = np.append(works, tails.works)[order], np.append(fails, tails.fails)[order]
            earlier = works[1] < 0.999 * works[0] and times[1] > _EARLIEST
            later = works[-2] > works[-1] * (1 + 1e-12) and times[-2] < _LATEST
            with np.errstate(over="ignore"):
                fresh = np.append(times[1] / further if earlier else [], times[-2] * further if later else [])
            fresh = np.clip(fresh, _EARLIEST, _LATEST)
        return times, Tails(works, fails)

    def _sample(self, times: Floats) -> Tails:
        tails = self._survival(times)
        if not np.isfinite(tails.works + tails.fails).all():
            raise NotConvergedError("The reliability is undefined at some times, so the life cannot be measured.")
        return tails

    @cached_property
    def _panels(self) -> Panels:
        times, (works, _) = self.scan
        last = min(int(np.argmax(works == 0)), len(times) - 2)
        least_mean = (times[:-1] * works[:-1]).max()
        idle = (works >= 0.999 * works[0]) | (times < 1e-3 * least_mean)
        first = min(max(int(np.argmin(idle)) - 1, 1), last)
        return Panels(self._sample, np.append(0.0, times[first : last + 1]), self.landmarks.breaks)

    def _measure(self, order: int) -> Estimate:
        works = self.scan[1].works
        if works[-1] > 0:
            return Estimate(math.inf if order <= 2 else math.nan, 0.0)
        if works[0] == 0:
            return Estimate(0.0 if order <= 2 else math.nan, 0.0)
        centre, moments, error = self._refine(order)
        if not error <= max(WORST_TOLERANCE, 10 * self._tolerance):
            raise NotConvergedError(
                f"The {_NAMES[order]} of the life did not converge: its law is too steep, too rough or has too heavy "
                "a tail for double precision. Check the laws' shapes and spreads."
            )
        return Estimate(_standardise(centre, moments), max(error, self._tolerance))

    def _refine(self, order: int) -> tuple[float, list[_Moment], float]:
        panels = self._panels
        for _ in range(_MOST_ROUNDS):
            mean = averages(panels.works)[0] @ panels.widths
            centre = float(panels.edges[np.argmin(np.abs(panels.edges - mean))])
            moments = [_moment(panels, centre, power) for power in range(1, order + 1)]
            first = moments[0]
            if first.unit == 0:
                return centre, moments, 0.0
            spread = first.size * first.unit + (centre if order == 1 else 0.0)
            higher = (moment.errors / moment.size for moment in moments[1:] if moment.size)
            errors = np.max([first.errors * (first.unit / spread), *higher], axis=0)
            # Times are rounded, which a very steep curve turns into noise.
            goal = max(self._tolerance, min(8 * np.finfo(float).eps * centre / spread, WORST_TOLERANCE))
            error = float(errors.sum())
            if error <= goal or len(errors) > _MOST_PANELS or not panels.split(errors > goal / len(errors)):
                break
        return centre, moments, error + self._lost_to_underflow(moments[-1], order)

    def _lost_to_underflow(self, moment: _Moment, order: int) -> float:
        works, times = self._panels.works.ravel(), self._panels.offsets(0.0).ravel()
        if self.scan[1].works[-2] > 0:
            return math.inf
        faint = (works > 0) & (works < SMALLEST_CHANCE)
        reach = times[faint] * works[faint] ** (1 / order) / moment.unit
        return float(100 * reach.max(initial=0.0) ** order / moment.size)


def _excess(tails: Tails, chance: float) -> Floats:
    """How far the chance of failure is past `chance`. The slack lets 1 - 0.9 count as 0.1."""
    return tails.fails - chance * (1 - 2e-15) if chance <= 0.5 else (1 - chance) * (1 + 2e-15) - tails.works


def _moment(panels: Panels, centre: float, order: int) -> _Moment:
    before = panels.edges[:-1] < centre
    roots = np.where(before[:, None], panels.fails, panels.works) ** (1 / order)
    reach = np.abs(panels.offsets(centre)) * roots
    # A steep fall may show only at the centre itself, where the reach is 0.
    unit = float(reach.max()) or float((roots * panels.widths[:, None]).max())
    if unit == 0:
        return _Moment(0.0, 0.0, 0.0, np.zeros(len(before)))
    parts, errors = averages(order * (reach / unit) ** (order - 1) * (roots * panels.widths[:, None] / unit))
    return _Moment(unit, float(np.where(before, (-1) ** order, 1) @ parts), float(parts.sum()), errors)


def _standardise(centre: float, moments: list[_Moment]) -> float:
    """The mean, standard deviation, skewness or kurtosis, by the number of moments."""
    order, top = len(moments), moments[-1]
    if order == 1:
        return centre + top.value * top.unit
    if top.unit == 0:
        return 0.0 if order == 2 else math.nan
    shift = moments[0].value * moments[0].unit
    deviation = moments[1].unit * math.sqrt(moments[1].value - (shift / moments[1].unit) ** 2)
    if order == 2:
        return deviation
    with np.errstate(over="ignore"):
        raw = [1.0, *(m.value * np.float64(m.unit / deviation) ** power for power, m in enumerate(moments, 1))]
    return float(sum(math.comb(order, k) * raw[k] * (-raw[1]) ** (order - k) for k in range(order + 1)))
