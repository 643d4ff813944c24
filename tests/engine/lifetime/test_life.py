"""Life measures against closed forms."""

import math

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose

from reldesk.engine import laws
from reldesk.engine.arrays import Tails
from reldesk.engine.errors import NotConvergedError
from reldesk.engine.lifetime.life import Life
from reldesk.engine.lifetime.times import curve_times


def life_of(law):
    return Life(law.tails, law.landmarks())


def series(members):
    batch = laws.LawBatch(members)

    def survival(times):
        total = batch.cumulative_hazard(times).sum(axis=0)
        return Tails(np.exp(-total), -np.expm1(-total))

    return Life(survival, batch.landmarks())


def measures(life):
    return [measure().value for measure in (life.mean, life.standard_deviation, life.skewness, life.kurtosis)]


def from_raw(raw, shift=0):
    with mp.workdps(60):
        a, b, c, d = (raw(mp.mpf(k)) for k in (1, 2, 3, 4))
        sd = mp.sqrt(b - a * a)
        shape = (c - 3 * a * b + 2 * a**3) / sd**3, (d - 4 * a * c + 6 * a * a * b - 3 * a**4) / sd**4
        return [float(value) for value in (a + shift, sd, *shape)]


@pytest.mark.parametrize("scale", [1e-200, 1e-5, 3e6, 1e200])
@pytest.mark.parametrize(("shape", "shift"), [(0.1, 0), (0.5, 0), (0.5, 7), (1, 0), (3, 1000), (60, 0), (1e4, 0)])
def test_weibull(shape, shift, scale):
    life = life_of(laws.Weibull(shape, scale, shift * scale))
    expected = from_raw(lambda k: mp.mpf(scale) ** k * mp.gamma(1 + k / shape), shift * scale)
    assert_allclose(measures(life), expected, rtol=1e-9)
    assert_allclose(life.quantile(0.1), scale * (shift + (-math.log(0.9)) ** (1 / shape)), rtol=1e-10)


@pytest.mark.parametrize("sigma", [0.01, 1, 5])
def test_lognormal(sigma):
    expected = from_raw(lambda k: mp.exp(3 * k + (k * sigma) ** 2 / 2))
    assert_allclose(measures(life_of(laws.Lognormal(3, sigma))), expected, rtol=1e-9)


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        (laws.Normal(1e6, 1), [1e6, 1, 0, 3]),
        (laws.Uniform(100, 900), [500, 800 / 12**0.5, 0, 1.8]),
        (laws.Constant(7.3), [7.3, 0, np.nan, np.nan]),
        (laws.Constant(0), [0, 0, np.nan, np.nan]),
        (laws.Probability(0.5), [np.inf, np.inf, np.nan, np.nan]),
        (laws.Exponential(0), [np.inf, np.inf, np.nan, np.nan]),
    ],
)
def test_steep_flat_and_endless_lives(law, expected):
    assert_allclose(measures(life_of(law)), expected, rtol=1e-8, atol=1e-8)


def test_jumps_at_the_start_and_in_the_middle():
    life = series([laws.Probability(0.95), laws.Exponential(1), laws.Constant(0.01)])
    assert_allclose(measures(life), from_raw(lambda k: 0.95 * k * mp.gammainc(k, 0, 0.01)), rtol=1e-9)
    assert life.quantile(0.1) == 0.01
    assert series([laws.Probability(0.9), laws.Exponential(1)]).quantile(0.1) == 0
    assert life_of(laws.Probability(0.95)).quantile(0.1) == np.inf


def test_a_jump_and_a_scale_that_no_landmark_tells_of():
    assert_allclose(Life(laws.Constant(3e40).tails, laws.Landmarks()).mean().value, 3e40, rtol=1e-10)


def test_ten_thousand_blocks():
    rates = np.random.default_rng(0).uniform(1e-6, 1e-3, 10_000)
    life = series([laws.Exponential(rate) for rate in rates])
    assert_allclose(measures(life), [1 / rates.sum(), 1 / rates.sum(), 2, 9], rtol=1e-9)


def test_few_calls():
    calls = []
    life = Life(lambda times: calls.append(len(times)) or laws.Weibull(1.5, 9).tails(times), laws.Landmarks((), (9,)))
    measures(life)
    life.quantile(0.1)
    assert len(calls) <= 12
    assert sum(calls) < 1200


def test_a_moment_beyond_double_precision_is_an_error_and_spares_the_others():
    life = life_of(laws.Lognormal(0, 10))
    assert_allclose(life.mean().value, math.exp(50), rtol=1e-9)
    with pytest.raises(NotConvergedError, match="kurtosis"):
        life.kurtosis()


def test_a_divergent_mean_is_an_error():
    with pytest.raises(NotConvergedError):
        Life(lambda t: Tails(1 / (1 + t), 1 - 1 / (1 + t)), laws.Landmarks()).mean()


@pytest.mark.parametrize("law", [laws.Exponential(3e-7), laws.Weibull(0.3, 100), laws.Constant(5), laws.Normal(9, 1)])
def test_chosen_times_are_round_and_show_the_whole_curve(law):
    times = curve_times(life_of(law))
    assert 140 <= len(times) <= 300
    assert times[0] == 0
    assert all(float(f"{time:.4g}") == time for time in times)
    works = law.tails(times).works
    assert works[1] > 0.9
    assert works[-1] < 0.006 < works[len(times) // 2]


def test_chosen_times_for_a_flat_curve_reach_the_mission():
    assert curve_times(life_of(laws.Probability(0.9)), at_least=8760)[-1] >= 8760
