"""Turns laws into the records that times are drawn from.

A law without a direct method is drawn by inverting its cumulative hazard, tabulated up to the horizon as a broken
line that is right to TOLERANCE of its value. That costs the same however stiff a phase-type law is.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from reldesk.engine import laws
from reldesk.engine.arrays import Floats, Progress
from reldesk.engine.errors import TooLargeError
from reldesk.engine.simulation import records as r

TOLERANCE = 1e-6
MOST_ROWS = 20_000_000
# A chance this small is not met in the most histories that can be asked for.
_NEGLIGIBLE = 1e-14
# Beyond the largest exposure that a random number can give.
_CERTAIN = 40.0

_DIRECT: dict[type[laws.Law], Callable[[Any], tuple[float, float, float, int]]] = {
    laws.Exponential: lambda law: (1 / law.rate if law.rate else math.inf, 0, 0, r.EXPONENTIAL),
    laws.Weibull: lambda law: (1 / law.shape, law.scale, law.location, r.WEIBULL),
    laws.Lognormal: lambda law: (law.mu, law.sigma, 0, r.LOGNORMAL),
    laws.Normal: lambda law: (law.mu, law.sigma, 0, r.NORMAL),
    laws.Gamma: lambda law: (law.shape, law.rate, 0, r.GAMMA),
    laws.Erlang: lambda law: (law.shape, law.rate, 0, r.GAMMA),
    laws.Uniform: lambda law: (law.low, law.high, 0, r.UNIFORM),
    laws.Constant: lambda law: (law.time, 0, 0, r.CONSTANT),
    laws.Probability: lambda law: (law.works, 0, 0, r.PROBABILITY),
}
_DIRECT_AT_ANY_AGE = (laws.Exponential, laws.Weibull, laws.Uniform, laws.Constant, laws.Probability)


class LawBook:
    def __init__(self, horizon: float, progress: Progress) -> None:
        self._horizon, self._progress = horizon, progress
        self._numbers: dict[tuple[laws.Law, bool], int] = {}
        self._records: list[tuple[float, ...]] = []
        self._tables = [np.zeros(0, r.TABLE_ROW)]
        self._rows = 0

    def number(self, law: laws.Law | None, aged: bool = False) -> int:
        """The law's place among the records. `aged` says that it will be drawn for units that are not new."""
        if law is None:
            return r.NONE
        if (law, aged) not in self._numbers:
            self._numbers[law, aged] = len(self._records)
            direct = _is_direct(law, aged)
            self._records.append((*_DIRECT[type(law)](law), 0, 0) if direct else self._tabulated(law, aged))
        return self._numbers[law, aged]

    def records(self) -> r.Records:
        return np.array(self._records, r.LAW)

    def table(self) -> r.Records:
        return np.concatenate(self._tables).astype(r.TABLE_ROW)

    def _tabulated(self, law: laws.Law, aged: bool) -> tuple[float, ...]:
        times, hazards = _broken_line(law, self._horizon, 1e300 if aged else _CERTAIN, self._progress)
        table = np.zeros(len(times), r.TABLE_ROW)
        table["time"], table["hazard"] = times, hazards
        self._tables.append(table)
        first, self._rows = self._rows, self._rows + len(table)
        if self._rows > MOST_ROWS:
            raise TooLargeError("there are too many different phase-type laws and laws under imperfect repair.")
        return (0, 0, 0, r.TABULATED, first, self._rows - 1)


def _is_direct(law: laws.Law, aged: bool) -> bool:
    if aged:
        return isinstance(law, _DIRECT_AT_ANY_AGE)
    # Most draws of such a normal law would be negative, and thrown away.
    return type(law) in _DIRECT and not (isinstance(law, laws.Normal) and law.mu < -law.sigma)


def _broken_line(law: laws.Law, horizon: float, highest: float, progress: Progress) -> tuple[Floats, Floats]:
    marks = [time for time in law.landmarks().scales if time < horizon]
    times = np.unique([0.0, *marks, *horizon * 2.0 ** -np.arange(0, 100, 0.25)])
    hazards = np.minimum(law.cumulative_hazard(times), 1e300)
    rough = np.arange(len(times) - 1)
    while len(rough := rough[(hazards[rough] < highest) & (np.diff(times)[rough] > 1e-12 * times[rough + 1])]):
        progress(0)
        middles = times[rough] + (times[rough + 1] - times[rough]) / 2
        found = np.minimum(law.cumulative_hazard(middles), 1e300)
        off = np.abs(found - (hazards[rough] + hazards[rough + 1]) / 2) > TOLERANCE * found + _NEGLIGIBLE
        off &= middles > horizon * 2.0**-200
        split = rough[off]
        times, hazards = np.insert(times, split + 1, middles[off]), np.insert(hazards, split + 1, found[off])
        moved = split + np.arange(len(split))
        rough = np.column_stack([moved, moved + 1]).ravel()
    return times, np.maximum.accumulate(hazards)
