import pytest

from reldesk.model.edits import arranging, redundancy, wiring
from reldesk.model.edits.deleting import delete
from reldesk.model.edits.naming import fresh_ids, rename_item
from reldesk.model.errors import RelDeskError
from reldesk.model.items import ItemKey
from reldesk.model.laws import Weibull
from reldesk.model.layout.drawn import boxes_of
from reldesk.model.markov import MarkovModel, State, Transition
from reldesk.model.rbd import Block, CommonCause, Junction, Link, Mirror
from tests.support.drawing import arcs, block, drawn, keys, overlaps, works

VOTE = Junction(id="V", k=2)


@pytest.mark.parametrize(
    ("before", "chosen", "after"),
    [
        ("", "", "start X end"),
        ("start A end", "", "start A X end"),
        ("start A end", "start", "start X A end"),
        ("start A B,C end", "A", "start A X B,C end"),
        ("start B,C D end", "B C", "start B,C X D end"),
        ("start B,C end", "B", "start B X end; start C end"),
        ("start A", "A", "start A X"),
    ],
)
def test_add_in_series(before, chosen, after):
    edited = wiring.add_in_series(drawn(before), chosen.split(), block("X"))
    assert arcs(edited) == arcs(drawn(after))
    assert not overlaps(edited)
    boxes = boxes_of(edited)
    assert all(boxes[source].right < boxes[target].left for source, target in arcs(edited))


def test_series_never_merges_the_inputs_of_a_vote():
    with pytest.raises(RelDeskError, match="into a vote"):
        wiring.add_in_series(drawn("start A,B,C V end", VOTE), ["A", "B"], block("X"))


@pytest.mark.parametrize(
    ("before", "chosen", "after"),
    [
        ("start A B C end", "B", "start A B,X C end"),
        ("start A B C end", "A B", "start A B C end; start X C"),
        ("start A,B end", "A", "start A,B,X end"),
        ("start A B end; start C D end", "A", "start A,X B end; start C D end"),
    ],
)
def test_add_in_parallel(before, chosen, after):
    edited = wiring.add_in_parallel(drawn(before), chosen.split(), block("X"))
    assert arcs(edited) == arcs(drawn(after))
    assert not overlaps(edited)


def test_parallel_blocks_stay_centred_on_their_line():
    diagram = wiring.add_in_parallel(drawn("start A end"), ["A"], block("B"))
    assert [node.y for node in diagram.nodes] == [-40, 40]
    assert [node.y for node in wiring.add_in_parallel(diagram, ["A"], block("C")).nodes] == [-80, 0, 80]


def test_splicing_keeps_a_link_two_way():
    edited = wiring.splice(drawn("start A,B end; A=B"), [Link("A", "B", two_way=True)], block("X"), (120, 0))
    assert arcs(edited) == arcs(drawn("start A,B end; A=X=B"))
    assert not overlaps(edited)


def test_linking_back_makes_a_link_two_way():
    assert Link("A", "B", two_way=True) in wiring.connect(drawn("start A B end"), "B", "A").links


@pytest.mark.parametrize("ends", [("A", "A"), ("A", "start"), ("end", "A"), ("A", "B")])
def test_senseless_links_are_refused(ends):
    with pytest.raises(RelDeskError):
        wiring.connect(drawn("start A B end"), *ends)


@pytest.mark.parametrize(
    ("before", "doomed", "after"),
    [
        ("start A B C end", "B", "start A C end"),
        ("start A B C D end", "B C", "start A D end"),
        ("start A B,C end", "A", "start B,C end"),
        ("start A B,C D end", "B", "start A C D end"),
        ("start A B,C D end", "B C", "start A D end"),
        ("start A B end; start C end", "A B", "start C end"),
        ("start A,B C D,E end", "C", "start A,B J1 D,E end"),
        ("start A; A=B=C; C end", "B", "start A; A=C; C end"),
        ("start A,B end; A=E=B", "E", "start A,B end"),
        ("start A end", "A start", ""),
    ],
)
def test_delete_closes_chains_and_makes_no_short_cut(before, doomed, after):
    edited = delete(drawn(before), keys(*doomed.split()))
    assert arcs(edited) == arcs(drawn(after))
    assert not overlaps(edited)


def test_delete_closes_the_gap_in_the_picture():
    assert delete(drawn("start A B C end"), keys("B")).end == drawn("start A C end").end


def test_delete_keeps_the_number_of_a_votes_inputs():
    edited = delete(drawn("start A,B C V end; start D V", VOTE), keys("C"))
    assert not works(edited, {"A", "B"})
    assert works(edited, {"A", "D"})


def test_deleting_a_link_leaves_its_ends():
    assert arcs(delete(drawn("start A end"), [ItemKey("links", ("A", "end", 0))])) == {("start", "A")}


def test_a_mirror_takes_over_from_its_deleted_original():
    mirrors = (Mirror(id="M", of="A"), Mirror(id="N", of="M"))
    cause = CommonCause(id="CC", members=("A", "B"), beta=0.1)
    edited = delete(drawn("start A B M N end", block("A", 0.5), *mirrors, common_causes=(cause,)), keys("A"))
    nodes = {node.id: node for node in edited.nodes}
    assert (nodes["M"].life.rate, nodes["N"].of, edited.common_causes[0].members) == (0.5, "M", ("M", "B"))
    assert delete(edited, keys("B")).common_causes == ()


def test_redundant_copies_of_a_chain():
    edited = redundancy.make_redundant(drawn("start P1 V1 Z end"), ["P1", "V1"], 3)
    assert arcs(edited) == arcs(drawn("start P1 V1 Z end; start P2 V2 Z; start P3 V3 Z"))
    assert not overlaps(edited)


def test_each_redundant_copy_casts_one_vote():
    edited = redundancy.make_redundant(drawn("start A1,B1 end"), ["A1", "B1"], 3, needed=2)
    assert not works(edited, {"A1", "B1"})
    assert works(edited, {"A1", "B3"})
    assert not overlaps(edited)


def test_copies_join_a_common_cause_and_members_can_leave():
    grouped = redundancy.group_common_cause(drawn("start A1,B end"), ["A1", "B"])
    copied = redundancy.make_redundant(grouped, ["A1"], 2)
    assert copied.common_causes[0].members == ("A1", "B", "A2")
    assert redundancy.ungroup_common_cause(copied, ["B"]).common_causes[0].members == ("A1", "A2")


def test_a_common_cause_needs_exponential_blocks():
    worn = Block(id="B", life=Weibull(shape=2, scale=10))
    with pytest.raises(RelDeskError, match='"B"'):
        redundancy.group_common_cause(drawn("start A,B end", worn), ["A", "B"])


def test_renaming_follows_every_reference():
    cause = CommonCause(id="CC", members=("A", "B"), beta=0.1)
    renamed = rename_item(drawn("start A B M end", Mirror(id="M", of="A"), common_causes=(cause,)), "A", " Pump ")
    assert arcs(renamed) == arcs(drawn("start Pump B M end"))
    assert (renamed.nodes[2].of, renamed.common_causes[0].members) == ("Pump", ("Pump", "B"))
    assert rename_item(renamed, "CC", "Fire").common_causes[0].id == "Fire"
    for name in ("B", "CC", "end", " "):
        with pytest.raises(RelDeskError):
            rename_item(renamed, "Pump", name)


def test_a_state_may_be_named_start():
    states = (State(id="a", up=True), State(id="b", up=False))
    chain = MarkovModel(name="M", states=states, transitions=(Transition(source="a", target="b", rate=1),))
    assert rename_item(chain, "a", "start").transitions[0].source == "start"


def test_fresh_ids_keep_those_that_are_free():
    assert fresh_ids(["P1", "P2", "P1", "Fan"], {"P1", "Fan"}) == ["P3", "P2", "P4", "Fan 2"]


def test_aligned_nodes_do_not_pile_up():
    aligned = arranging.align(drawn("start A B C end"), {"A", "B", "C"}, "left")
    assert len({node.x for node in aligned.nodes}) == 1
    assert not overlaps(aligned)


def test_even_spacing():
    diagram = arranging.move(drawn("start A B C end"), keys("B"), 40, 0)
    a, b, c = arranging.distribute(diagram, ["A", "B", "C"], across=True).nodes
    assert b.x - a.x == c.x - b.x
