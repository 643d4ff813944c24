"""A law's curves, for the inspector. The value crosses from the worker to the window, so it imports no engine."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class LawPreview:
    """The density and the hazard may be infinite, and the hazard is NaN where nothing survives."""

    times: NDArray[np.float64]
    reliability: NDArray[np.float64]
    density: NDArray[np.float64]
    hazard: NDArray[np.float64]
    mean: float
