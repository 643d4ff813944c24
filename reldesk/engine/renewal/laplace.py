"""Laplace transforms of laws, and their inversion, for the times in one octave.

The inverse is a damped Fourier series, summed through a smooth filter. It converges exponentially away from kinks, and
the part that a filter half as wide would lose measures its error. A transform is a Gauss rule on even cells, summed
by FFT; a cell in which the law changes quickly gets equivalent weights from the law's own panels, so a law may be any
number of times shorter than a cell. Time is in units of the octave's end.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import special

from reldesk.engine.arrays import Floats, Integers
from reldesk.engine.renewal.profile import Profile

Spectrum = NDArray[np.complex128]

PERIOD = 4
_DAMPING = 8.0
# Later failures cannot matter, and would only add to the aliasing: so here a law's tails are frozen.
_FROZEN_AT = 1.5
_ROUNDING = 1e-13
_POINTS = 16
_NODES, _WEIGHTS = legendre.leggauss(_POINTS)
_SHARES = (1 + _NODES) / 2
_BARYCENTRIC = (-1) ** np.arange(_POINTS) * np.sqrt((1 - _NODES**2) * _WEIGHTS)
_MOST_TERMS_KEPT = 256
_GRADED = 5.0 ** np.arange(-12, 0)


class Transform(NamedTuple):
    works: Spectrum
    density: Spectrum


class Inverse(NamedTuple):
    """Values, with the error that more terms would mend and the error that they would not."""

    value: Floats
    truncation: Floats
    noise: Floats


def octave_ends(times: Floats) -> Floats:
    """For each positive time, the first power of two that is not below it."""
    fractions, exponents = np.frexp(times)
    ends: Floats = np.ldexp(1.0, exponents - (fractions == 0.5))
    return ends


def octaves(times: Floats) -> Iterator[tuple[float, Integers]]:
    """The end of each octave, and which of the times lie in it."""
    ends = octave_ends(times)
    for end in np.unique(ends):
        yield float(end), np.flatnonzero(ends == end)


class Series:
    """The constants of a series with this many terms, a power of 4."""

    def __init__(self, terms: int) -> None:
        self.terms = terms
        self.s: Spectrum = _DAMPING + 2j * np.pi / PERIOD * np.arange(terms)
        self._cell = PERIOD / terms
        self._edges = self._cell * np.append(_GRADED, np.arange(terms))
        self._damping = np.exp(-_DAMPING * self._cell * np.arange(terms))
        half = np.arange(terms // 2 + 1)
        self._within_cell = np.exp(
            -(_SHARES * self._cell)[:, None] * np.array([[self.s[half]], [self.s[-half].conj()]])
        )
        self._kept: WeakKeyDictionary[Profile, dict[tuple[float, float], Transform]] = WeakKeyDictionary()
        wide, narrow = (special.erfc(10 * (np.arange(terms) / width - 0.5)) / PERIOD for width in (terms, terms / 2))
        self._filters = np.array([wide, wide - narrow])
        self._filters[:, 0] /= 2

    def transform(self, profile: Profile, end: float, delay: float = 0.0) -> Transform:
        """Of the law's time less the delay, for the octave that ends at `end`."""
        if not profile.is_shared or self.terms > _MOST_TERMS_KEPT:
            return self._transform(profile, end, delay)
        kept = self._kept.setdefault(profile, {})
        if (end, delay) not in kept:
            kept[end, delay] = self._transform(profile, end, delay)
        return kept[end, delay]

    def _transform(self, profile: Profile, end: float, delay: float) -> Transform:
        own = np.minimum(np.maximum(profile.edges - delay, 0.0) / end, _FROZEN_AT)
        count = max(math.ceil(own[-1] / self._cell), 1)
        edges = np.sort(np.concatenate([own, self._edges[: len(_GRADED) + count + 1]]))
        widths = edges[1:] - edges[:-1]
        lows, widths = edges[:-1][widths > 0], widths[widths > 0]
        cells, nodes = (lows / self._cell).astype(np.int64), lows[:, None] + widths[:, None] * _SHARES
        tails = np.array(profile.law.tails(delay + end * np.append(nodes, edges[-1])))
        weights = tails[:, :-1].reshape(2, *nodes.shape) * (widths[:, None] * (_WEIGHTS / 2))
        pieces = np.flatnonzero(widths < self._cell)
        weights[:, pieces] = _on_cell_nodes(weights[:, pieces], nodes[pieces] / self._cell - cells[pieces, None])
        by_cell = np.add.reduceat(weights, np.searchsorted(cells, np.arange(count)), axis=1)
        works, fails = self._sums(by_cell.swapaxes(1, 2) * self._damping[:count])
        frozen = np.exp(-self.s * edges[-1])
        return Transform(works + tails[0, -1] * frozen / self.s, fails * self.s + tails[1, -1] * frozen)

    def _sums(self, weights: Floats) -> Spectrum:
        """From [tail, node, cell] to [tail, term]. The later half of a real FFT mirrors the earlier."""
        half = np.fft.rfft(weights, self.terms)
        earlier, later = np.einsum("tnk,hnk->htk", half, self._within_cell)
        return np.hstack([earlier, later[:, -2:0:-1].conj()])

    def invert(self, spectra: Spectrum, times: Floats) -> Inverse:
        """From [curve, term] to [curve, time], for times from 1/2 to 1."""
        side = math.isqrt(self.terms)
        turns = 2j * np.pi / PERIOD * np.outer(np.arange(side), times)
        # exp(iwt) for every term is the product of two small tables.
        filtered = (self._filters[:, None] * spectra).reshape(2, len(spectra), side, side)
        value, band = np.einsum("fcat,at->fct", filtered @ np.exp(turns), np.exp(turns * side))
        growth = np.exp(_DAMPING * times)
        rounding = _ROUNDING * np.outer(np.abs(spectra) @ self._filters[0], growth)
        aliasing = math.exp(_DAMPING * (_FROZEN_AT - PERIOD)) * _DAMPING * np.abs(spectra[:, :1])
        return Inverse(value.real * growth, np.abs(band) * growth, rounding + aliasing)


def _on_cell_nodes(weights: Floats, shares: Floats) -> Floats:
    """Moves `weights[tail, piece, node]` from those shares of a cell to its own nodes, by Lagrange's polynomials."""
    # The offset lets a share fall on a node.
    nearness = 1 / (shares[..., None] - _SHARES + 1e-30)
    return np.asarray(((weights / (nearness @ _BARYCENTRIC)).swapaxes(0, 1) @ nearness).swapaxes(0, 1) * _BARYCENTRIC)


@cache
def series_of(terms: int) -> Series:
    return Series(terms)
