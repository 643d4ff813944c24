import random

import pytest

from reldesk.model.edits import fragments
from reldesk.model.edits.subdiagrams import move_into_subdiagram
from reldesk.model.errors import RelDeskError
from reldesk.model.items import ItemKey
from reldesk.model.layout import placed
from reldesk.model.markov import MarkovModel, State, Transition
from reldesk.model.problems import check_model
from reldesk.model.project import Project
from reldesk.model.rbd import Block, CommonCause, Junction, Mirror, SparePool, Subdiagram
from reldesk.model.values import replace
from tests.support.drawing import arcs, block, drawn, keys, overlaps, random_diagram, truth_table


def plant(rate):
    inner = drawn("start I end", block("I", "base"), name="Inner")
    outer = drawn("start A S end", block("A", "2*twice"), Subdiagram(id="S", model="Inner"))
    return Project(parameters={"base": rate, "twice": "2*base", "unused": 1}, models=(outer, inner))


def carried(project, *names):
    fragment = fragments.copy(project, project.models[0], keys(*names), origin="there")
    return fragments.Fragment.decode(fragment.encode())


def test_a_paste_brings_what_it_needs_and_no_more():
    target = Project(models=(drawn(""),))
    pasted = fragments.paste(target, target.models[0], carried(plant(0.1), "A", "S"), origin="here")
    assert pasted.project.parameters == {"base": 0.1, "twice": "2*base"}
    assert pasted.project.names() == ["System", "Inner"]
    assert arcs(pasted.project.models[0]) == {("A", "S")}


def test_a_paste_into_a_project_with_other_values_keeps_its_numbers():
    target = plant(0.5)
    pasted = fragments.paste(target, target.models[0], carried(plant(0.1), "A", "S"), origin="here")
    models = check_model(pasted.project, "System").models
    old_block, old_inner, new_block, new_inner = models["System"].nodes
    assert (old_block.life.rate, new_block.life.rate) == (2, 0.4)
    assert [models[node.model].nodes[0].life.rate for node in (old_inner, new_inner)] == [0.5, 0.1]
    assert set(pasted.renamed) == {"base", "twice", "Inner"}
    assert not overlaps(pasted.project.models[0])


def test_a_paste_within_a_project_uses_its_present_values():
    target = plant(0.5)
    pasted = fragments.paste(target, target.models[0], carried(plant(0.1), "A", "S"), origin="there")
    assert (pasted.project.parameters, pasted.project.names()) == (target.parameters, target.names())


def test_pastes_that_would_be_wrong_are_refused():
    project, fragment = plant(0.1), carried(plant(0.1), "S")
    with pytest.raises(RelDeskError, match="contain itself"):
        fragments.paste(project, project.model("Inner"), fragment, origin="there")
    with pytest.raises(RelDeskError, match="times in h"):
        fragments.paste(Project(time_unit="d"), drawn(""), fragment)
    with pytest.raises(RelDeskError, match="block diagram"):
        fragments.paste(project, MarkovModel(name="M"), fragment)
    with pytest.raises(RelDeskError):
        fragments.Fragment.decode(b"{}")


def test_a_mirror_stays_one_at_home_and_becomes_hardware_elsewhere():
    home, other = drawn("start A M end", block("A", 0.5), Mirror(id="M", of="A")), drawn("start A end", name="Other")
    project = Project(models=(home, other))
    fragment = fragments.copy(project, home, keys("M"))
    assert fragments.paste(project, home, fragment).project.model("System").nodes[-1].of == "A"
    assert [node.life.rate for node in fragments.paste(project, other, fragment).project.models[1].nodes] == [
        0.001,
        0.5,
    ]


def test_paste_as_mirrors():
    diagram = drawn("start A B end")
    fragment = fragments.copy(Project(models=(diagram,)), diagram, keys("A", "B"))
    edited, new = fragments.paste_as_mirrors(diagram, fragment)
    assert edited.originals() == {"A′": "A", "B′": "B"}
    assert new == keys("A′", "B′")
    assert ("A′", "B′") in arcs(edited)
    with pytest.raises(RelDeskError, match="own diagram"):
        fragments.paste_as_mirrors(drawn("start A B end", name="Other"), fragment)


def test_a_duplicate_has_its_own_common_cause():
    diagram = drawn("start A1,B1 end", common_causes=(CommonCause(id="CC1", members=("A1", "B1"), beta=0.2),))
    edited = fragments.duplicate(Project(models=(diagram,)), diagram, keys("A1", "B1")).project.models[0]
    assert edited.common_causes[1] == CommonCause(id="CC2", members=("A2", "B2"), beta=0.2)


def test_duplicated_states_are_not_initial():
    states = (State(id="S1", up=True, initial=1), State(id="S2", up=False))
    chain = placed(MarkovModel(name="M", states=states, transitions=(Transition(source="S1", target="S2", rate=1),)))
    chosen = [ItemKey("states", "S1"), ItemKey("states", "S2")]
    edited = fragments.duplicate(Project(models=(chain,)), chain, chosen).project.models[0]
    assert [state.initial for state in edited.states] == [1, 0, 0, 0]
    assert (edited.transitions[1].source, edited.transitions[1].target) == ("S3", "S4")


def test_moving_into_a_subdiagram_never_changes_the_answer():
    rng, moved = random.Random(4), 0
    for _ in range(400):
        diagram = random_diagram(rng, rng.randint(2, 6))
        first = rng.randrange(len(diagram.nodes))
        names = [node.id for node in diagram.nodes[first : first + rng.randint(1, 4)]]
        try:
            project, _ = move_into_subdiagram(Project(models=(diagram,)), diagram, names)
        except RelDeskError:
            continue
        moved += len(names) > 1
        blocks = [node.id for node in diagram.nodes if isinstance(node, Block)]
        assert truth_table(project.models[0], blocks, project) == truth_table(diagram, blocks)
        assert not any(map(overlaps, project.models))
    assert moved > 40


@pytest.mark.parametrize(
    ("diagram", "reason"),
    [
        (drawn("start A C end; start B D end"), "one way out"),
        (drawn("start A,B,C V end", Junction(id="V", k=2)), "in a vote"),
        (drawn("start A B M end", Mirror(id="M", of="A")), "same hardware"),
        (drawn("start A B; B=C; C end"), "works one way"),
        (drawn("start A B C end", common_causes=(CommonCause(id="F", members=("A", "C"), beta=0.1),)), "split"),
    ],
)
def test_a_move_that_would_change_the_answer_says_why(diagram, reason):
    with pytest.raises(RelDeskError, match=reason):
        move_into_subdiagram(Project(models=(diagram,)), diagram, ["A", "B"])


def test_a_pool_of_spares_goes_with_its_blocks():
    pools = (SparePool(id="Seals", stock=2), SparePool(id="Belts", stock=1))
    diagram = drawn("start A B end", replace(block("A"), spare="Seals"), spares=pools)
    project = Project(models=(diagram, drawn("", name="Other")))
    moved, name = move_into_subdiagram(project, diagram, ["A"])
    pasted = fragments.paste(project, project.model("Other"), fragments.copy(project, diagram, keys("A"))).project
    assert moved.model(name).spares == pasted.model("Other").spares == pools[:1]
    assert fragments.duplicate(project, diagram, keys("A")).project.model("System").spares == pools
