"""Many laws at many times: equal laws are worked out once, and a family in one vectorised call."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.laws.base import Landmarks, Law

# Temporary arrays of this many numbers stay in the processor's cache.
_CHUNK = 32_768


class LawBatch:
    """Every curve is an array [law, time], for times in one dimension."""

    def __init__(self, laws: Sequence[Law]) -> None:
        places: dict[Law, int] = {}
        self._rows = np.array([places.setdefault(law, len(places)) for law in laws], dtype=np.int64)
        self._distinct = list(places)
        families: dict[type[Law], list[int]] = defaultdict(list)
        for place, law in enumerate(self._distinct):
            families[type(law)].append(place)
        self._alone = [place for family, members in families.items() if not family.broadcasts for place in members]
        self._families = [
            (family, np.array(members), _columns(family, [self._distinct[place] for place in members]))
            for family, members in families.items()
            if family.broadcasts
        ]

    def tails(self, times: Floats) -> Tails:
        return Tails(*self._curves(lambda law: law.tails(times), 2, len(times)))

    def density(self, times: Floats) -> Floats:
        return self._curves(lambda law: [law.density(times)], 1, len(times))[0]

    def hazard(self, times: Floats) -> Floats:
        return self._curves(lambda law: [law.hazard(times)], 1, len(times))[0]

    def cumulative_hazard(self, times: Floats) -> Floats:
        return self._curves(lambda law: [law.cumulative_hazard(times)], 1, len(times))[0]

    def landmarks(self) -> Landmarks:
        return Landmarks.join(law.landmarks() for law in self._distinct)

    def _curves(self, evaluate: Callable[[Law], Sequence[Floats]], count: int, width: int) -> list[Floats]:
        curves = [np.empty((len(self._distinct), width)) for _ in range(count)]
        parts: list[tuple[Any, Law]] = [(place, self._distinct[place]) for place in self._alone]
        step = max(1, _CHUNK // max(width, 1))
        for family, members, columns in self._families:
            for first in range(0, len(members), step):
                parts.append((members[first : first + step], family(*columns[:, first : first + step])))
        for rows, law in parts:
            for curve, values in zip(curves, evaluate(law), strict=True):
                curve[rows] = values
        return curves if len(self._distinct) == len(self._rows) else [curve[self._rows] for curve in curves]


def _columns(family: Any, laws: list[Law]) -> Floats:
    """The family's parameters as [field, law, 1], to broadcast against times."""
    return np.array([[getattr(law, field.name) for law in laws] for field in fields(family)], dtype=float)[..., None]
