"""The law of a sum of independent lives.

A life is split into a fixed delay, a chance of never ending, and a continuous part that starts at 0. Only the last
is convolved. Each tail and the density is its own integral of positive terms, over x = t / (1 + exp(-v)), which
opens up infinite densities at either end. Gauss-Legendre panels start at both laws' quantiles and are halved as
needed; `log_table` stores the result. The two tails must sum to 1, which checks the work. A sum takes about 0.2 s.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np
from scipy import special

from reldesk.engine.arrays import Floats, Integers, Progress
from reldesk.engine.errors import NotConvergedError
from reldesk.engine.groups.base import Curves, balanced, in_chunks
from reldesk.engine.groups.log_table import FAINTEST, LogTable, Sampler
from reldesk.engine.laws import Constant, Exponential, Landmarks, Law, Probability, Uniform, Weibull

TOLERANCE = 1e-7
_PANEL_TOLERANCE = 1e-9  # between a rule and a much coarser one
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(20)
_LAST_TERMS = (np.polynomial.legendre.legvander(_NODES, 19)[:, -2:] * _WEIGHTS[:, None]) * 2
_END = 34.0  # within exp(-34) t of either end, the other law is constant to rounding
_FIXED_EDGES = np.array([-_END, -8.0, 0.0, 8.0, _END])
_KNOT_CHANCES = np.array([1e-200, 1e-12, 1e-3, 0.5])
_MOST_KINKS = 16
_MOST_HALVINGS = 40
_MOST_PANELS = 100_000
_EARLY = 1e-100  # of the median: the density has become a power of time


@dataclass(frozen=True)
class Spread:
    """A continuous life that starts at 0."""

    sample: Sampler
    knots: Floats
    kinks: tuple[float, ...]
    median: float


@dataclass(frozen=True)
class Sum:
    """Never ends with the chance `endless`, and otherwise (`ends`) takes `delay` and then `spread`."""

    delay: float = 0.0
    spread: Spread | None = None
    endless: float = 0.0
    ends: float = 1.0

    def plus(self, other: "Sum", progress: Progress) -> "Sum":
        both = self.spread and other.spread and _convolved(self.spread, other.spread, progress)
        endless = self.endless + self.ends * other.endless
        # As typed: three lives of 0.1 are over at 0.3, whatever the rounding says.
        delay = float(Decimal(str(self.delay)) + Decimal(str(other.delay)))
        return Sum(delay, both or self.spread or other.spread, endless, self.ends * other.ends)

    def landmarks(self) -> Landmarks:
        kinks, median = (self.spread.kinks, self.spread.median) if self.spread else ((), 0.0)
        breaks = tuple(self.delay + kink for kink in (0.0, *kinks) if self.delay + kink)
        return Landmarks(breaks, (self.delay + median,) if self.delay + median else ())

    def curves(self, times: Floats) -> Curves:
        ages = times - self.delay
        works, fails, density = 1.0 * (ages < 0), 1.0 * (ages >= 0), np.zeros(len(times))
        if self.spread is not None:
            works, fails = 1.0 * (ages <= 0), 1.0 * (ages > 0)
            inside = (ages > 0) & np.isfinite(ages)
            found = self.spread.sample(ages[inside])
            works[inside], fails[inside] = balanced(found[0], found[1])
            with np.errstate(over="ignore"):
                density[inside] = found[2] / ages[inside]
            density[ages == 0] = _first_density(self.spread)
        return Curves(self.endless + self.ends * works, self.ends * fails, self.ends * density)


def _first_density(spread: Spread) -> float:
    time = _EARLY * spread.median
    _, fails, scaled = spread.sample(np.array([time]))[:, 0]
    power = scaled / fails if fails else np.inf
    return scaled / time if abs(power - 1) < 1e-6 else 0.0 if power > 1 else np.inf


def _continuous(law: Law, delay: float = 0.0) -> Sum:
    def sample(times: Floats) -> Floats:
        (works, fails), density = law.tails(times), law.density(times)
        # Far out in a heavy tail the density underflows long before its product with the time.
        faint = (density < FAINTEST) & (works > 0) & (works < 0.5)
        density[faint] = law.hazard(times[faint]) * times[faint] * works[faint]
        return np.array([works, fails, np.where(faint, 1.0, times) * density])

    knots, median = _knots(sample)
    kinks = law.landmarks().breaks
    # A phase-type law is slower to work out than to look up.
    return Sum(delay, Spread(sample if law.broadcasts else LogTable(sample, knots), knots, kinks, median))


_SPLITS: dict[type[Law], Callable[[Any], Sum]] = {
    Constant: lambda law: Sum(law.time),
    Probability: lambda law: Sum(endless=law.works, ends=1 - law.works),
    Exponential: lambda law: _continuous(law) if law.rate else Sum(endless=1.0, ends=0.0),
    Uniform: lambda law: _continuous(Uniform(0.0, law.high - law.low), law.low),
    Weibull: lambda law: _continuous(replace(law, location=0.0), law.location),
}


def as_sum(law: Law) -> Sum:
    return _SPLITS.get(type(law), _continuous)(law)


def _knots(sample: Sampler) -> tuple[Floats, float]:
    """The times at which either tail passes each of the knots' chances, and the median."""
    chances = np.append(_KNOT_CHANCES, _KNOT_CHANCES[-2::-1])[:, None]
    early = np.arange(len(chances))[:, None] < len(_KNOT_CHANCES)
    lows, width = np.full(chances.shape, -590.0), 1180.0
    for _ in range(8):
        width /= 32
        works, fails, _ = sample(np.exp(lows + width * np.arange(1, 32)))
        lows += width * np.where(early, fails < chances, works > chances).sum(axis=1, keepdims=True)
    knots = np.exp(lows[:, 0])
    return knots, float(knots[len(_KNOT_CHANCES) - 1])


def _convolved(first: Spread, second: Spread, progress: Progress) -> Spread:
    def sample(times: Floats) -> Floats:
        found = in_chunks(lambda part: _integrals(first, second, times[part]), len(times), 100, progress)
        if not (np.abs(found[0] + found[1] - 1) < TOLERANCE / 10).all():
            raise NotConvergedError("The convolution did not reach its tolerance.")
        return found

    kinks = sorted({one + other for one in (0.0, *first.kinks) for other in (0.0, *second.kinks)} - {0.0})
    # A sum with many kinks is smooth at all but the last, where it may end.
    kinks = kinks if len(kinks) <= _MOST_KINKS else kinks[-1:]
    table = LogTable(sample, np.append((first.knots + second.knots)[1:-1], kinks))
    knots, median = _knots(table)
    return Spread(table, knots, tuple(kinks), median)


def _integrals(first: Spread, second: Spread, times: Floats) -> Floats:
    """The sum's works, fails and time x density."""
    near, whole = special.expit(-_END) * times, first.sample(times)
    totals: Floats = first.sample(near)[1] * second.sample(times)
    totals[0] += whole[0]
    totals[2] += second.sample(near)[1] * whole[2]
    owners, lows, highs = _first_panels(first, second, times)
    for _ in range(_MOST_HALVINGS):
        halves = (highs - lows)[:, None] / 2
        points = lows[:, None] + halves * (1 + _NODES)
        spent, rest = special.expit(points), special.expit(-points)
        values = second.sample(times[owners, None] * rest) * (first.sample(times[owners, None] * spent)[2] * halves)
        values[:2] *= rest
        parts, errors = values @ _WEIGHTS, np.abs(values @ _LAST_TERMS).sum(axis=2)
        sizes = (totals + _by_owner(parts, owners, len(times)))[:, owners]
        rough = (errors > _PANEL_TOLERANCE * sizes + FAINTEST / 1000).any(axis=0) & (halves[:, 0] > 1e-10)
        totals += _by_owner(parts[:, ~rough], owners[~rough], len(times))
        if not rough.any():
            return totals
        middles = (lows + highs)[rough] / 2
        owners, lows, highs = (
            np.tile(owners[rough], 2),
            np.append(lows[rough], middles),
            np.append(middles, highs[rough]),
        )
        if len(owners) > _MOST_PANELS:
            break
    raise NotConvergedError("The convolution did not reach its tolerance.")


def _first_panels(first: Spread, second: Spread, times: Floats) -> tuple[Integers, Floats, Floats]:
    """Each panel's time, and its ends in v."""
    with np.errstate(over="ignore"):
        marks = [
            sign * special.logit(np.minimum(np.append(spread.knots, spread.kinks) / times[:, None], 1.0))
            for sign, spread in ((1, first), (-1, second))
        ]
    edges = np.sort(np.clip(np.hstack([*marks, np.tile(_FIXED_EDGES, (len(times), 1))]), -_END, _END))
    owners, places = np.nonzero(np.diff(edges))
    return owners, edges[owners, places], edges[owners, places + 1]


def _by_owner(parts: Floats, owners: Integers, count: int) -> Floats:
    return np.array([np.bincount(owners, part, count) for part in parts], dtype=float)
