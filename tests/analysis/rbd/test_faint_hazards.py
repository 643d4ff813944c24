"""The hazard of groups and state diagrams where their reliability is too small for a float."""

import itertools
import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.support.diagrams import block, diagram, parallel, rate, series, solved
from tests.support.files import law
from tests.support.groups import longest_run

RAYLEIGH = law("weibull", shape=2, scale=1)
TIMES = [0.5, 15, 120, 300, 740, 1e4]


def group(kind, **fields):
    return {"id": "G", "type": kind, **fields}


def hazard_of(reliability, times):
    with mpmath.workdps(40):
        return [float(-mpmath.diff(lambda t: mpmath.log(reliability(t)), time)) for time in times]


def enumerated(rates, works):
    def reliability(time):
        alive = [mpmath.exp(-value * time) for value in rates]
        states = (failed for failed in itertools.product([False, True], repeat=len(rates)) if works(failed))
        return sum(math.prod(1 - p if down else p for p, down in zip(alive, failed, strict=True)) for failed in states)

    return reliability


@pytest.mark.parametrize(("k", "rates"), [(2, [1, 1, 1]), (3, [1, 1, 2, 0.5]), (4, [1] * 4), (1, [3, 3])])
def test_k_out_of_n(k, rates):
    node = group("k_out_of_n", k=k, units=[{"life": rate(value)} for value in rates])
    expected = hazard_of(enumerated(rates, lambda failed: failed.count(False) >= k), TIMES)
    assert_allclose(solved(series(node), "hazard", TIMES)["hazard"], expected, rtol=1e-10)


@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize(("n", "k"), [(7, 3), (6, 2), (4, 4), (3, 1)])
def test_consecutive(n, k, circular):
    node = group("consecutive", n=n, k=k, circular=circular, life=rate(1))
    expected = hazard_of(enumerated([1] * n, lambda failed: longest_run(failed, circular) < k), TIMES)
    assert_allclose(solved(series(node), "hazard", TIMES)["hazard"], expected, rtol=1e-10)


def long_line(time, n=3000):
    works, sound = mpmath.exp(-time), (1, 1)
    for _ in range(n - 1):
        sound = sound[1], works * (sound[1] + (1 - works) * sound[0])
    return sound[1]


def large_vote(time):
    return sum(
        math.comb(900, up) * mpmath.exp(-up * time) * (-mpmath.expm1(-time)) ** (900 - up) for up in range(800, 901)
    )


@pytest.mark.parametrize(
    ("node", "reliability"),
    [
        (group("consecutive", n=3000, k=2, life=rate(1)), long_line),
        (group("k_out_of_n", k=800, units=[{"life": rate(1), "count": 900}]), large_vote),
    ],
)
def test_a_large_group_shares_the_hazard_with_a_block_that_is_as_faint(node, reliability):
    value = float(-mpmath.log(reliability(mpmath.mpf(2)))) / 2
    assert value * 2 > 750
    expected = hazard_of(lambda time: reliability(time) + mpmath.exp(-value * time), [2])
    assert_allclose(solved(parallel(node, block("B", rate(value))), "hazard", [2])["hazard"], expected, rtol=1e-9)


@pytest.mark.parametrize("kind", ["k_out_of_n", "standby"])
def test_a_faint_group_still_outlives_a_fainter_block(kind):
    model = parallel(group(kind, k=1, units=[{"life": rate(1), "count": 2}]), block("B", rate(2)))
    times = np.array([400, 740, 800, 1e6, 1e100])
    assert_allclose(solved(model, "hazard", times)["hazard"], times / (times + (kind == "standby")), rtol=1e-10)


def test_a_state_diagram_with_repair_settles_to_its_slowest_decay():
    states = [{"id": "2", "up": True, "initial": 1}, {"id": "1", "up": True}, {"id": "0", "up": False}]
    arrows = [{"from": a, "to": b, "rate": value} for a, b, value in [("2", "1", 2), ("1", "2", 5), ("1", "0", 1)]]
    chain = {"kind": "markov", "name": "M", "states": states, "transitions": arrows}
    found = solved([series({"id": "X", "type": "subdiagram", "model": "M"}), chain], "hazard", [1e4, 1e18, 1e300])
    assert_allclose(found["hazard"], 4 - math.sqrt(14), rtol=1e-10)


def test_a_slow_phase_that_is_never_reached_has_no_say():
    life = law("phase_type", initial=[1, 0, 0], generator=[[-2, 2, 0], [5, -6, 0], [0, 0, -0.01]])
    assert_allclose(solved(series(block("A", life)), "hazard", [1e4, 1e18, 1e300])["hazard"], 4 - math.sqrt(14))


def test_an_unknown_hazard_is_undefined_only_where_it_matters():
    convolved = group("standby", units=[{"life": RAYLEIGH, "count": 2}])
    assert np.isnan(solved(parallel(convolved, block("B", RAYLEIGH)), "hazard", [50])["hazard"]).all()
    spared = parallel(convolved, block("B", rate(0.01)), name="Spared")
    outer = series({"id": "X", "type": "subdiagram", "model": "Spared"}, block("C", RAYLEIGH))
    assert_allclose(solved([outer, spared], "hazard", [50])["hazard"], 100.01)
    arcs = [("start", "G"), ("start", "B"), ("G", "C"), ("B", "C"), ("C", "end")]
    flat = diagram([*spared["nodes"], block("C", RAYLEIGH)], arcs)
    assert_allclose(solved(flat, "hazard", [50])["hazard"], 100.01)
