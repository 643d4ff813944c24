"""The mean time spent in each of a set of states before leaving it: the one linear system behind every solver here.

Small chains are eliminated. Large ones are swept first, which is far quicker when it converges; if it is slow they are
eliminated too, and if that would not fit in memory they are swept for longer.
"""

import numpy as np

from reldesk.engine.arrays import Floats, Progress
from reldesk.engine.errors import NotConvergedError, TooLargeError
from reldesk.engine.markov import sweeps
from reldesk.engine.markov.chain import Method, Sparse, scale_rows
from reldesk.engine.markov.elimination import Elimination, OutOfRangeError

ALWAYS_ELIMINATED = 4000  # states
_QUICK_SWEEPS = 900
_MOST_SWEPT_ENTRIES = 5e10

ELIMINATED = Method("state elimination without subtraction (GTH)")
# A result is a product and quotient of a few series.
SWEPT = Method("Gauss-Seidel sweeps with a proven error bound", 10 * sweeps.TOLERANCE)


class Occupancy:
    """`rates` lead between the states, and `exits` out of them. Every state must lead out in the end."""

    def __init__(self, rates: Sparse, exits: Floats, progress: Progress) -> None:
        self._leaving: Floats = rates @ np.ones(len(exits)) + exits
        self._problem = scale_rows(rates, 1 / self._leaving), exits / self._leaving, progress
        self._sweeps = sweeps.Sweeps(*self._problem) if len(exits) > ALWAYS_ELIMINATED else None
        self._elimination: Elimination | None = None
        self._too_large: TooLargeError | None = None
        self.method = ELIMINATED

    def times(self, start: Floats, beside: Floats | float = 0.0) -> Floats:
        """`start` holds the entries into each state, and may have either sign.

        Times that will only be added to larger ones, `beside`, need no more digits than those have.
        """
        with np.errstate(over="ignore", invalid="ignore"):
            times = self._visits(start, beside * self._leaving) / self._leaving
            if not np.isfinite(times.sum()):
                raise OutOfRangeError
        return times

    def _visits(self, start: Floats, beside: Floats) -> Floats:
        if self._elimination is None and self._too_large is None:
            if (swept := self._swept(start, _QUICK_SWEEPS, beside)) is not None:
                return swept
            try:
                self._elimination = Elimination(*self._problem)
            except TooLargeError as error:
                self._too_large = error
        if self._elimination is not None:
            return self._elimination.visits(start)
        most = int(_MOST_SWEPT_ENTRIES / self._problem[0].nnz)
        if (swept := self._swept(start, most, beside)) is None:
            raise NotConvergedError(
                f"the chain is too large and too stiff: {most:,} Gauss-Seidel sweeps did not converge, and "
                f"{self._too_large} Merge states that behave alike, or use a simulation study."
            )
        return swept

    def _swept(self, start: Floats, most: int, beside: Floats) -> Floats | None:
        if self._sweeps is None:
            return None
        try:
            visits = self._sweeps.visits(np.maximum(start, 0.0), most, beside)
            if start.min() < 0:
                visits -= self._sweeps.visits(np.maximum(-start, 0.0), most, beside)
        except NotConvergedError:
            return None
        self.method = SWEPT
        return visits
