"""Round times that show a whole curve."""

import math

import numpy as np

from reldesk.engine.arrays import Floats
from reldesk.engine.lifetime.life import Life

_STEPS = 200
_SHOWN = 0.995  # of the curve's whole fall
WITHOUT_A_SCALE = 1000.0


def round_times(end: float) -> Floats:
    """About 200 even, round times from 0 to `end` or a little further."""
    exponent = math.floor(math.log10(end / _STEPS)) - 1
    step = min((10, 20, 25, 40, 50, 80, 100), key=lambda d: abs(math.log(d * 10.0**exponent * _STEPS / end)))
    count = 10 * math.ceil(end / (step * 10.0**exponent) / 10 - 1e-9)
    return np.array([float(f"{index * step}e{exponent}") for index in range(count + 1)])


def curve_times(life: Life, at_least: float = 0.0) -> Floats:
    """Round times over the fall of the curve and up to `at_least`, with more of them early if it falls at once."""
    _, (works, fails) = life.scan
    fall = works[0] - works[-1] if works[0] < 0.5 else fails[-1] - fails[0]
    if fall <= 1e-12 * min(works[0], fails[-1]):
        return round_times(at_least or max(life.landmarks.scales, default=WITHOUT_A_SCALE))
    start, end = (_time_of_share(life, share * fall) for share in (0.05, _SHOWN))
    times = round_times(max(min(1.02 * end, 1e300), at_least, 1e-300))
    lowest = max(math.floor(math.log10(np.clip(start, 1e-300, 1e300))), math.floor(math.log10(times[1])) - 12)
    early = [float(f"{digit}e{power}") for power in range(lowest, lowest + 14) for digit in (1, 2, 5)]
    return np.union1d(times, [time for time in early if time < times[1]]) if start < times[1] else times


def sampled_end(times: Floats, works: Floats) -> float:
    """The first of the ascending times by which a curve has all but finished its fall."""
    fall = works[0] - works[-1]
    return float(times[np.argmax(works <= works[0] - _SHOWN * fall)]) if fall > 0 else WITHOUT_A_SCALE


def _time_of_share(life: Life, drop: float) -> float:
    times, (works, fails) = life.scan
    if drop > 1e-9 * fails[0]:
        return life.quantile(fails[0] + drop, tolerance=0.02)
    # The drop is lost in the chance of failure, so the scan must do.
    return float(times[min(int(np.argmax(works <= works[0] - drop)), len(times) - 2)])
