"""Every law against its textbook reliability in high precision."""

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose

from reldesk.engine import laws
from reldesk.engine.errors import TooLargeError

CYCLE = ((-1024.0, 1024.0, 0.0), (512.0, -512.0 - 2**-30, 2**-30), (0.0, 0.0, -3.0))


def absorbed(initial, generator):
    return lambda t: sum(mp.matrix([list(initial)]) * mp.expm(mp.matrix(generator) * t))


def gamma(shape, rate):
    return lambda t: mp.gammainc(shape, rate * t, regularized=True)


SMOOTH = {
    laws.Exponential(0.01): lambda t: mp.exp(-0.01 * t),
    laws.Weibull(0.5, 30): lambda t: mp.exp(-mp.sqrt(t / 30)),
    laws.Weibull(3, 30, 0.5): lambda t: mp.exp(-((max(t - 0.5, 0) / 30) ** 3)),
    laws.Lognormal(2, 1.5): lambda t: mp.ncdf((2 - mp.log(t)) / 1.5),
    laws.Normal(50, 40): lambda t: mp.ncdf((50 - t) / 40) / mp.ncdf(1.25),
    laws.Normal(100, 10): lambda t: mp.ncdf((100 - t) / 10) / mp.ncdf(10),
    laws.Normal(-30, 10): lambda t: mp.ncdf((-30 - t) / 10) / mp.ncdf(-3),
    laws.Gamma(0.4, 0.1): gamma(0.4, 0.1),
    laws.Erlang(4, 0.1): gamma(4, 0.1),
    laws.Hypoexponential((0.1,) * 4): gamma(4, 0.1),
    laws.Hypoexponential((2**30, 2**-20)): lambda t: (
        (2**50 * mp.exp(-t / 2**20) - mp.exp(-t * 2**30)) / mp.mpf(2**50 - 1)
    ),
    laws.Hyperexponential((0.25, 0.75), (5, 0.01)): lambda t: mp.exp(-5 * t) / 4 + 0.75 * mp.exp(-0.01 * t),
    laws.PhaseType((0.5, 0.5, 0.0), CYCLE): absorbed((0.5, 0.5, 0), CYCLE),
}
OTHERS = [laws.Uniform(2, 10), laws.Constant(3), laws.Constant(0), laws.Probability(0.75), laws.Exponential(0)]
EVERY = [*SMOOTH, *OTHERS]


@pytest.mark.parametrize("law", SMOOTH, ids=repr)
def test_curves_keep_their_digits_in_both_tails_and_past_underflow(law):
    with mp.workdps(130):
        for time in (1e-12, 0.3, 7.0, 90.0, 2500.0, 1e6, 1e13):
            works, step = SMOOTH[law](mp.mpf(time)), mp.mpf(10) ** -40
            density = (works - SMOOTH[law](time + step)) / step
            expected = [works, 1 - works, density, density / works, -mp.log(works)]
            found = [*law.tails(time), law.density(time), law.hazard(time), law.cumulative_hazard(time)]
            assert_allclose(found, [float(value) for value in expected], rtol=2e-11, atol=1e-300)


@pytest.mark.parametrize("law", SMOOTH, ids=repr)
def test_the_ends_of_time(law):
    works, fails = law.tails([0, 1e-300, 1e300, np.inf])
    assert works.tolist() == [1, 1, 0, 0]
    assert fails[[0, 2, 3]].tolist() == [0, 1, 1]
    assert law.density(np.inf) == 0
    assert law.cumulative_hazard(np.inf) == np.inf
    assert not np.isnan(law.hazard([0, 1e-300, 1e300, np.inf])).any()


def test_the_first_instant():
    for law, hazard in [(laws.Hyperexponential((0.5, 0.5), (1, 3)), 2), (laws.Normal(0, 1), np.sqrt(2 / np.pi))]:
        assert_allclose(law.tails(1e-300).fails, hazard * 1e-300, rtol=1e-13)


@pytest.mark.parametrize("law", [*EVERY, laws.Weibull(200, 7)], ids=repr)
def test_limited_mean_is_the_integral_of_the_reliability(law):
    edges = np.unique([0, *np.geomspace(1e-25, 1e12, 400), *np.linspace(6, 8, 50), *law.landmarks().breaks])
    nodes, weights = np.polynomial.legendre.leggauss(20)
    half = np.diff(edges) / 2
    integrals = np.cumsum(law.tails(edges[:-1, None] + np.outer(half, 1 + nodes)).works @ weights * half)
    assert_allclose(law.limited_mean(edges[1:]), integrals, rtol=1e-11)
    expected = np.inf if law.tails(np.inf).works else integrals[-1]
    assert_allclose([law.mean(), law.limited_mean(np.inf)], expected, rtol=1e-11)


@pytest.mark.parametrize("law", [*SMOOTH, laws.Uniform(0, 4)], ids=repr)
def test_quantiles_invert_the_law(law):
    chances = np.array([1e-12, 0.1, 0.5, 0.999])
    assert_allclose(law.tails(law.quantile(chances)).fails, chances, rtol=1e-9)


@pytest.mark.parametrize("law", EVERY, ids=repr)
def test_samples_follow_the_law_and_the_seed(law):
    sample = law.sample(np.random.default_rng(1), 2000)
    assert (law.sample(np.random.default_rng(2), 5) == law.sample(np.random.default_rng(2), 5)).all()
    times = np.geomspace(1e-3, 1e11, 100)
    assert_allclose((sample[:, None] > times).mean(axis=0), law.tails(times).works, atol=0.04)


def test_laws_with_jumps_and_ends():
    assert laws.Constant(3).tails([2.9, 3]).works.tolist() == [1, 0]
    assert laws.Constant(3).atoms() == ((3, 1),)
    assert laws.Probability(0.75).tails([0, np.inf]).fails.tolist() == [0.25, 0.25]
    assert laws.Exponential(0).tails(np.inf) == (1, 0)
    assert_allclose(laws.Uniform(2, 10).hazard([1, 6, 10]), [0, 0.25, np.nan])
    assert_allclose(laws.Hyperexponential((0.25, 0.75), (0, 1)).tails(np.inf), (0.25, 0.75))


@pytest.mark.parametrize("law", [laws.Exponential(2), laws.Weibull(1, 4), laws.Gamma(3.0, 2), laws.Erlang(2, 5)])
def test_phase_type_forms(law):
    initial, generator = law.phase_type()
    assert len(initial) == law.phase_count()
    assert_allclose(float(absorbed(initial, generator.tolist())(0.7)), law.tails(0.7).works, rtol=1e-12)


def test_laws_without_a_usable_phase_type_form():
    for law in (laws.Gamma(2.5, 1), laws.Weibull(1, 1, 1), laws.Weibull(2, 1), laws.Constant(1)):
        assert law.phase_type() is None
    with pytest.raises(TooLargeError):
        laws.Erlang(10**6, 1).phase_type()


def test_a_batch_equals_its_laws_one_by_one():
    many = [*EVERY, *EVERY[::-1], *(laws.Weibull(1 + i / 100, 9) for i in range(200))]
    times = np.array([0, *np.geomspace(1e-9, 1e5, 200), np.inf])
    batch = laws.LawBatch(many)
    assert_allclose(np.stack(batch.tails(times), axis=1), [law.tails(times) for law in many], rtol=1e-12)
    for curve in ("density", "hazard", "cumulative_hazard"):
        assert_allclose(getattr(batch, curve)(times), [getattr(law, curve)(times) for law in many], rtol=1e-12)
    assert batch.landmarks().breaks == (0.5, 2, 3, 10)
