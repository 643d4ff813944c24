"""A diagram's measures with repair, and the choice of their method."""

import math

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from reldesk import RelDeskError
from reldesk.analysis.context import Context
from reldesk.analysis.query import Query
from reldesk.analysis.rbd.what_if import what_if
from tests.support.diagrams import block, constant, parallel, rate, series, solved
from tests.support.files import law, project_of

LONG_RUN = "steady_availability steady_unavailability failure_frequency mean_up_time mean_down_time steady_cost_rate"
WEIBULL = law("weibull", shape=2, scale=100)
MEAN = 50 * math.sqrt(math.pi)


def long_run(model):
    found = solved(model, LONG_RUN)
    return [found[name] for name in LONG_RUN.split()]


@pytest.mark.parametrize("duration", [0, 2])
def test_preventive_replacement_in_the_long_run(duration):
    preventive = {"age": 50, "cost": 10, "duration": constant(duration)}
    model = series(block("A", WEIBULL, constant(8), repair_cost=90, preventive=preventive), downtime_cost=3)
    fails, up = -math.expm1(-0.25), MEAN * math.erf(0.5)
    down, stops = 8 * fails + duration * (1 - fails), 1 if duration else fails
    cost, cycle = 90 * fails + 10 * (1 - fails) + 3 * down, up + down
    assert_allclose(long_run(model), [up / cycle, down / cycle, fails / cycle, up / stops, down / stops, cost / cycle])
    with pytest.raises(RelDeskError, match=r'"A".*preventive.*simulation study'):
        solved(model, "availability")


@pytest.mark.parametrize(
    ("node", "expected"),
    [
        (block("A", WEIBULL), [0, 1, 0, np.nan, np.inf, 0]),
        (block("A", WEIBULL, rate(0)), [0, 1, 0, np.nan, np.inf, 0]),
        (block("A", law("weibull", shape=400, scale=100), preventive={"age": 1}), [0, 1, 0, np.nan, np.inf, 0]),
        (block("A", constant(9), preventive={"age": 4, "cost": 2}), [1, 0, 0, np.inf, np.nan, 0.5]),
        (block("A", rate(0), rate(1)), [1, 0, 0, np.inf, np.nan, 0]),
        (block("A", law("probability", works=0.75)), [0.75, 0.25, 0, np.inf, np.inf, 0]),
        (block("A", rate(2), constant(0), repair_cost=3), [1, 0, 2, 0.5, 0, 6]),
        (block("A", constant(0), rate(2)), [0, 1, 2, 0, 0.5, 0]),
    ],
)
def test_the_long_run_at_its_edges(node, expected):
    assert_allclose(long_run(series(node)), expected)


@pytest.mark.parametrize("measure", ["availability", "steady_availability"])
def test_a_cycle_that_takes_no_time_is_refused(measure):
    with pytest.raises(RelDeskError, match=r'"A".*take no time'):
        solved(series(block("A", constant(0), constant(0))), measure, [1])


def test_blocks_that_fail_by_the_clock_are_not_taken_as_independent():
    model = parallel(*(block(name, constant(10), constant(1)) for name in "AB"), downtime_cost=1)
    found = solved(model, "unavailability cumulative_cost", [10.5, 11.5, 11_000])
    assert_allclose([found["unavailability"], found["cumulative_cost"]], [[1, 0, 0], [0.5, 1, 1000]], rtol=1e-9)
    with pytest.raises(RelDeskError, match=r'"A".*"B".*in step'):
        solved(model, "steady_availability")


def test_the_cost_of_an_ageing_pair_does_not_depend_on_the_times():
    def down(time):
        cycles = np.arange(1, 60)
        return (special.gammainc(3 * cycles - 0.5, float(time)) - special.gammainc(3 * cycles, float(time))).sum()

    laws = law("gamma", shape=2.5, rate=1), law("gamma", shape=0.5, rate=1)
    model = parallel(block("A", *laws, repair_cost=2), block("B", *laws), downtime_cost=100)
    failures = special.gammainc(3 * np.arange(1, 60) - 0.5, 20).sum()
    expected = 2 * failures + 100 * float(mp.quad(lambda time: down(time) ** 2, [0, 1, 4, 10, 20]))
    for times in ([20], [0, 1e-6, 20, 1e9]):
        found = solved(model, "cumulative_cost", times)
        assert_allclose(found["cumulative_cost"][times.index(20)], expected, rtol=1e-6)
    assert_allclose(found["cumulative_cost"][-1], 1e9 * (2 / 3 + 100 / 36), rtol=1e-6)
    assert (found["about"]["cumulative_cost"]["accuracy"], found["cumulative_cost"][0]) == ("numerical", 0)


@pytest.mark.parametrize("life", [constant(1000), law("normal", mean=1000, sd=1)])
def test_downtime_counts_every_narrow_peak(life):
    model = series(block("A", life, rate(100)), downtime_cost=1)
    assert_allclose(solved(model, "cumulative_cost", [1500, 6500])["cumulative_cost"], [0.01, 0.06], rtol=1e-4)


def test_downtime_without_repair_keeps_its_digits():
    model = parallel(block("A", rate(1)), block("B", rate(1)), downtime_cost=1)
    found = solved(model, "cumulative_cost", [1e-12, 100])
    assert_allclose(found["cumulative_cost"], [1e-36 / 3, 98.5], rtol=1e-9)


def test_shared_crews_go_to_the_chain_or_are_refused():
    pair = [block(name, rate(1), rate(2)) for name in "AB"]
    for crews, down in [(1, 0.2), (2, 1 / 9)]:
        found = solved(parallel(*pair, crews=crews), "steady_unavailability unavailability", [50])
        assert_allclose([found["steady_unavailability"], found["unavailability"][0]], down)
    inner = parallel(block("A", WEIBULL, rate(2)), name="Inner")
    uses = parallel(*({"id": name, "type": "subdiagram", "model": "Inner"} for name in "PQ"), crews=1)
    for measure in ("availability", "failure_frequency", "cumulative_cost", "mttf_with_repair"):
        with pytest.raises(RelDeskError, match=r"crews.*simulation"):
            solved([uses, inner], measure)


def test_a_series_that_ages_only_while_up_takes_any_laws():
    inner = series(block("A", WEIBULL, constant(8), repair_cost=5), name="Inner")
    uses = [{"id": name, "type": "subdiagram", "model": "Inner"} for name in "PQ"]
    model = series(*uses, block("B", rate(0.01), rate(0.5)), ageing="while_system_up", crews=1)
    stops, down = 2 / MEAN + 0.01, 16 / MEAN + 0.02
    up = 1 / (1 + down)
    assert_allclose(long_run([model, inner]), [up, down * up, stops * up, 1 / stops, down / stops, 10 / MEAN * up])
    with pytest.raises(RelDeskError, match=r"ageing.*simulation"):
        solved([parallel(*uses, ageing="while_system_up"), inner], "steady_availability")


def test_a_feature_of_the_simulation_is_never_ignored():
    model = series(block("A", rate(1), rate(2), proof_test={"period": 5}))
    for measure in ("availability", "mean_up_time", "cumulative_cost", "reliability_with_repair"):
        with pytest.raises(RelDeskError, match="proof_test"):
            solved(model, measure)
    assert_allclose(solved(model, "mttf")["mttf"], 1)


def test_without_repair_the_measures_with_repair_are_the_same():
    found = solved(series(block("A", WEIBULL), crews=1), "availability reliability_with_repair mttf_with_repair", [100])
    assert_allclose([*found["availability"], *found["reliability_with_repair"]], 1 / math.e)
    assert_allclose(found["mttf_with_repair"], MEAN)


def test_repair_comes_too_late_for_a_series_of_any_laws():
    inner = series(block("A", WEIBULL, constant(8)), name="Inner")
    uses = series(*({"id": name, "type": "subdiagram", "model": "Inner"} for name in "PQ"), crews=1)
    found = solved([uses, inner], "reliability_with_repair mttf_with_repair", [100])
    assert_allclose([*found["reliability_with_repair"], found["mttf_with_repair"]], [math.exp(-2), MEAN / math.sqrt(2)])
    with pytest.raises(RelDeskError, match="preventive"):
        solved(series(block("A", WEIBULL, rate(1), preventive={"age": 50})), "mttf_with_repair")


@pytest.mark.parametrize(("count", "expected"), [(80, 1 / 24), (92, math.nan), (100, math.nan)])
def test_a_mean_down_time_is_right_or_undefined_as_the_unavailability_underflows(count, expected):
    model = parallel(*(block(f"B{at}", rate(1e-4), rate(0.3)) for at in range(count)))
    assert_allclose(solved(model, "mean_down_time")["mean_down_time"], expected, rtol=1e-12)


def test_a_cost_past_the_largest_number_is_infinite():
    model = series(block("A", rate(1), rate(1)), downtime_cost=1e308)
    assert solved(model, "cumulative_cost", [0, 100])["cumulative_cost"].tolist() == [0, math.inf]


def test_blocks_held_failed():
    causes = [{"id": "Flood", "members": ["A", "B"], "beta": 0.25}]
    model = parallel(*(block(name, rate(1), rate(2)) for name in "AB"), common_causes=causes, crews=2)
    query = Query(project_of(model), "S", times=(1, 60))
    answers = what_if(Context(), query, ["A"]).answers
    assert_allclose(answers["reliability"].value, np.exp([-1, -60]))
    assert_allclose(answers["availability"].value[1], 2 / 2.75 * 2 / 2.25)
    assert what_if(Context(), query, ["Flood"]).answers["unavailability"].value.tolist() == [1, 1]
    with pytest.raises(RelDeskError, match="no block"):
        what_if(Context(), query, ["C"])


def test_a_life_at_the_end_of_double_precision_is_refused_in_words():
    model = parallel(block("A", rate(1e-308)), block("B", rate(1e-308)))
    assert solved(model, "reliability")["reliability"][0] == 1
    with pytest.raises(RelDeskError, match="past 1e305"):
        solved(model, "b10_life")
