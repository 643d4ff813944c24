import random
from itertools import combinations, pairwise

import pytest

from reldesk.model.layout import arranged, placed
from reldesk.model.layout.drawn import boxes_of, with_places
from reldesk.model.layout.geometry import Box
from reldesk.model.layout.routing import Router
from reldesk.model.markov import MarkovModel, State, Transition
from reldesk.model.rbd import Link
from reldesk.model.values import replace
from tests.support.drawing import arcs, block, drawn, overlaps, random_diagram


def routes_of(diagram):
    router = Router()
    for name, box in boxes_of(diagram).items():
        router.index.put(name, box)
    router.set_links(diagram.links)
    return {link: router.route(link) for link in diagram.links}


def assert_well_routed(diagram):
    boxes = boxes_of(diagram)
    for link, route in routes_of(diagram).items():
        assert boxes[link.source].grown(1, 1).meets(Box.through(route[:1]))
        assert boxes[link.target].grown(1, 1).meets(Box.through(route[-1:]))
        for start, end in pairwise(route):
            assert start[0] == end[0] or start[1] == end[1]
            assert not any(box.meets(Box.through((start, end))) for box in boxes.values()), link


def test_chains_are_straight_and_branches_symmetric():
    places = {name: (box.x, box.y) for name, box in boxes_of(drawn("start A B,C D end")).items()}
    assert [places[name][1] for name in ("start", "A", "B", "C", "D", "end")] == [0, 0, -40, 40, 0, 0]
    assert places["start"] < places["A"] < places["B"] < places["D"] < places["end"]


@pytest.mark.parametrize("seed", range(30))
def test_random_diagrams_are_laid_out_and_routed_clear(seed):
    diagram = random_diagram(random.Random(seed), 3 + seed)
    boxes = boxes_of(diagram)
    assert not overlaps(diagram)
    assert min(boxes, key=lambda name: boxes[name].x) == "start"
    assert max(boxes, key=lambda name: boxes[name].x) == "end"
    assert_well_routed(diagram)


@pytest.mark.parametrize("seed", range(20))
def test_links_keep_clear_of_scattered_blocks(seed):
    rng = random.Random(seed)
    diagram = random_diagram(rng, 12)
    cells = rng.sample([(180 * x + 80 * (y % 2), 80 * y) for x in range(5) for y in range(5)], 14)
    assert_well_routed(with_places(diagram, dict(zip(boxes_of(diagram), cells, strict=True))))


def test_crossing_links_do_not_look_joined():
    diagram = drawn("start A,B; A D; B C; C,D end")
    routes = routes_of(with_places(diagram, {"A": (120, -40), "B": (120, 40), "C": (300, -40), "D": (300, 40)}))
    runs = [Box.through(run) for link in (Link("A", "D"), Link("B", "C")) for run in pairwise(routes[link])]
    for one, other in combinations(runs, 2):
        assert not (one.width == other.width == 0 and one.grown(1, 0).meets(other))
        assert not (one.height == other.height == 0 and one.grown(0, 1).meets(other))


def test_only_nodes_without_a_place_are_placed():
    diagram = drawn("start A B end")
    extra = [block(f"X{number}") for number in range(5)]
    grown = replace(diagram, nodes=(*diagram.nodes, *extra), links=(*diagram.links, Link("A", "X0"), Link("A", "X1")))
    result = placed(grown)
    assert (result.nodes[:2], result.start, result.end) == (diagram.nodes, diagram.start, diagram.end)
    assert len(boxes_of(result)) == 9
    assert not overlaps(result)
    assert placed(result) is result


def test_thousands_of_long_links_are_laid_out():
    names = [f"B{number}" for number in range(1500)]
    diagram = drawn(f"start {' '.join(names)}; {','.join(names)} end")
    boxes = boxes_of(arranged(diagram))
    assert all(boxes[source].x < boxes[target].x for source, target in arcs(diagram))


def test_a_state_diagram_starts_from_its_initial_state():
    states = tuple(State(id=name, up=True, initial=int(name == "2")) for name in "012x")
    pairs = [pair for a, b in pairwise("210") for pair in ((a, b), (b, a))]
    chain = MarkovModel(
        name="M", states=states, transitions=tuple(Transition(source=a, target=b, rate=1) for a, b in pairs)
    )
    none, one, both, _ = placed(chain).states
    assert both.x < one.x < none.x
    assert not overlaps(placed(chain))


@pytest.mark.parametrize("length", [3, 1500])
def test_parallel_chains_listed_in_any_order_do_not_cross(length):
    chains = "; ".join(f"start {' '.join(f'{row}{n}' for n in range(length))} end" for row in "ABC")
    diagram = drawn(chains)
    diagram = arranged(replace(diagram, nodes=tuple(random.Random(1).sample(diagram.nodes, 3 * length))))
    assert len({(node.id[0], node.y) for node in diagram.nodes}) == 3
