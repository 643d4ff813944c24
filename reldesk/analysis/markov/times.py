"""Round times that show both a chain's slow fall in reliability and its quick settling of availability."""

import numpy as np

from reldesk.analysis.markov.solved import SolvedChain
from reldesk.engine.arrays import Floats
from reldesk.engine.errors import EngineError
from reldesk.engine.lifetime.times import WITHOUT_A_SCALE, round_times
from reldesk.engine.markov.transient import MOST_SQUARED_STATES
from reldesk.model.rounding import to_digits

_UNSHOWN = 0.005  # of a curve's whole movement
_LATEST = 1e295
_SCAN = 2.0 ** np.arange(0, 32, 0.25)
_EARLY_TIMES = 50


def chain_times(solved: SolvedChain, at_least: float = 0.0) -> Floats:
    if not (fastest := float(solved.chain.leaving.max())):
        return round_times(at_least or WITHOUT_A_SCALE)
    first = 0.05 / fastest
    try:
        settled, end = (_scanned if solved.chain.size <= MOST_SQUARED_STATES else _estimated)(solved, first)
    except EngineError:
        # Only the long run is out of reach, and early times can still be shown.
        settled = end = 1e4 * first
    times = round_times(min(max(end, at_least), _LATEST))
    if settled >= times[-1] / 8 or first >= times[1]:
        return times
    return np.union1d(times, [to_digits(time, 2) for time in np.geomspace(first, 2 * settled, _EARLY_TIMES)])


def _scanned(solved: SolvedChain, first: float) -> tuple[float, float]:
    """When the states' probabilities have settled, and when the reliability has too."""
    times = np.append(0.0, first * _SCAN)
    while True:
        lasts = [_settles_at(curve) for curve in _curves(solved, np.append(times, np.inf))]
        if max(lasts) < len(times) or times[-1] > _LATEST:
            ends = times[np.minimum(lasts, len(times) - 1)]
            return float(ends[:2].max()), float(ends.max())
        times = np.append(times, times[-1] * _SCAN[1:])


def _curves(solved: SolvedChain, times: Floats) -> list[Floats]:
    tails = solved.transient.availability(times), solved.passage.tails(times)
    smaller = [works if works.max() < fails.max() else fails for works, fails in tails]
    return [solved.transient.probabilities(times), *(tail[:, None] for tail in smaller)]


def _settles_at(curves: Floats) -> int:
    """The first row of `curves[time, curve]` from which they stay near the last row."""
    distances = np.abs(curves - curves[-1]).sum(axis=1)
    near = max(_UNSHOWN * distances.max(), 1e-9 * curves.max())
    return int(np.flatnonzero(distances > near).max(initial=0)) + 1


def _estimated(solved: SolvedChain, first: float) -> tuple[float, float]:
    """A large chain is too dear to scan. Its time to failure is taken to be nearly exponential."""
    leaving = solved.chain.leaving
    end = -np.log(_UNSHOWN) * (solved.passage.time_scale() or 1 / leaving[leaving > 0].min())
    return max(end / 100, first), end
