"""What every pair of a life and a repair offers."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from reldesk.engine.arrays import Floats, Progress, no_progress
from reldesk.engine.errors import TooLargeError
from reldesk.engine.laws import Landmarks, Law

MOST_PEAKS = 10_000
_MOST_TIMES_KEPT = 400
_MOST_CURVES_KEPT = 3


class Curves(NamedTuple):
    """From new: the availability, the unavailability and the expected number of failures."""

    up: Floats
    down: Floats
    failures: Floats
    # The relative error; None for a closed form.
    tolerance: float | None = None
    # If some values are too small for the tolerance, their absolute error.
    floor: float = 0.0


class Renewal(ABC):
    """It keeps what it has worked out, so keep it for as long as its laws stay the same."""

    def __init__(self, life: Law, repair: Law) -> None:
        self.life = life
        self.repair = repair
        self._kept: dict[bytes, Curves] = {}

    def at(self, times: Floats, progress: Progress = no_progress) -> Curves:
        """Times are finite, in one dimension. No value depends on which other times are asked for."""
        if len(times) > _MOST_TIMES_KEPT:
            return self._at(times, progress)
        key = times.tobytes()
        curves = self._kept[key] = self._kept.pop(key) if key in self._kept else self._at(times, progress)
        if len(self._kept) > _MOST_CURVES_KEPT:
            del self._kept[next(iter(self._kept))]
        return curves

    def landmarks(self, horizon: float) -> Landmarks:
        """With a break at each peak of the unavailability that is narrow enough to be overlooked."""
        return Landmarks.join([self.life.landmarks(), self.repair.landmarks(), Landmarks(self._peaks(horizon))])

    @abstractmethod
    def _at(self, times: Floats, progress: Progress) -> Curves: ...

    def _peaks(self, horizon: float) -> tuple[float, ...]:
        return ()


def counted_peaks(count: float) -> int:
    if count > MOST_PEAKS:
        raise TooLargeError(
            f"it fails nearly by the clock, more than {MOST_PEAKS:,} times. Use earlier times, or a simulation study."
        )
    return int(count)
