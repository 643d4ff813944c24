"""Types that the whole engine shares."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Booleans = NDArray[np.bool_]

# Long loops call this with the share done, from 0 to 1. It raises to cancel the work.
Progress = Callable[[float], None]


def no_progress(share: float) -> None:
    """The default for callers that neither watch nor cancel."""


class Tails(NamedTuple):
    """The chances of working and of failing, each with all its digits: neither is 1 minus the other."""

    works: Floats
    fails: Floats
