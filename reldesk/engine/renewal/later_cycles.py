"""What the cycles after the first add to the availability, the unavailability and the failures, as [curve, time].

`all_at_once` inverts the renewal equation's transform. `one_by_one` inverts each cycle that can matter, with the
laws' delays taken out: that keeps the narrow peaks and the kinks of a life or a repair that is nearly constant.
"""

from functools import cached_property

import numpy as np

from reldesk.engine.arrays import Floats, Integers, Progress
from reldesk.engine.renewal.closed_forms import SAME_TIME
from reldesk.engine.renewal.laplace import PERIOD, Inverse, Series, Spectrum, octaves
from reldesk.engine.renewal.profile import Profile

UP, DOWN, FAILURES = range(3)
_MOST_CYCLES = 1e7


class Cycles:
    def __init__(self, life: Profile, repair: Profile) -> None:
        self.life = life
        self.repair = repair
        self.period = life.median + repair.median

    def whole(self, series: Series, end: float, times: Floats, *, with_first: bool) -> Inverse:
        """For times in the octave that ends at `end`."""
        life, repair = series.transform(self.life, end), series.transform(self.repair, end)
        starts = 1 / (series.s * (life.works + life.density * repair.works))
        if not with_first:
            starts = starts * life.density * repair.density
        spectra = starts * np.array([life.works, life.density * repair.works, life.density / series.s])
        value, truncation, noise = series.invert(spectra, times / end)
        if PERIOD * (end / self.period) > 0.4 * series.terms:
            # The series is too short to see the cycles at all, so their ripple must have died away.
            ripple = self._coherence ** (0.9 * times / self.period)
            truncation = truncation + 2 * ripple / (1 - ripple + 1e-9) * np.abs(value)
        return Inverse(value, truncation, noise)

    def all_at_once(self, series: Series, times: Floats, progress: Progress) -> Inverse:
        found = np.empty((3, 3, len(times)))
        for end, chosen in octaves(times):
            progress(0.0)
            found[:, :, chosen] = self.whole(series, end, times[chosen], with_first=False)
        return Inverse(*found)

    def one_by_one(self, series: Series, times: Floats, progress: Progress, most: int) -> Inverse:
        """The truncation error is infinite at a time at which more than `most` cycles matter."""
        found = np.zeros((3, 3, len(times)))
        first, counts = self._cycles_near(times, most)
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
        np.add.at(found.T, rows, np.stack([_between(begun, failed), down, failed], axis=1).T)
        return Inverse(*found)

    def _cycles_near(self, times: Floats, most: int) -> tuple[Floats, Integers]:
        """The fewest whole cycles that may lie behind each time, and how many numbers from there; -1 if too many."""
        life, repair = self.life, self.repair
        least = life.delay + repair.delay
        if least == 0:
            return np.ones_like(times), np.full(len(times), -1)
        mean = life.law.mean() + repair.law.mean()
        stray = _stray(life, repair, times / mean)
        late = times * (1 + SAME_TIME)
        first = np.fmax(np.floor((times - stray) / mean), 1.0)
        last = np.fmin(np.floor((late + stray) / mean), np.floor(late / least))
        counts = np.maximum(last - first + 1, 0)
        return first, np.where((counts <= most) & (first < _MOST_CYCLES), counts, -1).astype(np.int64)

    @cached_property
    def _coherence(self) -> float:
        return self.life.coherence(self.period) * self.repair.coherence(self.period)


class _Events:
    """Chances of sums of lives and repairs, each as [value or error, time] in the order of Inverse."""

    def __init__(self, life: Profile, repair: Profile, series: Series, progress: Progress) -> None:
        self._life, self._repair, self._series, self._progress = life, repair, series, progress
        self._transforms: dict[float, tuple[Spectrum, Spectrum, Spectrum]] = {}

    def by(self, times: Floats, lives: Floats, repairs: Floats, *, in_repair: bool = False) -> Floats:
        """That so many lives and repairs are over; with `in_repair`, that one more repair is under way too."""
        life, repair = self._life, self._repair
        least = lives * life.delay + repairs * repair.delay
        mean, stray = lives * life.law.mean() + repairs * repair.law.mean(), _stray(life, repair, lives)
        # A long sum is narrow and far past its least, so its clock starts late.
        skipped = np.fmax(mean - 2 * stray - least, 0.0)
        spare = times - least - skipped
        over = (times > mean + stray + (repair.delay if in_repair else 0.0)) & (spare > SAME_TIME * times)
        found = np.zeros((3, len(times)))
        found[0, over] = 0.0 if in_repair else 1.0
        open_ = np.flatnonzero((spare > SAME_TIME * times) & ~(times < mean - stray) & ~over)
        for end, within in octaves(spare[open_]):
            log_life, log_repair, repair_works = self._transforms_for(end)
            for count in np.unique(lives[open_[within]]):
                self._progress(0.0)
                chosen = open_[within][lives[open_[within]] == count]
                one, s = chosen[0], self._series.s
                density = np.exp(count * log_life + repairs[one] * log_repair + s * (skipped[one] / end))
                spectrum = density * repair_works if in_repair else density / s
                found[:, chosen] = np.array(self._series.invert(spectrum[None], spare[chosen] / end))[:, 0]
        return found

    def _transforms_for(self, end: float) -> tuple[Spectrum, Spectrum, Spectrum]:
        if end not in self._transforms:
            life, repair = (self._series.transform(law, end, law.delay) for law in (self._life, self._repair))
            whole = self._series.transform(self._repair, end) if self._repair.delay else repair
            self._transforms[end] = (np.log(life.density + 1e-300), np.log(repair.density + 1e-300), whole.works)
        return self._transforms[end]


def _stray(life: Profile, repair: Profile, cycles: Floats) -> Floats:
    """How far so many cycles can be from their mean: by ten standard deviations, and by one freak time."""
    freak = life.reach - life.delay + repair.reach - repair.delay
    stray: Floats = 10 * np.hypot(life.deviation, repair.deviation) * np.sqrt(cycles + 1) + freak
    return stray


def _between(earlier: Floats, later: Floats) -> Floats:
    """The values subtract, and the errors add."""
    return np.vstack([earlier[0] - later[0], earlier[1:] + later[1:]])
