import math
import random

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from reldesk import RelDeskError
from reldesk.analysis.chains.generating import group_chain
from reldesk.engine.groups import loaded
from reldesk.engine.markov import FirstPassage
from tests.support.files import exponential, law, weibull
from tests.support.groups import (
    assert_agrees_with_histories,
    group_project,
    loaded_history,
    longest_run,
    solve_group,
    standby_history,
)

RANDOM = random.Random()
HISTORIES = 6000
# Each law in the file's form, and drawn without the engine.
LAWS = {
    "none": (None, lambda: math.inf),
    "exponential": (exponential(0.1), lambda: RANDOM.expovariate(0.1)),
    "erlang": (law("erlang", phases=2, rate=0.3), lambda: RANDOM.gammavariate(2, 1 / 0.3)),
    "mixed": (
        law("hyperexponential", weights=[0.3, 0.7], rates=[0.5, 0.05]),
        lambda: RANDOM.expovariate(0.5 if RANDOM.random() < 0.3 else 0.05),
    ),
    "weibull": (weibull(2, 10), lambda: RANDOM.weibullvariate(10, 2)),
    "lognormal": (law("lognormal", mu=2, sigma=0.7), lambda: RANDOM.lognormvariate(2, 0.7)),
    "constant": (law("constant", time=4), lambda: 4),
}


@pytest.fixture(autouse=True)
def _seeded():
    RANDOM.seed(5)


def test_k_out_of_n_agrees_with_histories():
    names = ["weibull", "weibull", "lognormal", "mixed", "constant"]
    units = [{"life": LAWS[name][0]} for name in names]
    found = solve_group("k_out_of_n", "reliability mttf", [3, 4, 9], k=3, units=units)
    assert_agrees_with_histories(found, [sorted(LAWS[name][1]() for name in names)[-3] for _ in range(HISTORIES)])


def test_the_kronecker_chain_has_the_same_reliability_and_moments():
    lives = [
        law("hypoexponential", rates=[0.002, 0.005]),
        LAWS["mixed"][0],
        law("phase_type", initial=[0.6, 0.4], generator=[[-0.01, 0.004], [0.002, -0.003]]),
    ]
    fields, times = {"k": 2, "units": [{"life": life} for life in lives]}, [1e-6, 100, 600, 9000]
    chain = group_chain(group_project("k_out_of_n", **fields).models[0].nodes[0], lumped=False)
    assert chain.size == 27
    passage = FirstPassage(chain)
    found = solve_group(
        "k_out_of_n", "reliability unreliability mttf life_sd life_skewness life_kurtosis", times, **fields
    )
    assert_allclose([found["reliability"], found["unreliability"]], passage.tails(np.array(times)), rtol=1e-10)
    mean, second, third, fourth = passage.moments(4)
    sd = math.sqrt(second - mean**2)
    skewness = (third - 3 * mean * second + 2 * mean**3) / sd**3
    kurtosis = (fourth - 4 * mean * third + 6 * mean**2 * second - 3 * mean**4) / sd**4
    moments = [found[name] for name in ("mttf", "life_sd", "life_skewness", "life_kurtosis")]
    assert_allclose(moments, [mean, sd, skewness, kurtosis], rtol=1e-8)


@pytest.mark.parametrize(("shape", "density"), [(0.3, np.inf), (0.5, 0.25), (0.7, 0.0)])
def test_a_redundant_pair_has_its_limit_as_its_first_density(shape, density):
    life = weibull(shape, 4)
    pair = solve_group("k_out_of_n", "density", [0], k=1, units=[{"life": life, "count": 2}])
    line = solve_group("consecutive", "density", [0], n=2, k=2, life=life)
    assert [pair["density"][0], line["density"][0]] == pytest.approx([density] * 2)


@pytest.mark.parametrize(
    ("k", "switch", "rows", "method"),
    [
        (2, 0.9, [("erlang", "exponential", 3), ("mixed", "mixed", 2), ("exponential", "none", 1)], "chain"),
        (1, 1, [("erlang", "erlang", 4)], "chain"),
        (2, 1, [("exponential", "exponential", 4)], "counting"),
        (1, 1, [("weibull", "none", 3), ("constant", "none", 1), ("lognormal", "none", 1)], "convolution"),
        (1, 0.7, [("constant", "none", 1), ("weibull", "none", 1), ("mixed", "none", 1)], "convolution"),
        (3, 0.9, [("lognormal", "none", 1), ("weibull", "none", 5)], "convolution"),
        (2, 0.8, [("constant", "none", 5)], "convolution"),
        (2, 0.9, [("weibull", "lognormal", 3), ("constant", "weibull", 2)], "histories"),
        (2, 1, [("weibull", "none", 3), ("lognormal", "none", 1)], "histories"),
    ],
)
def test_standby_agrees_with_histories(k, switch, rows, method):
    units = [{"life": LAWS[life][0], "dormant_life": LAWS[dormant][0], "count": count} for life, dormant, count in rows]
    found = solve_group("standby", "reliability mttf", [4, 9, 14, 30], k=k, switch=switch, units=units)
    draws = [(LAWS[life][1], LAWS[dormant][1]) for life, dormant, count in rows for _ in range(count)]
    assert_agrees_with_histories(found, [standby_history(k, draws, switch, RANDOM) for _ in range(HISTORIES)])
    about = found["about"]["reliability"]
    assert method in about["method"] or about["accuracy"] == "exact"
    assert (about["accuracy"] == "exact") == (method in ("chain", "counting"))
    assert ("interval" in about) == (method == "histories")


@pytest.mark.parametrize(("k", "switch"), [(1, 1), (1, 0.9), (3, 1), (2, 1 - 1e-9)])
def test_convolution_and_the_chain_agree_in_both_tails(k, switch):
    def solved(shape):
        units = [{"life": law("gamma", shape=shape, rate=1e5), "count": 5}]
        times = np.array([1e-3, 1, 10, 100]) / 1e5
        return solve_group(
            "standby", "reliability unreliability density life_sd", times, k=k, switch=switch, units=units
        )

    exact, convolved = solved(2), solved(2 + 1e-12)
    assert [found["about"]["density"]["accuracy"] for found in (exact, convolved)] == ["exact", "numerical"]
    for name in ("reliability", "unreliability", "density", "life_sd"):
        assert_allclose(convolved[name], exact[name], rtol=1e-7)


def test_many_cold_spares_make_a_gamma_life():
    found = solve_group("standby", "unreliability mttf", [150, 300], units=[{"life": exponential(1), "count": 300}])
    assert_allclose([*found["unreliability"], found["mttf"]], [*special.gammainc(300, [150, 300]), 300], rtol=1e-9)


def test_a_spare_that_never_fails_and_a_switch_that_never_works():
    units = [{"life": exponential(1)}, {"life": exponential(0)}]
    found = solve_group("standby", "mttf steady_availability", switch=0.75, units=units)
    assert (found["mttf"], found["steady_availability"]) == (math.inf, pytest.approx(0.75))
    assert solve_group("standby", "mttf", switch=0, units=units)["mttf"] == pytest.approx(1)


@pytest.mark.parametrize("circular", [False, True])
def test_an_independent_line_agrees_with_histories(circular):
    def history():
        lives = [LAWS["weibull"][1]() for _ in range(7)]
        return min(now for now in lives if longest_run([life <= now for life in lives], circular) >= 3)

    found = solve_group("consecutive", "reliability mttf", [5, 9], n=7, k=3, circular=circular, life=LAWS["weibull"][0])
    assert_agrees_with_histories(found, [history() for _ in range(3000)])


@pytest.mark.parametrize(("n", "k", "circular"), [(5, 3, False), (5, 3, True), (4, 4, True), (16, 3, False)])
def test_a_loaded_line_agrees_with_histories(n, k, circular):
    fields = {"n": n, "k": k, "circular": circular, "life": exponential(0.1), "load": "1 + 2*j^2"}
    found = solve_group("consecutive", "reliability mttf", [2, 6], **fields)
    rates = [0.1 * (1 + 2 * j**2) for j in range(k)]
    assert found["about"]["mttf"]["accuracy"] != "simulated"
    assert_agrees_with_histories(found, [loaded_history(n, k, rates, circular, RANDOM) for _ in range(3000)])


@pytest.mark.parametrize(("n", "k", "circular"), [(9, 4, False), (9, 4, True), (3, 3, True)])
def test_past_the_limit_the_intervals_hold_the_exact_values(monkeypatch, n, k, circular):
    names = "reliability mttf life_sd life_skewness life_kurtosis b10_life"
    fields = {"n": n, "k": k, "circular": circular, "life": exponential(0.1), "load": "1 + j"}
    exact = solve_group("consecutive", names, [0.01, 3, 9, 200], **fields)
    monkeypatch.setattr(loaded, "MOST_STATES", 1)
    found = solve_group("consecutive", names, [0.01, 3, 9, 200], **fields)
    for name in names.split():
        about = found["about"][name]
        width = np.subtract(about["interval"]["high"], about["interval"]["low"])
        assert about["accuracy"] == "simulated"
        assert np.all(np.abs(found[name] - exact[name]) <= width)
        assert np.all(width < 0.2 * np.max(exact[name]))


@pytest.mark.parametrize(
    ("kind", "fields", "cause"),
    [
        ("k_out_of_n", {"k": 3, "units": [{"life": exponential(1), "count": 2}]}, "k is 3.*only 2 units"),
        ("standby", {"units": []}, "only 0 units"),
        ("standby", {"units": [{"life": law("hyperexponential", weights=[0.5, 0.4], rates=[1, 2])}]}, "sum to 1"),
        ("consecutive", {"n": 2, "k": 1, "life": law("phase_type", initial=[1], generator=[[0]])}, "never absorbs"),
        ("consecutive", {"n": 2, "k": 3, "life": exponential(1)}, "k is 3, but n is only 2"),
        ("consecutive", {"n": 4, "k": 2, "life": weibull(2, 1), "load": "1 + j"}, "load.*exponential"),
        ("consecutive", {"n": 4, "k": 3, "life": exponential(1), "load": "1 - j"}, "negative.*j = 2"),
    ],
)
def test_a_bad_group_names_its_cause(kind, fields, cause):
    with pytest.raises(RelDeskError, match=f'"G".*{cause}'):
        solve_group(kind, "mttf", **fields)


def test_fixed_lives_add_up_as_they_are_typed():
    units = [{"life": law("constant", time=0.1), "count": 3}]
    assert solve_group("standby", "reliability", [0.29, 0.3], units=units)["reliability"].tolist() == [1, 0]
