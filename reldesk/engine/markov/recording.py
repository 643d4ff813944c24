"""Curves of a chain that are asked for again and again, as by an adaptive integral.

A large chain is followed anew only for a later time than any before. Other times are read from the record of its legs,
whose errors were judged at a few times in every octave.
"""

import math

import numpy as np

from reldesk.engine.arrays import Floats
from reldesk.engine.markov.transient import Transient
from reldesk.engine.markov.uniformization import Record

_CHECKS_AN_OCTAVE = 4


class Recording:
    def __init__(self, transient: Transient, values: Floats) -> None:
        self._transient, self._values = transient, values
        self._record, self._recorded_to = Record(), -1.0
        self.method = transient.method
        self._last: tuple[Floats, Floats] | None = None

    def expected(self, times: Floats) -> Floats:
        """As `Transient.expected`."""
        if self._last is None or not np.array_equal(self._last[0], times):
            found, replayed = (
                np.empty((len(times), self._values.shape[1])),
                np.isfinite(times) & self._transient.is_large,
            )
            found[~replayed] = self._transient.expected(times[~replayed], self._values)
            if replayed.any():
                distinct, places = np.unique(times[replayed], return_inverse=True)
                found[replayed] = self._replayed(distinct)[places]
            self._last = np.array(times), found
        return self._last[1].copy()

    def _replayed(self, times: Floats) -> Floats:
        if (last := float(times[-1])) > self._recorded_to:
            first = 1 / float(self._transient.chain.leaving.max() or 1)
            checked = np.exp2(np.arange(math.log2(first), math.log2(max(first, last)), 1 / _CHECKS_AN_OCTAVE))
            self._transient.expected(np.append(checked[checked < last], last), self._values, self._record)
            self._recorded_to, self.method = last, self._transient.method
        return self._record.at(times)
