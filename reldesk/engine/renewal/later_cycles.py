"""What the cycles after the first add to the availability, the unavailability and the failures, as [curve, time].

`all_at_once` inverts the renewal equation's transform. `one_by_one` inverts each cycle that can matter, with the
laws' delays taken out: that keeps the narrow peaks and the kinks of a life or a repair that is nearly constant.
"""

from functools import cached_property

import numpy as np

from reldesk.engine.arrays import Floats, Integers, Progress
from reldesk.engine.renewal.closed_forms import SAME_TIME
from reldesk.engine.renewal.laplace import PERIOD, Inverse, Series, Spectrum, Transform, octaves
from reldesk.engine.renewal.profile import Profile

UP, DOWN, FAILURES = range(3)
_MOST_CYCLES_A_TIME = 64


class Cycles:
    def __init__(self, life: Profile, repair: Profile) -> None:
        self.life = life
        self.repair = repair
        self._period = life.median + repair.median

    def whole(self, series: Series, end: float, times: Floats, *, with_first: bool) -> Inverse:
        """For times in the octave that ends at `end`."""
        life, repair = series.transform(self.life, end), series.transform(self.repair, end)
        starts = 1 / (series.s * (life.works + life.density * repair.works))
        if not with_first:
            starts = starts * life.density * repair.density
        spectra = starts * np.array([life.works, life.density * repair.works, life.density / series.s])
        value, truncation, noise = series.invert(spectra, times / end)
        if PERIOD * (end / self._period) > 0.4 * series.terms:
            # The series is too short to see the cycles at all, so their ripple must have died away.
            ripple = self._coherence ** (0.9 * times / self._period)
            truncation = truncation + 2 * ripple / (1 - ripple + 1e-9) * np.abs(value)
        return Inverse(value, truncation, noise)

    def all_at_once(self, series: Series, times: Floats, progress: Progress) -> Inverse:
        found = np.empty((3, 3, len(times)))
        for end, chosen in octaves(times):
            progress(0.0)
            found[:, :, chosen] = self.whole(series, end, times[chosen], with_first=False)
        return Inverse(*found)

    def one_by_one(self, series: Series, times: Floats, progress: Progress) -> Inverse:
        """The truncation error is infinite at a time to which this does not apply."""
        found = np.zeros((3, 3, len(times)))
        first, counts = self._cycles_near(times)
        found[1][:, counts < 0] = np.inf
        found[0, FAILURES] = first - 1
        counts = np.maximum(counts, 0)
        rows = np.repeat(np.arange(len(times)), counts)
        done = first[rows] + np.arange(len(rows)) - np.repeat(np.cumsum(counts) - counts, counts)
        events = _Events(self.life, self.repair, series, progress)
        begun, failed, mended = (
            events.by(times[rows], done + more, done + also) for more, also in ((0, 0), (1, 0), (1, 1))
        )
        down, in_repair = _between(failed, mended), events.by(times[rows], done + 1, done, in_repair=True)
        down = np.where(in_repair[1:].sum(axis=0) < down[1:].sum(axis=0), in_repair, down)
        np.add.at(found, (slice(None), slice(None), rows), np.stack([_between(begun, failed), down, failed], axis=1))
        return Inverse(*found)

    def _cycles_near(self, times: Floats) -> tuple[Floats, Integers]:
        """The fewest whole cycles that may lie behind each time, and how many numbers from there; -1 if too many."""
        life, repair = self.life, self.repair
        least = life.delay + repair.delay
        if least == 0:
            return np.ones_like(times), np.full(len(times), -1)
        mean = life.law.mean() + repair.law.mean()
        # A sum strays by ten standard deviations, or by one freak time.
        stray = 10 * np.hypot(life.deviation, repair.deviation) * np.sqrt(times / mean + 1)
        stray += life.reach + repair.reach - least
        first = np.fmax(np.floor((times - stray) / mean), 1.0)
        last = np.fmin(np.floor((times * (1 + SAME_TIME) + stray) / mean), np.floor(times * (1 + SAME_TIME) / least))
        counts = np.maximum(last - first + 1, 0)
        return first, np.where((counts <= _MOST_CYCLES_A_TIME) & (first < 1e7), counts, -1).astype(np.int64)

    @cached_property
    def _coherence(self) -> float:
        return self.life.coherence(self._period) * self.repair.coherence(self._period)


class _Events:
    """Chances of sums of lives and repairs, each as [value or error, time] in the order of Inverse."""

    def __init__(self, life: Profile, repair: Profile, series: Series, progress: Progress) -> None:
        self._life, self._repair, self._series, self._progress = life, repair, series, progress
        self._transforms: dict[float, tuple[Transform, Transform, Transform]] = {}

    def by(self, times: Floats, lives: Floats, repairs: Floats, *, in_repair: bool = False) -> Floats:
        """That so many lives and repairs are over; with `in_repair`, that one more repair is under way too."""
        found = np.zeros((3, len(times)))
        spare = times - lives * self._life.delay - repairs * self._repair.delay
        reached = np.flatnonzero(spare > SAME_TIME * times)
        for end, within in octaves(spare[reached]):
            for count in np.unique(lives[reached[within]]):
                self._progress(0.0)
                chosen = reached[within][lives[reached[within]] == count]
                spectrum = self._spectrum(end, count, repairs[chosen[0]], in_repair)
                found[:, chosen] = np.array(self._series.invert(spectrum[None], spare[chosen] / end))[:, 0]
        return found

    def _spectrum(self, end: float, lives: float, repairs: float, in_repair: bool) -> Spectrum:
        if end not in self._transforms:
            of = self._series.transform
            repair = of(self._repair, end, self._repair.delay)
            whole_repair = of(self._repair, end) if self._repair.delay else repair
            self._transforms[end] = (of(self._life, end, self._life.delay), repair, whole_repair)
        life, repair, whole_repair = self._transforms[end]
        spectrum: Spectrum = life.density**lives * repair.density**repairs
        return spectrum * whole_repair.works if in_repair else spectrum / self._series.s


def _between(earlier: Floats, later: Floats) -> Floats:
    return earlier + later * np.array([[-1], [1], [1]])
