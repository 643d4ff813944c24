import math
import random
from bisect import bisect_right

import pytest

from reldesk.model.laws import Probability, Weibull
from reldesk.model.markov import MarkovModel, State, Transition
from reldesk.model.rbd import (
    Block,
    CommonCause,
    Consecutive,
    Diagram,
    Junction,
    Link,
    Mirror,
    SparePool,
    Standby,
    StandbyUnit,
    Subdiagram,
)
from tests.support.drawing import drawn, works
from tests.support.simulation import Chain, assert_agrees, assert_follows, fixed, rate, simulated, unit


def tangle(rng):
    """Any links at all among blocks, votes and mirrors, with a route through them."""
    names = [f"N{at}" for at in range(rng.randint(2, 11))]
    line = ["start", *names, "end"]
    pairs = {(line[rng.randint(max(0, at - 3), at - 1)], line[at]) for at in range(1, len(line))}
    pairs |= {tuple(rng.sample(line, 2)) for _ in range(rng.randint(0, len(line)))} - {("start", "end")}
    links = tuple(Link(a, b, rng.random() < 0.3) for a, b in sorted(pairs))
    nodes = [unit("N0", 1, 2)]
    for name in names[1:]:
        vote = Junction(id=name, k=rng.randint(1, sum(b == name for _, b in pairs)))
        nodes.append(rng.choice([unit(name, 1, 2)] * 4 + [vote, vote, Mirror(id=name, of="N0")]))
    return Diagram(name="System", nodes=tuple(nodes), links=links)


def grid(size):
    rows = ["=".join(f"{row}.{column}" for column in range(size)) for row in range(size)]
    columns = ["=".join(f"{row}.{column}" for row in range(size)) for column in range(size)]
    blocks = [unit(f"{row}.{column}", 1, 2) for row in range(size) for column in range(size)]
    ends = [f"start {row}.0; {row}.{size - 1} end" for row in range(size)]
    return drawn(";".join(rows + columns + ends), *blocks)


def test_the_system_follows_its_blocks_through_loops_votes_and_mirrors():
    rng, checked = random.Random(1), 0
    for diagram in [grid(4), *(tangle(rng) for _ in range(150))]:
        if not works(diagram, {node.id for node in diagram.nodes}):
            continue
        timeline = simulated(diagram, 8, 1, measures=("timeline",))["timeline"]

        def is_up(spells, time):
            return spells[bisect_right(spells, time, key=lambda spell: spell[0]) - 1][1] == "up"

        for time in {time for spells in timeline["blocks"].values() for time, _ in spells}:
            working = {name for name, spells in timeline["blocks"].items() if is_up(spells, time)}
            assert is_up(timeline["system"], time) == works(diagram, working), diagram
        checked += 1
    assert checked > 100


def test_votes_that_wait_for_each_other_are_never_reached():
    diagram = drawn(
        "start A end; start U,V; U=V; U B end", Junction(id="U", k=2), Junction(id="V", k=2), unit("A", 1, 1)
    )
    assert_agrees(simulated(diagram, 1000, 50)["mean_unavailability"], 0.5)


def test_a_diagram_without_hardware_never_fails():
    assert simulated(drawn("start end"), 10, 100)["mean_availability"]["mean"] == 1


def test_each_use_of_a_subdiagram_is_its_own_hardware_and_a_mirror_is_not():
    train = drawn("start A B end", unit("A", 1, 3), unit("B", 1, 4), name="Train")
    uses = [Subdiagram(id=name, model="Train") for name in "XY"]
    result = simulated(drawn("start X,Y,M end", *uses, Mirror(id="M", of="X")), 1000, 50, train)
    assert_agrees(result["mean_unavailability"], 0.4**2)
    assert list(result["blocks"]) == ["X/A", "X/B", "Y/A", "Y/B"]


def test_all_uses_of_a_subdiagram_draw_on_one_pool():
    block = Block(id="A", life=fixed(1), repair=fixed(0), spare="S")
    inner = drawn("start A end", block, name="Inner", spares=(SparePool(id="S", stock=3),))
    uses = [Subdiagram(id=name, model="Inner") for name in "XY"]
    for own, name, used in (((), "Inner/S", 3), ((SparePool(id="S", stock=7),), "S", 7)):
        pools = simulated(drawn("start X,Y end", *uses, spares=own), 10, 2, inner)["spare_use"]
        assert {pool: use["used"]["mean"] for pool, use in pools.items()} == {name: used}


def test_a_common_cause_is_one_more_block_in_series():
    cause = CommonCause(id="C", members=("A", "B"), beta=0.25)
    diagram = drawn("start A,B end", unit("A", 1, 3), unit("B", 1, 3), common_causes=(cause,))
    assert_agrees(simulated(diagram, 1000, 100)["mean_unavailability"], 1 - (1 - 0.2**2) * 3 / 3.25)


def test_a_block_of_fixed_probability_is_drawn_once():
    diagram = drawn("start P A end", Block(id="P", life=Probability(works=0.8), repair=rate(1)), unit("A", 1, 3))
    result = simulated(diagram, 1, 20_000)
    assert_agrees(result["mean_availability"], 0.8 * (0.75 + (1 - math.exp(-4)) / 16))
    assert_agrees(result["mission_reliability"], 0.8 / math.e)


@pytest.mark.parametrize(("k", "switch", "dormant"), [(1, 1, 0), (1, 0.7, 0.4), (2, 0.8, 0.3)])
def test_a_standby_group_of_unlike_units(k, switch, dormant):
    fails, repairs = (1.0, 2.0, 0.6), (1.0, 1.5, 0.8)

    def moves(state):
        running, line, stuck = state
        for at in running:
            left = running - {at}
            if line and not stuck:
                yield fails[at] * switch, (left | {line[0]}, line[1:], False)
                yield fails[at] * (1 - switch), (left, line, True)
            else:
                yield fails[at], (left, line, stuck)
        for at in line:
            yield dormant, (running, tuple(one for one in line if one != at), stuck)
        for at in {0, 1, 2} - running - set(line):
            whole, empty = (*line, at), k - len(running)
            yield repairs[at], (running | set(whole[:empty]), whole[empty:], False)

    waiting = rate(dormant) if dormant else None
    units = [
        StandbyUnit(life=rate(a), repair=rate(b), dormant_life=waiting) for a, b in zip(fails, repairs, strict=True)
    ]
    result = simulated(drawn("start G end", Standby(id="G", k=k, units=tuple(units), switch=switch)), 30, 3000)
    chain = Chain((frozenset(range(k)), tuple(range(k, 3)), False), moves)
    assert_follows(result, chain, lambda state: len(state[0]) < k, 30)


def test_a_duty_and_standby_pair_with_weibull_lives_and_one_crew():
    # A cycle starts when one unit starts and the other's repair does, and lasts the longer of the two.
    up = math.sqrt(math.pi) / 2
    down = 0.8 - up * math.erf(0.8)
    pair = Standby(id="G", units=(StandbyUnit(life=Weibull(shape=2, scale=1), repair=fixed(0.8), count=2),))
    result = simulated(drawn("start G end", pair, crews=1), 5000, 30)
    assert_agrees(result["mean_unavailability"], down / (up + down))


@pytest.mark.parametrize(("n", "k"), [(5, 2), (5, 3), (3, 3), (3, 1)])
@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize("load", [None, "0.5 + j*j"])
def test_a_consecutive_group(n, k, circular, load):
    def failed_from(failed, at):
        places = [(at + step) % n if circular else at + step for step in range(n)]
        return next((step for step, place in enumerate(places) if place not in failed), n)

    def moves(failed):
        for at in range(n):
            factor = 1 if load is None else 0.5 + failed_from(failed, at + 1) ** 2
            yield (1.5, failed - {at}) if at in failed else (factor, failed | {at})

    group = Consecutive(id="G", n=n, k=k, life=rate(1), repair=rate(1.5), circular=circular, load=load)
    result, chain = simulated(drawn("start G end", group), 30, 1500), Chain(frozenset(), moves)
    assert_follows(result, chain, lambda failed: any(failed_from(failed, at) >= k for at in range(n)), 30)


def state_diagram(states, *transitions):
    return MarkovModel(
        name="Inner",
        states=states,
        transitions=tuple(Transition(source=a, target=b, rate=speed, cost=cost) for a, b, speed, cost in transitions),
    )


def test_a_state_diagram_brings_its_own_repairs_and_costs():
    states = (
        State(id="good", up=True, initial=0.7, cost_rate=-1),
        State(id="worn", up=True, cost_rate=2),
        State(id="down", up=False, initial=0.3, cost_rate=9),
    )
    table = [("good", "worn", 1, 0), ("worn", "good", 0.5, 4), ("worn", "down", 2, 0), ("down", "good", 3, 0)]
    moves = {"first": [(7e8, "good"), (3e8, "down")]}
    for source, target, speed, _ in table:
        moves.setdefault(source, []).append((speed, target))
    chain, inner = Chain("first", moves.get), state_diagram(states, *table)
    result = simulated(drawn("start X end", Subdiagram(id="X", model="Inner"), crews=1), 2, 30_000, inner)
    assert_follows(result, chain, lambda state: state == "down", 2)
    cost = 2 * chain.mean({"first": 0, "good": -1, "worn": 2 + 0.5 * 4, "down": 9}.get, 2)
    assert_agrees(result["cost"], cost)
    assert_agrees(result["blocks"]["X"]["cost"], cost)
    assert result["cumulative_cost"][-1] == pytest.approx(result["cost"]["mean"])


def test_a_state_diagram_does_not_age_while_the_system_is_down():
    states = (State(id="up", up=True, initial=1), State(id="down", up=False))
    inner = state_diagram(states, ("up", "down", 1, 0), ("down", "up", 2, 0))
    uses = [Subdiagram(id=name, model="Inner") for name in "XY"]
    result = simulated(drawn("start X Y end", *uses, ageing="while_system_up"), 1000, 50, inner)
    assert_agrees(result["mean_unavailability"], 0.5)
