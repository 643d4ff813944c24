"""The shape of one law: panels on which its tails are smooth, and where its weight lies."""

from functools import cached_property
from weakref import WeakValueDictionary

import numpy as np

from reldesk.engine.arrays import Floats
from reldesk.engine.errors import NotConvergedError
from reldesk.engine.laws import Law
from reldesk.engine.lifetime.life import Life
from reldesk.engine.lifetime.panels import Panels, averages

_TOLERANCE = 1e-12
_MOST_ROUNDS = 40
_MOST_PANELS = 5000
NEGLIGIBLE = 1e-18


class Profile:
    def __init__(self, law: Law) -> None:
        self.law = law
        self.is_shared = False
        self._life = Life(law.tails, law.landmarks())
        panels = _smooth_panels(law, self._life)
        self.edges = panels.edges
        self._times = np.append(panels.offsets(0.0), self.edges[-1])
        self._works, self._fails = np.append(panels.works, 0.0), np.append(panels.fails, 1.0)
        lower, self.median, upper = map(float, np.interp([0.25, 0.5, 0.75], self._fails, self._times))
        # The standard deviation of a normal law with the same quartiles.
        self.width = (upper - lower) / 1.35

    @cached_property
    def delay(self) -> float:
        """The law all but never takes less than this. It is 0 unless that says much about the law."""
        breaks = self._life.landmarks.breaks
        if breaks and self.law.tails(np.nextafter(breaks[0], 0)).fails == 0:
            return breaks[0]
        earliest = float(self._times[self._fails <= NEGLIGIBLE].max(initial=0.0))
        return earliest if earliest > self.median / 5 else 0.0

    @cached_property
    def reach(self) -> float:
        """The law all but never takes more than this."""
        return float(self._times[np.argmax(self._works <= NEGLIGIBLE)])

    @cached_property
    def deviation(self) -> float:
        try:
            return self._life.standard_deviation().value
        except NotConvergedError:
            return np.inf

    def coherence(self, period: float) -> float:
        """Roughly the modulus of the characteristic function at this period: 1 for a constant, less as it spreads."""
        middles = np.append(0.0, (self._times[1:] + self._times[:-1]) / 2)
        turns = np.fmod(middles, period) / period
        return min(abs(complex(np.diff(self._fails, prepend=0.0) @ np.exp(2j * np.pi * turns))), 1.0)


_IN_USE: WeakValueDictionary[Law, Profile] = WeakValueDictionary()


def profile_of(law: Law) -> Profile:
    """Blocks often have a law in common, and an edit leaves one of a block's two as it was."""
    if (profile := _IN_USE.get(law)) is None:
        profile = _IN_USE[law] = Profile(law)
    else:
        profile.is_shared = True
    return profile


def _smooth_panels(law: Law, life: Life) -> Panels:
    """They end where the reliability is 0."""
    times, (works, _) = life.scan
    last = times[min(int(np.argmax(works == 0)), len(times) - 2)]
    breaks = life.landmarks.breaks
    edges: Floats = np.unique([0.0, *times[(times <= last) & (works < 1)], *breaks])
    typical = max(times[np.argmax(works <= 0.5)], 1e-9 * min(life.landmarks.scales, default=0.0))
    if len(edges) == 1:
        return Panels(law.tails, np.zeros(2), breaks)
    panels = Panels(law.tails, edges, breaks)
    for _ in range(_MOST_ROUNDS):
        means, errors = averages(panels.works)
        so_far = np.maximum(np.cumsum(means * panels.widths), typical / 8)
        rough = errors * panels.widths > _TOLERANCE * so_far
        if not rough.any():
            return panels
        if len(rough) > _MOST_PANELS or not panels.split(rough):
            break
    raise NotConvergedError("one of its laws is too rough for the renewal equation. Use a simulation study.")
