"""Polynomial interpolation at Chebyshev points."""

import numpy as np
from numpy.polynomial import chebyshev

from reldesk.engine.arrays import Floats


def chebyshev_rule(degree: int) -> tuple[Floats, Floats]:
    """Nodes from -1 to 1, both included, and the matrix that turns the values there into Chebyshev coefficients."""
    nodes = chebyshev.chebpts2(degree + 1)
    return nodes, np.linalg.inv(chebyshev.chebvander(nodes, degree)).astype(np.float64)
