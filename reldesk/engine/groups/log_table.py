"""A continuous life's tails and density, as Chebyshev pieces of their logarithms against the logarithm of time.

Power laws near 0 and heavy tails are nearly straight there, so some 30 pieces span all of double precision. Pieces
are halved until their last coefficients are below the tolerance. Chances below 1e-280 keep no digits.
"""

from collections.abc import Callable

import numpy as np

from reldesk.engine.arrays import Booleans, Floats
from reldesk.engine.errors import NotConvergedError
from reldesk.engine.interpolation import chebyshev_rule

TOLERANCE = 1e-9
FAINTEST = 1e-280
_DEGREE = 16
_NODES, _TO_COEFFICIENTS = chebyshev_rule(_DEGREE)
_ZERO = np.log(1e-305)
_REACH = 600.0  # in the logarithm of time
_NARROWEST = 1e-11
_LONGEST_FADE = 0.5
_MOST_PIECES = 3000

# From times to [works, fails, time x density], all free of the unit of time.
Sampler = Callable[[Floats], Floats]


class LogTable:
    """`knots` are times that mark the curve's fall and its kinks."""

    def __init__(self, sample: Sampler, knots: Floats) -> None:
        # Logarithms of times near 1 keep the most digits.
        self._unit = float(np.median(knots))
        ends = np.array([-_REACH, _REACH]) - np.log(self._unit)
        marks = np.log(knots / self._unit)
        further = np.array([1.0, 4.0, 16.0, 64.0])
        edges = np.unique(np.clip(np.concatenate([ends, marks, marks.min() - further, marks.max() + further]), *ends))
        lows, highs = edges[:-1], edges[1:]
        kept: list[tuple[Floats, Floats]] = []
        while len(lows):
            points = lows[:, None] + (highs - lows)[:, None] * (1 + _NODES) / 2
            values = sample(self._unit * np.exp(points.ravel())).reshape(3, *points.shape)
            coefficients, good = _fitted(values, highs - lows)
            kept.append((lows[good], coefficients[:, good]))
            middles = (lows + highs)[~good] / 2
            lows, highs = np.append(lows[~good], middles), np.append(middles, highs[~good])
            if len(lows) + sum(len(done) for done, _ in kept) > _MOST_PIECES:
                raise NotConvergedError("The convolution did not reach its tolerance.")
        starts = np.concatenate([done for done, _ in kept])
        order = np.argsort(starts)
        self._edges = np.append(starts[order], ends[1])
        # [order, curve, piece]
        self._coefficients = np.concatenate([part for _, part in kept], axis=1)[:, order].transpose(2, 0, 1).copy()

    def __call__(self, times: Floats) -> Floats:
        """As a Sampler, for times of any shape."""
        with np.errstate(divide="ignore", over="ignore"):
            points = np.clip(np.log(times / self._unit), self._edges[0], self._edges[-1])
        pieces = np.minimum(np.searchsorted(self._edges, points, side="right"), len(self._edges) - 1) - 1
        twice = 4 * (points - self._edges[pieces]) / np.diff(self._edges)[pieces] - 2
        last, before = np.zeros((2, 3, *times.shape))
        for row in self._coefficients[:0:-1]:
            last, before = row.take(pieces, axis=1) + twice * last - before, last
        logs = self._coefficients[0].take(pieces, axis=1) + twice / 2 * last - before
        return np.where(logs > _ZERO + 1e-6, np.exp(logs), 0.0)


def _fitted(values: Floats, widths: Floats) -> tuple[Floats, Booleans]:
    """Coefficients [curve, piece, order] for values [curve, piece, node], and which pieces will do."""
    with np.errstate(divide="ignore"):
        logs = np.maximum(np.log(values), _ZERO)
    coefficients = logs @ _TO_COEFFICIENTS.T
    largest = np.exp(logs.max(axis=2))
    # Times are rounded, which a steep curve turns into noise.
    noise = 1e-14 * np.minimum(np.ptp(logs, axis=2), 10.0) / widths
    fine = np.abs(coefficients[..., -3:]).max(axis=2) <= TOLERANCE + noise + FAINTEST / largest
    # A long straight piece down to zero would give a light tail a faint, heavy one.
    trailing = (largest < FAINTEST) & (logs[..., 0] > _ZERO) & (logs[..., -1] == _ZERO) & (widths > _LONGEST_FADE)
    fine &= ~trailing
    straight = ((largest < FAINTEST) & ~trailing) | (~fine & (widths < _NARROWEST))
    coefficients[straight] = 0.0
    coefficients[straight, :2] = logs[straight][:, [0, -1]] @ np.array([[0.5, -0.5], [0.5, 0.5]])
    return coefficients, np.asarray((fine | straight).all(axis=0))
