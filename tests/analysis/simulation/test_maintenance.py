import math

import numpy as np
import pytest
from scipy.integrate import quad

from reldesk.model.laws import Lognormal, Weibull
from reldesk.model.rbd import Block, CommonCause, ImperfectRepair, KOutOfN, Preventive, ProofTest, SparePool, Unit
from tests.support.drawing import drawn
from tests.support.simulation import Chain, assert_agrees, assert_follows, fixed, rate, simulated, unit

WEAR = Weibull(shape=2.5, scale=10)


def test_one_unit_from_new():
    diagram = drawn("start A end", unit("A", 0.01, 0.05, repair_cost=70), downtime_cost=10)
    result = simulated(diagram, 100, 50_000, times=(100, 0, 30))
    times = np.array([100, 0, 30])
    downtime = (times + np.expm1(-0.06 * times) / 0.06) / 6
    cost = 10 * downtime + 0.7 * (times - downtime)
    assert_agrees(result["mean_availability"], 1 - downtime[0] / 100)
    assert_agrees(result["failures"], 0.01 * (100 - downtime[0]))
    assert_agrees(result["mission_reliability"], math.exp(-1))
    assert_agrees(result["cost"], cost[0])
    assert_agrees(result["blocks"]["A"]["downtime"], downtime[0])
    assert_agrees(result["blocks"]["A"]["cost"], 0.7 * (100 - downtime[0]))
    for name, truth in {"unavailability": -np.expm1(-0.06 * times) / 6, "cumulative_cost": cost}.items():
        band = result["about"][name]["interval"]
        assert np.all(np.abs(result[name] - truth) <= band["high"] - band["low"])
        assert np.all(band["high"] - band["low"] <= 0.06 * truth + 1e-4)


@pytest.mark.parametrize("priorities", [(0, 0, 0), (0, 0, 1), (2, -1, 0)])
def test_one_crew_serves_by_priority_and_then_in_order(priorities):
    fails, repairs = (0.5, 0.6, 0.2), (1.0, 0.7, 3.0)

    def moves(line):
        for at in set(range(3)) - set(line):
            whole = (*line, at)
            yield fails[at], (whole[0], *sorted(whole[1:], key=lambda one: -priorities[one]))
        if line:
            yield repairs[line[0]], line[1:]

    blocks = [unit(name, fails[at], repairs[at], priority=priorities[at]) for at, name in enumerate("ABC")]
    result, chain = simulated(drawn("start A,B C end", *blocks, crews=1), 50, 3000), Chain((), moves)
    assert_follows(result, chain, lambda line: 2 in line or {0, 1} <= set(line), 50)
    assert_agrees(result["blocks"]["C"]["downtime"], 50 * chain.mean(lambda line: 2 in line, 50))
    assert_agrees(result["blocks"]["C"]["system_failures"], 10 * chain.mean(lambda x: 2 not in x and len(x) < 2, 50))
    assert_agrees(result["crew_use"]["utilisation"], chain.mean(bool, 50))
    assert_agrees(result["crew_use"]["waiting_time"], 50 * chain.mean(lambda line: len(line[1:]), 50))
    arrivals = chain.mean(lambda line: bool(line) * sum(fails[at] for at in range(3) if at not in line), 50)
    assert_agrees(result["crew_use"]["jobs_delayed"], 50 * arrivals)


def test_lives_stop_while_the_system_is_down():
    blocks = [Block(id=name, life=WEAR, repair=Lognormal(mu=1, sigma=0.5)) for name in "AB"]
    ratio = 2 * math.exp(1.125) / (10 * math.gamma(1.4))
    result = simulated(drawn("start A B end", *blocks, ageing="while_system_up"), 20_000, 20)
    assert_agrees(result["mean_unavailability"], ratio / (1 + ratio), 0.01)


def test_a_pool_of_spares_is_restocked_after_its_lead_time():
    def moves(state):
        ordered, repairing = state
        waiting = max(0, ordered - 2)
        yield 0.4 * (3 - waiting - repairing), (min(5, ordered + 1), min(3, repairing + (ordered < 2)))
        yield 0.5 * ordered, (max(0, ordered - 1), min(3, repairing + (waiting > 0)))
        yield 2.0 * repairing, (ordered, max(0, repairing - 1))

    def down(state):
        return max(0, state[0] - 2) + state[1]

    group = KOutOfN(id="G", k=2, units=(Unit(life=rate(0.4), repair=rate(2), count=3),), spare="S")
    pool = SparePool(id="S", stock=2, lead_time=rate(0.5), cost=5)
    result = simulated(drawn("start G end", group, spares=(pool,)), 50, 3000)
    chain = Chain((0, 0), lambda state: (move for move in moves(state) if move[0] > 0))
    assert_follows(result, chain, lambda state: down(state) > 1, 50)
    use = result["spare_use"]["S"]
    assert_agrees(use["stock_outs"], 20 * chain.mean(lambda state: (3 - down(state)) * (state[0] >= 2), 50))
    assert_agrees(use["waiting_time"], 50 * chain.mean(lambda state: max(0, state[0] - 2), 50))
    assert result["cost"]["mean"] == pytest.approx(5 * use["used"]["mean"])


def test_a_pool_without_a_lead_time_runs_out_for_good():
    block = Block(id="A", life=rate(1), repair=fixed(0), spare="S")
    result = simulated(drawn("start A end", block, spares=(SparePool(id="S", stock=2),)), 3, 20_000)
    assert_agrees(result["spare_use"]["S"]["stock_outs"], 1 - math.exp(-3) * (1 + 3 + 4.5))


def test_a_higher_priority_gets_the_next_spare():
    blocks = [
        Block(id=name, life=fixed(life), repair=fixed(0), spare="S", priority=priority)
        for name, life, priority in (("A", 10, 0), ("B", 11, 1))
    ]
    diagram = drawn("start A,B end", *blocks, spares=(SparePool(id="S", stock=0, lead_time=fixed(5)),))
    found = simulated(diagram, 20, 2)["blocks"]
    assert [found[name]["downtime"]["mean"] for name in "AB"] == pytest.approx([6, 4])


def test_replacement_by_age_matches_its_renewal_cycle():
    preventive = Preventive(age=6, cost=1, duration=fixed(0.5))
    block = Block(id="A", life=WEAR, repair=rate(0.5), repair_cost=9, preventive=preventive)
    survives, up = math.exp(-(0.6**2.5)), quad(lambda t: math.exp(-((t / 10) ** 2.5)), 0, 6)[0]
    down = 2 * (1 - survives) + 0.5 * survives
    cycles, result = 50_000 / (up + down), simulated(drawn("start A end", block), 50_000, 30)
    assert_agrees(result["mean_unavailability"], down / (up + down))
    assert_agrees(result["failures"], cycles * (1 - survives))
    assert_agrees(result["cost"], cycles * (9 - 8 * survives))


def test_replacement_by_calendar_with_minimal_repair_between():
    preventive, minimal = Preventive(period=8, cost=2), ImperfectRepair(age_kept=1)
    block = Block(id="A", life=WEAR, repair=fixed(0), repair_cost=5, preventive=preventive, imperfect_repair=minimal)
    result = simulated(drawn("start A end", block), 80, 5000)
    assert_agrees(result["cost"], 10 * (2 + 5 * 0.8**2.5), 0.01)
    assert_agrees(result["mission_reliability"], math.exp(-10 * 0.8**2.5), 0.7)


def test_a_block_runs_on_until_a_crew_is_free_to_replace_it():
    blocks = [Block(id=name, life=rate(0), preventive=Preventive(period=10, duration=fixed(2))) for name in "AB"]
    result = simulated(drawn("start A B end", *blocks, crews=1), 35, 2)
    assert result["mean_unavailability"]["mean"] == pytest.approx(12 / 35)
    assert result["blocks"]["B"]["downtime"]["mean"] == pytest.approx(6)
    assert (result["failures"]["mean"], result["mission_reliability"]["mean"]) == (0, 1)


def test_a_block_without_repair_stays_failed_whatever_was_planned():
    busy = Block(id="A", life=fixed(4), repair=fixed(4))
    due = Block(id="B", life=fixed(6), preventive=Preventive(age=5, cost=1))
    result = simulated(drawn("start A,B end", busy, due, crews=1), 20, 2)
    assert result["blocks"]["B"]["downtime"]["mean"] == pytest.approx(14)
    assert result["cost"]["mean"] == 0


@pytest.mark.parametrize("cost", [0, 3])
def test_a_hidden_failure_waits_for_its_test(cost):
    block = Block(id="A", life=rate(0.02), repair=fixed(0), proof_test=ProofTest(period=10, cost=cost))
    result = simulated(drawn("start A end", block), 200, 10_000)
    assert_agrees(result["mean_unavailability"], 1 - (1 - math.exp(-0.2)) / 0.2)
    assert result["cost"]["mean"] == pytest.approx(20 * cost)


def test_staggered_tests_and_a_hidden_common_cause():
    tests = {"A": ProofTest(period=10), "B": ProofTest(period=10, first=5)}
    blocks = [Block(id=name, life=rate(0.05), repair=fixed(0), proof_test=test) for name, test in tests.items()]
    diagram = drawn("start A,B end", *blocks, common_causes=(CommonCause(id="C", members=("A", "B"), beta=0.2),))

    def down(t):
        both = math.expm1(-0.04 * (t % 10)) * math.expm1(-0.04 * (t if t < 5 else (t - 5) % 10))
        return 1 - (1 - both) * math.exp(-0.01 * (t % 10))

    truth = sum(quad(down, start, start + 5)[0] for start in range(0, 100, 5)) / 100
    assert_agrees(simulated(diagram, 100, 20_000)["mean_unavailability"], truth)


@pytest.mark.parametrize("order", ["AB", "BA"])
def test_a_repair_that_ends_as_the_other_block_fails_leaves_no_outage(order):
    blocks = {"A": Block(id="A", life=fixed(8), repair=fixed(2)), "B": Block(id="B", life=fixed(10), repair=fixed(1))}
    assert simulated(drawn(f"start {','.join(order)} end", *blocks.values()), 12, 2)["failures"]["mean"] == 0


@pytest.mark.parametrize(
    "visits",
    [
        {"proof_test": ProofTest(period=0.1, cost=1)},
        {"preventive": Preventive(period=0.1, cost=1)},
        {"preventive": Preventive(age=0.1, cost=1)},
    ],
)
def test_rounding_loses_no_event_at_the_horizon_or_at_a_plotted_time(visits):
    diagram = drawn("start A end", Block(id="A", life=rate(0), repair=fixed(0), **visits))
    assert simulated(diagram, 0.3, 2)["cost"]["mean"] == 3
    assert simulated(diagram, 1, 2, times=(0.3, 0.6, 0.7))["cumulative_cost"].tolist() == [3, 6, 7]
