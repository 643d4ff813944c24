import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from reldesk.engine.arrays import no_progress
from reldesk.engine.groups.convolution import TOLERANCE, as_sum
from reldesk.engine.laws import (
    Constant,
    Exponential,
    Gamma,
    Hypoexponential,
    Lognormal,
    Normal,
    Probability,
    Uniform,
    Weibull,
)


def added(first, second):
    return as_sum(first).plus(as_sum(second), no_progress)


@pytest.mark.parametrize(
    ("first", "second", "total"),
    [
        (Gamma(2.5, 1e-9), Gamma(0.3, 1e-9), Gamma(2.8, 1e-9)),
        (Gamma(0.1, 1e9), Gamma(0.2, 1e9), Gamma(0.3, 1e9)),
        (Normal(1000, 1), Normal(10, 0.01), Normal(1010, math.hypot(1, 0.01))),
        (Exponential(1e-6), Exponential(1e3), Hypoexponential((1e-6, 1e3))),
        (Hypoexponential((1, 2)), Exponential(3), Hypoexponential((1, 2, 3))),
        (Constant(5), Weibull(0.5, 2, 1), Weibull(0.5, 2, 6)),
    ],
)
def test_a_sum_with_a_known_law_is_right_far_into_both_tails(first, second, total):
    times = np.append(total.quantile([1e-6, 0.01, 0.5, 0.99]), total.quantile(1 - 1e-15) * np.array([1, 1.01]))
    assert_allclose(added(first, second).curves(times), [*total.tails(times), total.density(times)], rtol=TOLERANCE)


def test_two_uniform_lives_make_a_trapezium():
    times = np.array([0, 3, 3 + 1e-6, 3.5, 5, 6.5, 7 - 1e-4, 7, np.inf])
    works, fails, density = added(Uniform(1, 2), Uniform(2, 5)).curves(times)
    assert_allclose(fails[:5], [0, 0, 1e-12 / 6, 0.25 / 6, 0.5], rtol=TOLERANCE)
    assert_allclose(works[5:], [0.25 / 6, 1e-8 / 6, 0, 0], rtol=TOLERANCE, atol=1e-25)
    assert_allclose(density[3:6], [1 / 6, 1 / 3, 1 / 6], rtol=TOLERANCE)


def test_a_heavy_tail_beside_a_steep_law():
    scores, weights = np.polynomial.hermite_e.hermegauss(20)
    times = np.array([23, 1e3, 1e30])
    found = added(Lognormal(0, 4), Lognormal(3, 0.01)).curves(times)
    works = special.ndtr(-np.log(times[:, None] - np.exp(3 + scores / 100)) / 4) @ weights / weights.sum()
    assert_allclose(found.works, works, rtol=TOLERANCE)


def test_a_unit_that_may_last_for_ever():
    found = added(Probability(0.25), Exponential(2)).curves(np.array([0, 1, np.inf]))
    assert_allclose(found.works, [1, 0.25 + 0.75 * math.exp(-2), 0.25])


@pytest.mark.parametrize(("shape", "density"), [(0.3, np.inf), (0.5, 2.0), (0.7, 0.0)])
def test_the_density_at_time_zero_is_its_limit(shape, density):
    assert added(Gamma(shape, 2), Gamma(shape, 2)).curves(np.zeros(1)).density[0] == pytest.approx(density)
