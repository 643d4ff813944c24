import math

import mpmath as mp
import numpy as np
import pytest

from reldesk.engine.errors import EngineError
from reldesk.engine.life_data.families import FAMILIES
from reldesk.engine.life_data.fitting import fit
from reldesk.engine.life_data.sample import Sample

# Each law's density and survival, straight from its definition.
DEFINITIONS = {
    "weibull": (
        lambda t, b, e: b / e * (t / e) ** (b - 1) * mp.exp(-((t / e) ** b)),
        lambda t, b, e: mp.exp(-((t / e) ** b)),
    ),
    "lognormal": (lambda t, m, s: mp.npdf(mp.log(t), m, s) / t, lambda t, m, s: mp.ncdf((m - mp.log(t)) / s)),
    "gamma": (
        lambda t, k, r: r**k * t ** (k - 1) * mp.exp(-r * t) / mp.gamma(k),
        lambda t, k, r: 1 - mp.gammainc(k, 0, r * t, regularized=True),
    ),
    "normal": (
        lambda t, m, s: mp.npdf(t, m, s) / mp.ncdf(m / s),
        lambda t, m, s: mp.ncdf((m - t) / s) / mp.ncdf(m / s),
    ),
}
DATA = {
    "censored": [(31, 1, 1), (58, 1, 2), (60, 0, 3), (77, 1, 1), (95, 1, 1), (120, 0, 2)],
    "one in a billion": [(20, 1, 1), (25, 1, 1), (30, 0, 1e9)],
    "tiny times": [(1e-30, 1, 1), (2e-30, 1, 3), (2.5e-30, 1, 1)],
    "early failures": [(0.01, 1, 2), (0.5, 1, 1), (7, 1, 2), (300, 1, 1), (2000, 0, 5000)],
    "one failure time": [(10, 1, 3), (12, 0, 1)],
}


def sample_of(rows):
    times, failed, counts = np.array(rows, dtype=float).T
    return Sample.of(times, failed > 0, counts)


@pytest.mark.parametrize(
    ("case", "law"), [(c, law) for c in DATA for law in DEFINITIONS if (c, law) != ("early failures", "normal")]
)
@mp.workdps(40)
def test_the_fit_is_the_peak_and_the_intervals_come_from_its_curvature(case, law):
    found = fit(FAMILIES[law], sample_of(DATA[case]))
    fields = found.fields()
    is_log = [name not in ("mu", "mean") for name in fields]
    ends = np.array([np.log(ends) if log else ends for log, ends in zip(is_log, fields.values(), strict=True)])
    errors = (ends[:, 2] - ends[:, 1]) / (2 * 1.959963984540054)

    def log_likelihood(*offsets):
        point = [centre + offset * error for centre, offset, error in zip(ends[:, 0], offsets, errors, strict=True)]
        values = [mp.exp(x) if log else x for log, x in zip(is_log, point, strict=True)]
        return sum(count * mp.log(DEFINITIONS[law][1 - failed](mp.mpf(t), *values)) for t, failed, count in DATA[case])

    def derivative(*orders):
        return float(mp.diff(log_likelihood, (0, 0), orders))

    covariance = np.linalg.inv(-np.array([[derivative(2, 0), derivative(1, 1)], [derivative(1, 1), derivative(0, 2)]]))
    assert found.log_likelihood == pytest.approx(float(log_likelihood(mp.mpf(0), mp.mpf(0))), rel=1e-11)
    assert np.abs(covariance @ [derivative(1, 0), derivative(0, 1)]).max() < 1e-7
    assert np.diag(covariance) == pytest.approx([1, 1], rel=1e-3)


def test_the_exponential_rate_is_failures_over_total_time():
    found = fit(FAMILIES["exponential"], sample_of([(10, 1, 3), (50, 1, 1), (60, 0, 2), (0, 0, 5)]))
    factor = math.exp(1.959963984540054 / 2)
    assert found.fields()["rate"] == pytest.approx((0.02, 0.02 / factor, 0.02 * factor))
    assert found.aic == pytest.approx(2 - 2 * (4 * math.log(0.02) - 4))
    assert found.unreliability(np.array([50.0]))[:, 0] == pytest.approx(-np.expm1([-1, -1 / factor, -factor]))


@pytest.mark.parametrize("spread", [1e-7, 1, 30])
def test_a_long_sample_is_fitted_in_full_and_not_in_bins(spread):
    logs = np.random.default_rng(1).normal(3, spread, 5000)
    fields = fit(FAMILIES["lognormal"], sample_of([(math.exp(log), 1, 1) for log in logs])).fields()
    assert (fields["mu"][0], fields["sigma"][0]) == pytest.approx((logs.mean(), logs.std()), rel=1e-7)


@pytest.mark.parametrize("law", DEFINITIONS)
def test_equal_failures_that_nothing_outlived_have_no_fit(law):
    with pytest.raises(EngineError, match="all at one time"):
        fit(FAMILIES[law], sample_of([(10, 1, 3), (4, 0, 1), (10, 0, 1)]))


@pytest.mark.parametrize("rows", [DATA["early failures"], [(10, 1, 1), (20, 1, 1), (30, 0, 1e9)]])
def test_the_normal_law_has_no_fit_without_wear_out(rows):
    with pytest.raises(EngineError, match="no wear-out"):
        fit(FAMILIES["normal"], sample_of(rows))


def test_median_ranks_follow_johnsons_recursion():
    units = sorted((time, not failed) for time, failed, count in DATA["censored"] for _ in range(count))
    rank, ranks = 0, {}
    for before, (time, suspended) in enumerate(units):
        if not suspended:
            rank += (len(units) + 1 - rank) / (len(units) + 1 - before)
            ranks.setdefault(time, []).append((rank - 0.3) / (len(units) + 0.4))
    times, shares = sample_of(DATA["censored"]).median_ranks()
    assert times == pytest.approx(list(ranks))
    assert shares == pytest.approx([np.mean(tied) for tied in ranks.values()])
