"""Mean up and down times."""

import numpy as np

from reldesk.engine.laws.base import quietly

# Underflow leaves fewer than ten digits below this.
_FAINT = 1e-312
_ORDINARY = 1e-100


@quietly
def mean_spell(share: float, frequency: float) -> float:
    """The share of time spent in spells, over their frequency. Undefined if both are lost in underflow."""
    if min(share, frequency) < _FAINT and max(share, frequency) < _ORDINARY:
        return np.nan
    return float(np.float64(share) / frequency)
