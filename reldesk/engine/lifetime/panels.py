"""The pieces of an adaptive Clenshaw-Curtis quadrature that samples a whole round of panels in one call.

A panel's nodes include its ends, so no step of a monotone curve can hide between them.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from reldesk.engine.arrays import Booleans, Floats, Tails
from reldesk.engine.interpolation import chebyshev_rule

_DEGREE = 24
_NODES, _TO_COEFFICIENTS = chebyshev_rule(_DEGREE)
_TO_ANTIDERIVATIVE = chebyshev.chebint(_TO_COEFFICIENTS, lbnd=-1) / 2
_WEIGHTS = _TO_ANTIDERIVATIVE.sum(axis=0)
_GRADED = 6.0 ** np.arange(-4, 0)
_MOST_BREAKS_A_SPLIT = 7

Curve = Callable[[Floats], Tails]


class Panels:
    """A curve's two tails, sampled as [panel, node] between sorted `edges`."""

    def __init__(self, curve: Curve, edges: Floats, breaks: tuple[float, ...]) -> None:
        self._curve = curve
        self._breaks = np.unique([0.0, *breaks])
        self.edges = edges
        self.works, self.fails = self._sample(np.ones(len(edges) - 1, dtype=bool))

    @property
    def widths(self) -> Floats:
        return np.diff(self.edges)

    def offsets(self, origin: float) -> Floats:
        """The nodes' times, less `origin`."""
        return (self.edges[:-1, None] - origin) + self.widths[:, None] * (1 + _NODES) / 2

    def split(self, chosen: Booleans, also_at: ArrayLike = ()) -> bool:
        """Cut the chosen panels up. False if they are all too narrow for that."""
        old = self.edges
        cuts = [self._cuts(old[index], old[index + 1]) for index in np.flatnonzero(chosen)]
        self.edges = np.unique(np.concatenate([old, also_at, *cuts]))
        if len(self.edges) == len(old):
            return False
        parents = np.searchsorted(old, self.edges[:-1], side="right") - 1
        fresh = np.bincount(parents)[parents] > 1
        self.works, self.fails = self.works[parents], self.fails[parents]
        self.works[fresh], self.fails[fresh] = self._sample(fresh)
        return True

    def _cuts(self, low: float, high: float) -> Floats:
        # Breaks are used only where they do harm: a large diagram may have thousands that do none.
        inside = self._breaks[np.searchsorted(self._breaks, low, side="right") : np.searchsorted(self._breaks, high)]
        if len(inside):
            stride = -(-len(inside) // _MOST_BREAKS_A_SPLIT)
            return inside[stride // 2 :: stride]
        # A curve may leave a break with an infinite slope.
        return low + (high - low) * (_GRADED if low in self._breaks else np.array([0.25, 0.5, 0.75]))

    def _sample(self, chosen: Booleans) -> Tails:
        # A jump at a panel's right end belongs to the next panel.
        times = np.minimum(self.offsets(0.0), np.nextafter(self.edges[1:, None], 0.0))[chosen]
        works, fails = self._curve(times.ravel())
        return Tails(np.array(works).reshape(times.shape), np.array(fails).reshape(times.shape))


def averages(values: Floats) -> tuple[Floats, Floats]:
    """The average over each panel of `values[panel, node]`, and an estimate of its error."""
    return values @ _WEIGHTS, np.abs(values @ _TO_COEFFICIENTS[-4:].T).max(axis=1)


def partial_averages(values: Floats, shares: Floats) -> Floats:
    """The integral over the first `shares` of each panel, divided by the panel's whole width."""
    return np.asarray(chebyshev.chebval(2 * shares - 1, _TO_ANTIDERIVATIVE @ values.T, tensor=False), np.float64)
