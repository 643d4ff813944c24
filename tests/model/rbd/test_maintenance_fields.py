import pytest

from reldesk.formats.project_file import decode_project, encode_project
from reldesk.model.laws import Exponential, Probability, Weibull
from reldesk.model.problems import check_model
from reldesk.model.project import Project
from reldesk.model.rbd import Block, ImperfectRepair, Preventive, ProofTest, SparePool, Subdiagram
from reldesk.model.rbd.simulation_only import simulation_only_features
from reldesk.model.studies.simulation import Simulation
from tests.support.drawing import drawn

POOLS = (SparePool(id="Seals", stock=2, lead_time=Exponential(mean=5), cost=3),)
FEATURES = {
    "repair priorities": {"priority": 2},
    "pools of spares": {"spare": "Seals"},
    "preventive replacement by calendar": {"preventive": Preventive(period=10)},
    "hidden failures": {"proof_test": ProofTest(period=10, first=5, cost=1)},
    "imperfect repair": {"imperfect_repair": ImperfectRepair(age_kept=0.5, rule="kijima_2")},
}


def with_block(spares=POOLS, **fields):
    fields = {"life": Weibull(shape=2, scale=1), "repair": Exponential(rate=1)} | fields
    return drawn("start A end", Block(id="A", **fields), spares=spares)


@pytest.mark.parametrize("feature", FEATURES)
def test_a_feature_is_saved_and_is_named_even_in_a_subdiagram(feature):
    inner = with_block(**FEATURES[feature])
    outer = drawn("start X end", Subdiagram(id="X", model="System"), name="Outer", crews=1)
    project = Project(models=(inner, outer))
    assert decode_project(encode_project(project)) == project
    (found,) = simulation_only_features(outer, {"System": inner})
    assert found.startswith(feature)
    assert found.endswith('of block "A" in "System")')


def test_what_changes_nothing_needs_no_simulation():
    diagram = with_block(priority=3, preventive=Preventive(age=1), imperfect_repair=ImperfectRepair(age_kept=0))
    assert simulation_only_features(diagram, {}) == []


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (with_block(spare="Seal"), 'block "A", spare: there is no pool of spares "Seal". Did you mean "Seals"?'),
        (with_block(preventive=Preventive()), "needs an age, or a period"),
        (with_block(repair=None, proof_test=ProofTest(period=1)), "proof_test: changes nothing"),
        (with_block(spares=POOLS * 2), "used more than once"),
        (with_block(spares=(SparePool(id="S", stock=1, lead_time=Probability(works=1)),)), "lead_time: needs a law"),
        (Simulation(name="System", model="Plant", horizon=1), 'there is no model "Plant"'),
        (Simulation(name="System", model="System", horizon=1), "is not a block diagram"),
    ],
)
def test_a_slip_is_named(model, words):
    assert any(words in str(problem) for problem in check_model(Project(models=(model,)), "System").problems)


@pytest.mark.parametrize(("pools", "warnings"), [(POOLS, 0), ((SparePool(id="Seals", stock=9),), 1)])
def test_a_pool_that_takes_the_place_of_a_different_one_draws_a_warning(pools, warnings):
    outer = drawn("start X end", Subdiagram(id="X", model="System"), name="Outer", spares=pools)
    problems = check_model(Project(models=(with_block(spare="Seals"), outer)), "Outer").problems
    assert ['"System" has its own pool of spares "Seals"' in str(one) for one in problems] == [True] * warnings
