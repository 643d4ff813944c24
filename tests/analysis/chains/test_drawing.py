import pickle

import pytest
from numpy.testing import assert_allclose

import reldesk
from reldesk.analysis.chains.drawing import state_diagram
from reldesk.analysis.context import Context
from reldesk.model.errors import RelDeskError
from reldesk.model.laws import Erlang, Exponential, Hyperexponential, Probability, Weibull
from reldesk.model.project import Project, with_model
from reldesk.model.rbd import Block, CommonCause, KOutOfN, Standby, StandbyUnit, Subdiagram, Unit
from tests.support.chains import diagram_of, state_diagram_of
from tests.support.simulation import rate, unit

PARAMETERS = {"a": 0.1, "b": 0.1, "MTTR": 2, "c": 0.9}
LIFE, REPAIR = rate("a + 0.01"), Exponential(mean="2*MTTR")
MIXED = Hyperexponential(weights=("c", "1 - c"), rates=("b", "-a + 1"))
NODES = {
    "blocks": Block(id="G", life=Erlang(phases=2, rate="a"), repair=MIXED, repair_cost="10*c"),
    "probability": Block(id="G", life=Probability(works="c")),
    "standby": Standby(
        id="G", switch="c", units=(StandbyUnit(life=LIFE, repair=REPAIR, dormant_life=rate("b"), count=2),)
    ),
    "lumped": KOutOfN(id="G", k=5, units=tuple(Unit(life=rate(name), repair=REPAIR, count=3) for name in "ab")),
    "state diagram": Subdiagram(id="G", model="Chain"),
}
CHAIN = state_diagram_of({"on": True, "off": False}, [("on", "off", "a*c", "MTTR"), ("off", "on", "1/MTTR")])


@pytest.mark.parametrize("kind", NODES)
def test_the_drawn_chain_follows_the_parameters(kind):
    pair = [Block(id=name, life=LIFE, repair=REPAIR) for name in "AB"]
    causes = (CommonCause(id="Cause", members=("A", "B"), beta="1 - c"),) * (kind == "probability")
    diagram = diagram_of([*pair, NODES[kind]], "A G", "B G", crews=2, downtime_cost="100*b", common_causes=causes)
    project = Project(parameters=PARAMETERS, models=(diagram, CHAIN))
    drawn = pickle.loads(pickle.dumps(state_diagram(Context(), project, diagram.name)))
    names, changed = ["steady_unavailability", "steady_cost_rate"], {"a": 0.03, "b": 0.2, "MTTR": 3, "c": 0.6}
    project = with_model(project, drawn)
    found = reldesk.solve(project, drawn.name, measures=[*names, "mttf"], parameters=changed)
    expected = reldesk.solve(project, diagram.name, measures=[*names, "mttf_with_repair"], parameters=changed)
    assert_allclose(
        [found[name] for name in [*names, "mttf"]], [expected[name] for name in [*names, "mttf_with_repair"]]
    )


def test_a_pair_with_one_crew_is_named_and_laid_out_by_failures():
    diagram = diagram_of([unit("A", "a", 1), unit("B", 0.5, "1/MTTR")], "A", "B", crews=1)
    drawn = state_diagram(Context(), Project(parameters=PARAMETERS, models=(diagram,)), diagram.name)
    columns = sorted({state.x for state in drawn.states})
    assert {state.id: (columns.index(state.x), state.up) for state in drawn.states} == {
        "All up": (0, True),
        "A down": (1, True),
        "B down": (1, True),
        "A down; B waits": (2, False),
        "B down; A waits": (2, False),
    }
    rates = {(arrow.source, arrow.target): arrow.rate for arrow in drawn.transitions}
    assert (rates["All up", "A down"], rates["B down; A waits", "A down"]) == ("a", "1/MTTR")


def test_one_group_is_shown_unit_by_unit_while_the_rest_is_unfinished():
    group = KOutOfN(id="G", k=2, units=(Unit(life=Erlang(phases=2, rate=1), count=3),))
    diagram = diagram_of([group, Block(id="B", life=rate("unknown"))])
    drawn = state_diagram(Context(), Project(models=(diagram,)), diagram.name, "G")
    assert len({(state.x, state.y) for state in drawn.states}) == len({state.id for state in drawn.states}) == 27
    assert sum(state.up for state in drawn.states) == 20


def test_a_diagram_with_no_chain_says_why():
    diagram = diagram_of([Block(id="Seal", life=Weibull(shape=2, scale=1))], "Seal")
    with pytest.raises(RelDeskError, match=r'Cannot show "Diagram".*"Seal"'):
        state_diagram(Context(), Project(models=(diagram,)), diagram.name)
