"""The 95% intervals that every simulated answer uses."""

import numpy as np
from scipy.special import betaincinv, stdtrit

from reldesk.engine.arrays import Floats, Integers

# The chance that an interval leaves out, on each side.
TAIL = 0.025


def least_share(counts: Floats | Integers, trials: int) -> Floats:
    """The lower end of Clopper and Pearson's interval. The counts need not be whole."""
    seen = counts > 0
    return np.where(seen, betaincinv(np.where(seen, counts, 1), trials - counts + 1, TAIL), 0.0)


def greatest_share(counts: Integers, trials: int) -> Floats:
    """The upper end of Clopper and Pearson's interval."""
    rest = trials - counts
    return np.where(rest > 0, betaincinv(counts + 1, np.maximum(rest, 1), 1 - TAIL), 1.0)


def student_factor(samples: int) -> float:
    """Half the width of a mean's interval, in standard errors."""
    return float(stdtrit(samples - 1, 1 - TAIL))
