import math
import threading
import tracemalloc

import numpy as np
import pytest

from reldesk.analysis.context import Context
from reldesk.analysis.executors import LocalExecutor
from reldesk.analysis.query import Query
from reldesk.analysis.solve import solve
from reldesk.formats.results_json import results_json
from reldesk.model.base import Sweep
from reldesk.model.errors import RelDeskError
from reldesk.model.laws import Exponential, Uniform
from reldesk.model.rbd import Block, ImperfectRepair, Preventive, ProofTest, SparePool, Standby, StandbyUnit, Subdiagram
from tests.support.drawing import drawn
from tests.support.simulation import assert_agrees, fixed, rate, simulated, study_of, unit

PAIR = drawn("start A,B end", unit("A", 1, 3, repair_cost=2), unit("B", 1, 3), crews=1)


def test_a_seed_gives_the_same_result_on_any_number_of_cores():
    def text(threads, seed):
        return results_json(simulated(PAIR, 20, 3001, seed=seed, context=Context(executor=LocalExecutor(threads))))

    assert text(1, 5) == text(2, 5) == text(7, 5) != text(1, 6)


def test_the_intervals_cover_the_truth_95_times_in_100():
    diagram = drawn("start A end", unit("A", 1, 5, repair_cost=3), downtime_cost=10)
    down = (1 - (1 - math.exp(-6)) / 6) / 6
    truths = {
        "mean_unavailability": down,
        "failures": 1 - down,
        "mission_reliability": 1 / math.e,
        "cost": 3 + 7 * down,
    }
    options = {"measures": tuple(truths), "times": (1,), "context": Context(executor=LocalExecutor(1))}
    results = [simulated(diagram, 1, 250, seed=seed, **options) for seed in range(300)]
    for name, truth in truths.items():
        assert 0.92 <= np.mean([one[name]["low"] <= truth <= one[name]["high"] for one in results]) <= 0.985


def test_with_no_failure_seen_there_is_an_upper_bound():
    result = simulated(drawn("start A end", unit("A", 1e-12, 1, repair_cost=50), downtime_cost=2), 10, 1000)
    unseen = 1 - 0.025**0.001
    assert result["mean_unavailability"] == result["failures"] == {"mean": 0, "low": 0, "high": pytest.approx(unseen)}
    for name in ("mean_availability", "mission_reliability"):
        assert result[name] == {"mean": 1, "low": pytest.approx(1 - unseen), "high": 1}
    assert result["cost"]["high"] == pytest.approx(unseen * (50 + 20))


def test_one_history_gives_no_false_interval():
    result = simulated(PAIR, 20, 1)
    assert (result["failures"]["low"], result["failures"]["high"]) == (0, math.inf)


def test_a_run_stops_at_its_target_precision():
    result = simulated(PAIR, 20, 10**9, precision=0.01)
    found = result["mean_unavailability"]
    assert 0.005 < (found["high"] - found["low"]) / 2 / found["mean"] <= 0.01
    again = simulated(PAIR, 20, 10**9, precision=0.01, context=Context(executor=LocalExecutor(5)))
    assert (again["histories"], again["mean_unavailability"]) == (result["histories"], found)


def test_a_target_that_is_missed_draws_a_warning():
    solution = solve(Context(), Query(study_of(PAIR, 20, 100, precision=1e-4), "Run"))
    assert "precision was not reached in 100 histories" in solution.warnings[0]


def test_partial_results_come_before_the_end():
    published = []
    simulated(PAIR, 20, 1600, context=Context(publish=published.append))
    assert published[0].answers["histories"].value < 1600
    assert len(published[0].answers["availability"].about.interval[0]) == len(published[0].times)


def test_a_cancel_reaches_into_one_endless_history():
    def cancel_once_started(share):
        if share > 0:
            raise InterruptedError

    before = set(threading.enumerate())
    with pytest.raises(InterruptedError):
        simulated(PAIR, 1e12, 2, context=Context(progress=cancel_once_started))
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()


def test_memory_does_not_grow_with_the_histories():
    def peak(histories):
        tracemalloc.start()
        simulated(PAIR, 0.01, histories, times=(0.01,), context=Context(executor=LocalExecutor(1)))
        return (tracemalloc.get_traced_memory()[1], tracemalloc.stop())[0]

    simulated(PAIR, 1, 1)
    assert peak(1_000_000) < peak(2000) + 500_000


def test_curves_have_no_value_past_the_horizon():
    solution = solve(Context(), Query(study_of(PAIR, 5, 100, times=(6, 0), mission_time=5), "Run"))
    assert np.array_equal(solution.answers["availability"].value, [np.nan, 1], equal_nan=True)
    assert (
        solution.answers["reliability_with_repair"].at_mission == solution.answers["mission_reliability"].value["mean"]
    )
    assert "past the horizon" in solution.warnings[0]


def test_the_plotted_times_change_no_result():
    assert simulated(PAIR, 20, 500)["cost"] == simulated(PAIR, 20, 500, times=(3,))["cost"]


def test_a_sweep_runs_the_study_at_each_value():
    diagram = drawn("start A end", Block(id="A", life=Exponential(rate="x")))
    swept = simulated(diagram, 1, 20_000, parameters={"x": 1}, sweep=Sweep(parameter="x", values=(0.5, 1)))["sweep"]
    for value, found in zip(swept["values"], swept["mission_reliability"], strict=True):
        assert_agrees(found, math.exp(-value))


def test_the_timeline_names_each_stage():
    hidden = Block(id="A", life=fixed(3), repair=fixed(2), spare="S", proof_test=ProofTest(period=4))
    planned = Block(id="B", life=rate(0), preventive=Preventive(period=4.5, duration=fixed(1.5)))
    diagram = drawn("start A B end", hidden, planned, crews=1, spares=(SparePool(id="S", stock=0, lead_time=fixed(1)),))
    stages = [(3, "down"), (4, "waiting for a spare"), (5, "waiting for a crew"), (6, "under repair"), (8, "up")]
    assert simulated(diagram, 8.5, 1, measures=("timeline",))["timeline"] == {
        "end": 8.5,
        "system": [(0, "up"), (3, "down"), (8, "up")],
        "blocks": {"A": [(0, "up"), *stages], "B": [(0, "up"), (4.5, "in maintenance"), (6, "up")]},
    }


def test_a_long_timeline_is_cut_off_and_says_so():
    result = simulated(PAIR, 1e9, 1, measures=("timeline",))
    assert result["about"]["timeline"]["cut_off"]
    assert result["timeline"]["end"] < 1e5


SHRINKING = Block(id="A", life=Uniform(low=0, high=1), repair=fixed(0), imperfect_repair=ImperfectRepair(age_kept=1))


@pytest.mark.parametrize(
    ("node", "words"),
    [
        (Block(id="A", life=fixed(0), repair=fixed(0)), '"A" has zero life and zero repair'),
        (Standby(id="A", units=(StandbyUnit(life=rate(1), repair=fixed(0), dormant_life=fixed(0), count=2),)), "zero"),
        (Block(id="A", life=fixed(1e-300), repair=fixed(0)), "too short beside the horizon"),
        (unit("A", 1, 1e20), 'repair of "A"'),
        (Block(id="A", life=rate(1), preventive=Preventive(age=1e-30)), "preventive age"),
        (SHRINKING, "time cannot advance past 1"),
    ],
)
def test_a_model_that_cannot_advance_time_is_refused(node, words):
    with pytest.raises(RelDeskError, match=words):
        simulated(drawn("start A end", node), 10, 1)


def test_a_diagram_that_multiplies_beyond_the_limit_is_refused():
    models = [drawn("start A end", name="0")]
    for level in range(1, 40):
        models.append(drawn("start X,Y end", *(Subdiagram(id=n, model=str(level - 1)) for n in "XY"), name=str(level)))
    with pytest.raises(RelDeskError, match="more than 300,000"):
        simulated(models[-1], 1, 1, *models[:-1])


def test_the_chosen_times_do_not_keep_in_step_with_tests():
    block = Block(id="A", life=rate(0.02), repair=fixed(0), proof_test=ProofTest(period=10))
    result = simulated(drawn("start A end", block), 2000, 300)
    assert result["unavailability"].mean() == pytest.approx(result["mean_unavailability"]["mean"], rel=0.02)


def test_a_cost_whose_square_would_overflow_is_refused():
    with pytest.raises(RelDeskError, match="larger unit of money"):
        simulated(drawn("start A end", unit("A", 1, 1, repair_cost=1e160)), 10, 10)
