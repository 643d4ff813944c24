"""What approximating a law by phases gives. It crosses from the worker to the window, so it imports no engine."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reldesk.model.laws import PhaseType

MOST_FITTED_PHASES = 50


@dataclass(frozen=True)
class PhaseFit:
    law: PhaseType
    # The largest difference in reliability, over all times, and where it is.
    largest_error: float
    time_of_largest_error: float
    # Each pair has the given law first, and then the fit.
    means: tuple[float, float]
    times: NDArray[np.float64]
    reliabilities: tuple[NDArray[np.float64], NDArray[np.float64]]
    densities: tuple[NDArray[np.float64], NDArray[np.float64]]
