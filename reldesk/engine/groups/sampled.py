"""A life that is known from simulated histories.

The curve joins some 250 of the sorted lives by straight lines, and more of them in both tails; a time that several
histories share stays a jump. That differs from the raw steps by far less than the sampling error.
"""

import numpy as np

from reldesk.engine.arrays import Floats, Integers, Tails
from reldesk.engine.confidence import least_share
from reldesk.engine.laws import Landmarks

SEED = 20_170_301
_BATCHES = 10
_KNOTS = 120
_MOST_HISTORIES, _FEWEST_HISTORIES = 200_000, 2000
_STEPS = 1e9


def histories_for(steps: float) -> int:
    """As many histories of this many steps each as take a second or two, within limits."""
    return int(np.clip(_STEPS / steps, _FEWEST_HISTORIES, _MOST_HISTORIES)) // 1000 * 1000


class SampledLife:
    """`lives` are independent, and may be infinite."""

    def __init__(self, lives: Floats) -> None:
        self._lives = lives
        ended = np.sort(lives[np.isfinite(lives)])
        knots = np.unique(np.append(0.0, ended[_knot_ranks(len(ended))]))
        before, after = np.searchsorted(ended, knots), np.searchsorted(ended, knots, side="right")
        before = np.where(after - before > 1, before, after)
        self._knots, self._failed = knots, after / len(lives)
        self._slopes = np.append((before[1:] - after[:-1]) / len(lives) / np.diff(knots), 0.0)

    def tails(self, times: Floats) -> Tails:
        pieces = self._pieces(times)
        fails = self._failed[pieces] + self._slopes[pieces] * (np.minimum(times, self._knots[-1]) - self._knots[pieces])
        return Tails(np.maximum(1 - fails, 0.0), fails)

    def density(self, times: Floats) -> Floats:
        return self._slopes[self._pieces(times)]

    def landmarks(self) -> Landmarks:
        breaks = tuple(self._knots[1:].tolist())
        return Landmarks(breaks, breaks[len(breaks) // 2 :][:1])

    def band(self, times: Floats) -> tuple[Tails, Tails]:
        """The least and the most reliable ends of Clopper and Pearson's 95% interval at each time."""
        works, fails = self.tails(times)
        least_works, least_fails = self._lower_limit(works), self._lower_limit(fails)
        return Tails(least_works, 1 - least_works), Tails(1 - least_fails, least_fails)

    def batches(self) -> list["SampledLife"]:
        """Independent estimates, whose spread gives the interval of anything worked out from the curve."""
        return [SampledLife(part) for part in np.array_split(self._lives, _BATCHES)]

    def _pieces(self, times: Floats) -> Integers:
        return np.searchsorted(self._knots, times, side="right") - 1

    def _lower_limit(self, shares: Floats) -> Floats:
        return least_share(shares * len(self._lives), len(self._lives))


class LifeBound:
    """One side of the band, as a life."""

    def __init__(self, life: SampledLife, side: int) -> None:
        self._life, self._side = life, side

    def tails(self, times: Floats) -> Tails:
        return self._life.band(times)[self._side]

    def density(self, times: Floats) -> Floats:
        return self._life.density(times)

    def landmarks(self) -> Landmarks:
        return self._life.landmarks()


def _knot_ranks(count: int) -> Integers:
    if not count:
        return np.zeros(0, dtype=np.int64)
    tail = np.geomspace(1, max(count / 8, 1), _KNOTS // 2) - 1
    return np.concatenate([tail, np.linspace(0, count - 1, _KNOTS), count - 1 - tail]).astype(np.int64)
