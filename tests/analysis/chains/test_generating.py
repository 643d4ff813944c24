import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import reldesk
from reldesk.analysis.chains.counting import least_states, least_up_states
from reldesk.analysis.chains.generating import diagram_chain, group_chain, rules_of
from reldesk.analysis.job import NotSolvableError
from reldesk.analysis.rbd.flattening import flatten
from reldesk.engine.errors import TooLargeError
from reldesk.engine.markov import FirstPassage, Transient, long_run
from reldesk.model.laws import Constant, Erlang, Hyperexponential, Probability, Weibull
from reldesk.model.project import Project
from reldesk.model.rbd import (
    Block,
    CommonCause,
    Consecutive,
    Junction,
    KOutOfN,
    Link,
    Mirror,
    Preventive,
    Standby,
    StandbyUnit,
    Subdiagram,
    Unit,
)
from reldesk.model.values import replace
from tests.support.chains import diagram_of, state_diagram_of
from tests.support.simulation import assert_agrees, rate, simulated, unit

TIMES = np.array([0.5, 30.0])
WEAR = Erlang(phases=2, rate=0.2)
MIXED = Hyperexponential(weights=(0.3, 0.7), rates=(0.2, 3.0))
CHAIN = state_diagram_of(
    {"new": True, "worn": True, "failed": False},
    [("new", "worn", 0.1), ("worn", "new", 0.3, 2), ("worn", "failed", 0.2), ("failed", "new", 0.5, 30)],
)
INNER = diagram_of([unit("P", 0.1, 0.8), unit("Q", 0.1, 0.8)], "P", "Q", name="Inner")
MODELS = {"Chain": CHAIN, "Inner": INNER}


def random_diagram(seed, **fields):
    """Many blocks are alike, so that lumping has chances to go wrong."""
    random = np.random.default_rng(seed)
    others = [
        lambda name: Block(id=name, life=WEAR, repair=MIXED, repair_cost=3),
        lambda name: Block(id=name, life=Probability(works=0.9)),
        lambda name: Block(id=name, life=rate(0.01), repair_cost=7),
        lambda name: Subdiagram(id=name, model="Chain"),
        lambda name: Subdiagram(id=name, model="Inner"),
        lambda name: KOutOfN(id=name, k=2, units=(Unit(life=rate(0.1), repair=rate(0.8), count=2),)),
        lambda name: Mirror(id=name, of="A"),
        lambda name: Junction(id=name),
    ]
    nodes = [*(unit(name, 0.1, 0.8, repair_cost=5) for name in "ABC"), others[seed % len(others)]("D")]
    routes = [" ".join(random.permutation(list("ABCD"))[: random.integers(1, 5)]) for _ in range(random.integers(1, 4))]
    causes = (CommonCause(id="Cause", members=("A", "B"), beta=0.2),) * (seed % 3 == 0)
    return diagram_of(nodes, *routes, common_causes=causes, downtime_cost=11, **fields)


def answers(chain):
    run, transient = long_run(chain), Transient(chain)
    return {
        "unavailability": transient.availability(TIMES).fails,
        "cumulative_cost": transient.cumulative_cost(TIMES),
        "steady_unavailability": run.unavailability,
        "failure_frequency": run.failure_frequency,
        "steady_cost_rate": run.cost_rate,
    }


@pytest.mark.filterwarnings("ignore::reldesk.api.ModelWarning")
@pytest.mark.parametrize("seed", range(16))
def test_independent_blocks_agree_with_the_block_diagram_solver(seed):
    diagram = random_diagram(seed)
    found = answers(diagram_chain(diagram, MODELS))
    expected = reldesk.solve(Project(models=(diagram, CHAIN, INNER)), diagram.name, measures=found, times=TIMES)
    for name, value in found.items():
        assert "diagram's Markov chain" not in expected["about"][name]["method"]
        assert_allclose(value, expected[name], rtol=1e-6, err_msg=name)


@pytest.mark.parametrize("seed", range(16))
def test_lumping_and_stopping_change_nothing(seed):
    diagram = random_diagram(seed, crews=2, ageing=("always", "while_system_up")[seed % 5 == 0])
    lumped, whole = (diagram_chain(diagram, MODELS, lumped=lumped) for lumped in (True, False))
    for found, expected in zip(answers(lumped).values(), answers(whole).values(), strict=True):
        assert_allclose(found, expected, rtol=1e-8)
    stopped = diagram_chain(diagram, MODELS, to_first_failure=True)
    assert FirstPassage(stopped).mean() == pytest.approx(FirstPassage(whole).mean(), rel=1e-12)
    rules = rules_of(diagram, flatten(diagram, MODELS), True)
    *_, starts = rules.starts()
    assert max(least_up_states(rules, start, math.inf) for start in starts) <= lumped.up.sum()
    assert diagram.ageing != "always" or least_states(rules) <= lumped.size


def test_blocks_on_either_side_of_the_end_are_not_alike():
    diagram = diagram_of([unit("A", 0.1, 0.9), unit("B", 0.1, 0.9)], "A")
    chain = diagram_chain(replace(diagram, links=(*diagram.links, Link("end", "B"))), {})
    assert long_run(chain).availability == pytest.approx(0.9)


SPARES = (
    StandbyUnit(life=WEAR, repair=rate(0.3), dormant_life=Erlang(phases=2, rate=0.1)),
    StandbyUnit(life=rate(0.15), repair=MIXED, count=2),
    StandbyUnit(life=rate(0.05), dormant_life=rate(0.02)),
)
COUPLED = {
    "standby": Standby(id="G", k=2, units=SPARES, switch=0.7),
    "loaded line": Consecutive(id="G", n=4, k=2, life=rate(0.1), repair=rate(0.6), load="1 + 2*j"),
    "loaded ring": Consecutive(id="G", n=4, k=3, life=rate(0.1), repair=rate(0.6), load="1 + j", circular=True),
    "state diagram": Subdiagram(id="G", model="Chain"),
}


@pytest.mark.parametrize(("crews", "ageing"), [(1, "always"), (2, "while_system_up")])
@pytest.mark.parametrize("kind", COUPLED)
def test_coupled_units_agree_with_the_simulation(kind, crews, ageing):
    nodes = [COUPLED[kind], unit("B", 0.05, 0.4, repair_cost=20)]
    diagram = diagram_of(nodes, "G B", crews=crews, ageing=ageing, downtime_cost=3)
    chain, result = diagram_chain(diagram, MODELS), simulated(diagram, 60, 4000, CHAIN)
    transient, horizon = Transient(chain), np.array([60.0])
    assert_agrees(result["mean_unavailability"], transient.accumulated(horizon, 1.0 * ~chain.up)[0] / 60)
    assert_agrees(result["failures"], transient.accumulated(horizon, chain.failure_rates)[0])
    assert_agrees(result["cost"], transient.cumulative_cost(horizon)[0])


def test_three_two_phase_units_make_the_kronecker_sum():
    chain = group_chain(KOutOfN(id="G", k=2, units=(Unit(life=WEAR, count=3),)), lumped=False)
    works = np.exp(-0.2 * TIMES) * (1 + 0.2 * TIMES)
    assert chain.size == 27
    assert_allclose(FirstPassage(chain).tails(TIMES).works, 3 * works**2 - 2 * works**3, rtol=1e-10)


@pytest.mark.parametrize("layout", ["group", "parallel", "series"])
def test_forty_like_units_with_three_crews_are_the_machine_repair_model(layout):
    names = [f"U{number}" for number in range(40)]
    blocks = [unit(name, 0.01, 0.5) for name in names]
    group = KOutOfN(id="G", k=35, units=(Unit(life=rate(0.01), repair=rate(0.5), count=40),))
    diagram, spare = {
        "group": (diagram_of([group], "G", crews=3), 5),
        "parallel": (diagram_of(blocks, *names, crews=3), 39),
        "series": (diagram_of(blocks, " ".join(names), crews=3), 0),
    }[layout]
    weights = np.cumprod([1, *((40 - failed) * 0.01 / (0.5 * min(failed + 1, 3)) for failed in range(40))])
    chain = diagram_chain(diagram, {})
    assert chain.size == 41
    assert_allclose(long_run(chain).unavailability, weights[spare + 1 :].sum() / weights.sum(), rtol=1e-12)


def test_the_states_are_counted_before_any_is_made():
    blocks = [unit(f"U{number}", 0.01 * number, 1) for number in range(1, 11)]
    diagram = diagram_of(blocks, " ".join(block.id for block in blocks), crews=1)
    queues = sum(math.perm(10, failed) for failed in range(11))
    with pytest.raises(TooLargeError, match=rf"200,000 states.*at least {queues:,}.*simulation"):
        diagram_chain(diagram, {}, pytest.fail)
    assert FirstPassage(diagram_chain(diagram, {}, to_first_failure=True)).mean() == pytest.approx(1 / 0.55)
    stopping = diagram_chain(replace(diagram, ageing="while_system_up"), {})
    assert long_run(stopping).availability == pytest.approx(1 / 1.55)


def test_too_many_up_states_are_refused_without_making_them():
    blocks = [unit(f"U{number}", 0.01 * number, 1) for number in range(1, 41)]
    with pytest.raises(TooLargeError, match=f"at least {2**18:,}"):
        diagram_chain(diagram_of(blocks, *(block.id for block in blocks)), {}, to_first_failure=True)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"life": Weibull(shape=2, scale=10)}, 'life of "Pump" is weibull'),
        ({"repair": Constant(time=2)}, 'repair of "Pump" is constant'),
        ({"preventive": Preventive(age=5)}, 'preventive replacement of "Pump"'),
        ({"priority": 2}, "priorit"),
    ],
)
def test_what_a_chain_cannot_honour_is_refused_by_name(fields, words):
    diagram = diagram_of([unit("A", 1, 1), replace(unit("Pump", 1, 1), **fields)], "A", "Pump", crews=1)
    with pytest.raises(NotSolvableError, match=f"{words}.*simulation"):
        diagram_chain(diagram, {})
