"""The mean visits to each state of a large chain, by Gauss-Seidel sweeps with a proven error.

The visits are summed as a series, a term for each round of sweeps, and no term is negative. If a round has multiplied
every state's term by between `low` and `high`, so will all later rounds (Collatz and Wielandt), which brackets the rest
of the series for each state, however small. A small step alone is never taken for convergence.

A chain that rarely leaves would need as many sweeps as it makes returns to its busiest state. So the series stops at
that state, and the returns are counted in closed form. A chain with several such traps does not converge here.
"""

import numpy as np
from numpy.typing import NDArray

from reldesk.engine.arrays import Floats, Progress
from reldesk.engine.errors import NotConvergedError
from reldesk.engine.kernels import Kernel
from reldesk.engine.markov.chain import Sparse
from reldesk.engine.markov.elimination import LEAST_ESCAPE, OutOfRangeError

TOLERANCE = 1e-11
_ROUND = 6  # sweeps; a multiple of the commonest periods
_UNDERFLOW = 1e-300
_ROUNDING = 4e-16
_SLOW = 0.5  # of a term, left after a round

_Indices = NDArray[np.uint32]


@Kernel
def _sweep_round(
    rows: _Indices, sources: _Indices, chances: Floats, pin: int, source: Floats, latest: Floats, term: Floats
) -> None:
    """Moves `latest` on by a round of sweeps, the first of which takes in `source`, and sums them in `term`."""
    for sweep in range(_ROUND):
        for state in range(len(latest)):
            arriving = source[state] if sweep == 0 else 0.0
            for entry in range(rows[state], rows[state + 1]):
                arriving += chances[entry] * latest[sources[entry]]
            if state == pin or arriving < _UNDERFLOW:
                arriving = 0.0
            latest[state] = arriving
            term[state] += arriving


@Kernel
def _extremes(total: Floats, earlier: Floats, term: Floats) -> tuple[float, float, float]:
    """The least and the greatest ratio of a term to the earlier one, and the greatest to its total."""
    low, high, share = 1.0, 0.0, 0.0
    for state in range(len(term)):
        # Terms near underflow have lost digits, and their ratios mean nothing.
        if max(term[state], earlier[state]) > 1e15 * _UNDERFLOW:
            ratio = term[state] / max(earlier[state], term[state])
            low, high, share = min(low, ratio), max(high, ratio), max(share, term[state] / total[state])
    return low, high, share


class Sweeps:
    """Takes what `Elimination` does."""

    def __init__(self, jumps: Sparse, exits: Floats, progress: Progress) -> None:
        inward = jumps.tocsc()
        self._arrays = inward.indptr.astype(np.uint32), inward.indices.astype(np.uint32), inward.data
        self._jumps, self._exits, self._progress = jumps, exits, progress
        self._pin: int | None = None
        self._from_pin: Floats | None = None

    def visits(self, start: Floats, most_sweeps: int, beside: Floats | float) -> Floats:
        """Each is right to TOLERANCE of itself plus `beside`."""
        if self._pin is None:
            self._pin = self._trap(start)
        before = self._series(start, self._pin, most_sweeps, beside)
        if self._pin < 0:
            return before
        if self._from_pin is None:
            cycle = self._series(self._jumps[[self._pin]].toarray()[0], self._pin, most_sweeps, 0.0)
            cycle[self._pin] = 1.0
            if (escape := cycle @ self._exits) < LEAST_ESCAPE:
                raise OutOfRangeError
            self._from_pin = cycle / escape
        rows, sources, chances = self._arrays
        inputs = slice(rows[self._pin], rows[self._pin + 1])
        return before + float(start[self._pin] + before[sources[inputs]] @ chances[inputs]) * self._from_pin

    def _trap(self, start: Floats) -> int:
        """The busiest state, if the chain is slow to leave; otherwise -1."""
        latest = np.zeros(len(start))
        first = self._round(-1, start, latest)
        second = self._round(-1, np.zeros(len(start)), latest)
        return int(second.argmax()) if second.sum() > _SLOW * first.sum() else -1

    def _series(self, start: Floats, pin: int, most_sweeps: int, beside: Floats | float) -> Floats:
        latest, nothing = np.zeros(len(start)), np.zeros(len(start))
        start = start.copy()
        if pin >= 0:
            start[pin] = 0.0
        if not (scale := float(start.max())):
            return nothing
        total = term = self._round(pin, start / scale, latest)
        for done in range(0, most_sweeps, _ROUND):
            self._progress(done / most_sweeps)
            earlier, term = term, self._round(pin, nothing, latest)
            total = total + term
            if (rest := _rest_of_series(total + beside / scale, earlier, term)) is not None:
                return (total + rest * term) * scale
        raise NotConvergedError(f"{most_sweeps:,} Gauss-Seidel sweeps did not reach {TOLERANCE:.0e}.")

    def _round(self, pin: int, source: Floats, latest: Floats) -> Floats:
        term = np.zeros(len(latest))
        _sweep_round.for_steps(50 * _ROUND * self._jumps.nnz)(*self._arrays, pin, source, latest, term)
        return term


def _rest_of_series(total: Floats, earlier: Floats, term: Floats) -> float | None:
    """The sum of all later terms as a multiple of this one, once that is known well enough for every state."""
    low, high, share = _extremes.for_steps(50 * _ROUND * len(term))(total, earlier, term)
    if not share:
        return 0.0
    low, high = low * (1 - _ROUNDING), high * (1 + _ROUNDING)
    if high >= 1:
        return None
    least, most = low / (1 - low), high / (1 - high)
    return (least + most) / 2 if (most - least) / 2 * share <= TOLERANCE * (1 + least * share) else None
