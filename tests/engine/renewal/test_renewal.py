"""A repaired unit's curves against sums over its cycles, for laws whose sums are known."""

import math

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal, special

from reldesk.engine import laws
from reldesk.engine.errors import NotConvergedError, TooLargeError
from reldesk.engine.renewal import renewal_of
from reldesk.engine.renewal.general import GeneralPair


def by_cycles(over, time, first=0, last=100):
    """`over(i, j, t)` is the chance that i lives and j repairs are over by t. All before `first` are."""
    with mp.workdps(50):
        failed = [over(n + 1, n, mp.mpf(time)) for n in range(first, last)]
        down = sum(failed) - sum(over(n + 1, n + 1, mp.mpf(time)) for n in range(first, last))
        return float(1 - down), float(down), float(first + sum(failed))


def gamma_by(shape, scaled):
    if scaled < 0:
        return 0
    return mp.gammainc(shape, 0, scaled, regularized=True) if shape else 1


def check(life, repair, times, expected, tolerance=1e-6, floor=0.0):
    """The curves are as good as they claim, and claim at least so much."""
    curves = renewal_of(life, repair).at(np.array(times, dtype=float))
    assert (curves.tolerance or 0) <= tolerance
    assert curves.floor <= floor
    assert_allclose(np.transpose(curves[:3]), expected, rtol=curves.tolerance or 1e-11, atol=curves.floor)


@pytest.mark.parametrize(("life", "repair"), [(0.4, 0.3), (3.5, 1e-6), (12.5, 0.5), (0.5, 6.5), (2, 3)])
def test_gamma_laws_of_one_rate_at_any_scale(life, repair):
    times = [0, 1e-9, 0.02, 1, 7, 13]
    expected = [by_cycles(lambda i, j, t: gamma_by(i * mp.mpf(life) + j * mp.mpf(repair), t), t, 0, 90) for t in times]
    for unit in (1e-150, 1, 1e150):
        check(laws.Gamma(life, 1 / unit), laws.Gamma(repair, 1 / unit), np.multiply(times, unit), expected, 1e-5)


@pytest.mark.parametrize("repair", [2.0**-20, 0.25, 3])
def test_an_exponential_life_and_a_constant_repair_at_its_kinks(repair):
    times = [repair / 2, repair, 1.01 * repair, 2 * repair, 3 * repair, 9]
    expected = [by_cycles(lambda i, j, t: gamma_by(i, t - j * repair), t, 0, 60) for t in times]
    check(laws.Exponential(1), laws.Constant(repair), times, expected)


@pytest.mark.parametrize("rate", [0.1, 1000])
def test_a_constant_life_keeps_its_narrow_peaks(rate):
    times = [999, 1000, 1000 + 1 / rate, 1500, 2000, 2000 + 2 / rate, 40_000 + 40 / rate]
    expected = [by_cycles(lambda i, j, t: gamma_by(j, (t - 1000 * i) * rate), t, 0, 45) for t in times]
    check(laws.Constant(1000), laws.Exponential(rate), times, expected, 1e-4, 1e-7)


@pytest.mark.parametrize(("sd", "cycles"), [(60, 3), (60, 300), (10, 40), (10, 3000), (1, 5000)])
def test_a_regular_life_over_many_cycles(sd, cycles):
    def over(lives, repairs, time):
        return mp.ncdf((time - 1000 * lives - 2 * repairs) / (sd * mp.sqrt(lives)))

    times = 1002 * cycles + sd * math.sqrt(cycles) * np.array([-1, 0, 0.3, 2])
    expected = [by_cycles(over, time, max(cycles - 20, 0), cycles + 20) for time in times]
    check(laws.Normal(1000, sd), laws.Constant(2), times, expected, 1e-3)


@pytest.mark.parametrize(("low", "repair"), [(0, 0.125), (4, 0.125), (4, 2.0**-18)])
def test_a_uniform_life_at_its_kinks(low, repair):
    def over(lives, repairs, time):
        x = min(time - low * lives - repair * repairs, lives)
        terms = ((-1) ** k * mp.binomial(lives, k) * (x - k) ** lives for k in range(lives + 1) if x > k)
        return sum(terms) / mp.factorial(lives)

    times = [low + 0.5, low + 1, 2 * low + 1, 2 * low + 1 + repair, 2 * low + 2, 3 * low + 1.7]
    expected = [by_cycles(over, time, 0, 20) for time in times]
    check(laws.Uniform(low, low + 1), laws.Constant(repair), times, expected, 1e-3, 1e-3 * repair / (low + 0.5))


def on_a_lattice(life, repair, end, steps):
    """The unavailability at `end`, with both laws rounded to the nearest step."""
    edges = np.append(0, (np.arange(steps + 1) + 0.5) * end / steps)
    fail, mend = (np.diff(law.tails(edges).fails) for law in (life, repair))
    failures, down = fail, 0.0
    while failures.sum() > 1e-12:
        mended = signal.fftconvolve(failures, mend)[: steps + 1]
        down += (failures - mended).sum() - (failures - mended)[-1] / 2
        failures = signal.fftconvolve(mended, fail)[: steps + 1]
    return down


@pytest.mark.parametrize(
    ("life", "repair"),
    [
        (laws.Weibull(1.5, 1000), laws.Lognormal(4, 0.5)),
        (laws.Weibull(0.5, 1000), laws.Uniform(20, 90)),
        (laws.Weibull(0.7, 300, 500), laws.Weibull(0.8, 40)),
        (laws.Lognormal(6, 2), laws.Normal(30, 30)),
    ],
    ids=repr,
)
def test_laws_without_known_sums(life, repair):
    times = np.array([640.0, 1300.0, 2560.0])
    expected = [on_a_lattice(life, repair, time, 25_000) for time in times]
    assert_allclose(renewal_of(life, repair).at(times).down, expected, rtol=5e-5)


@pytest.mark.parametrize(
    ("life", "repair"),
    [
        (laws.Exponential(1e-9), laws.Exponential(1e3)),
        (laws.Erlang(5, 5e-3), laws.Erlang(3, 1e4)),
        (laws.Exponential(1), laws.Erlang(4, 1e-3)),
        (laws.Hyperexponential((0.3, 0.7), (1, 1e-4)), laws.Hypoexponential((2, 3))),
    ],
    ids=repr,
)
def test_the_general_method_agrees_with_the_chain(life, repair):
    times = np.append(0, np.geomspace(1e-4, 1e11, 40))
    assert renewal_of(life, repair).at(times).tolerance is None
    check_against = GeneralPair(life, repair).at(times)
    assert check_against.floor == 0
    assert_allclose(renewal_of(life, repair).at(times)[:3], check_against[:3], rtol=check_against.tolerance)


def test_a_tiny_unavailability_keeps_its_digits():
    times = np.array([1.0, 20.0, 100.0])
    with mp.workdps(80):
        expected = [float(mp.ncdf(mp.log(t / 1000) / 0.4) - mp.ncdf(mp.log((t - 0.5) / 1000) / 0.4)) for t in times]
    assert expected[0] < 1e-60
    assert_allclose(renewal_of(laws.Lognormal(math.log(1000), 0.4), laws.Constant(0.5)).at(times).down, expected, 1e-6)


def test_the_long_run_is_reached():
    mean = 1000 * special.gamma(3)
    curves = renewal_of(laws.Weibull(0.5, 1000), laws.Constant(1e-3)).at(np.array([1e7, 1e12]))
    assert_allclose(curves.down, 1e-3 / (mean + 1e-3), rtol=1e-6)
    # The renewal function's second term is (variance / mean^2 - 1) / 2.
    assert_allclose(curves.failures[0], 1e7 / (mean + 1e-3) + 2, rtol=1e-6)


def test_fixed_zero_and_endless_times():
    clock = renewal_of(laws.Constant(0.07), laws.Constant(0.03)).at(np.array([0, 0.07, 0.1, 0.27, 0.3]))
    assert (clock.down.tolist(), clock.failures.tolist()) == ([0, 1, 0, 1, 0], [0, 1, 1, 3, 3])
    times = np.array([0, 1.0, 50.0])
    check(laws.Exponential(2), laws.Constant(0), times, np.transpose([[1] * 3, [0] * 3, 2 * times]))
    check(laws.Constant(0), laws.Exponential(2), times, np.transpose([[0] * 3, [1] * 3, 1 + 2 * times]))
    check(laws.Exponential(0), laws.Weibull(2, 1), times, [[1, 0, 0]] * 3)
    check(laws.Constant(1), laws.Exponential(0), times, [[1, 0, 0], [0, 1, 1], [0, 1, 1]])


def test_no_value_depends_on_the_other_times():
    times = np.linspace(0, 4000, 41)
    together = renewal_of(laws.Weibull(9, 1000), laws.Constant(100)).at(times).down
    alone = [renewal_of(laws.Weibull(9, 1000), laws.Constant(100)).at(times[[at]]).down[0] for at in (1, 11, 15, 40)]
    assert_allclose(alone, together[[1, 11, 15, 40]], rtol=1e-10)


def test_a_time_that_would_overflow_is_an_error():
    with pytest.raises(TooLargeError, match="earlier times"):
        renewal_of(laws.Weibull(2, 1), laws.Constant(1)).at(np.array([1.7e308]))


def test_peaks_that_cannot_be_resolved_are_an_error():
    with pytest.raises(NotConvergedError, match="simulation"):
        renewal_of(laws.Normal(1, 1e-6), laws.Constant(0.001)).at(np.array([1e9]))
