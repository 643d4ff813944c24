import random
from itertools import combinations

import networkx as nx

from reldesk.model.rbd import END, START, Link
from reldesk.model.rbd.routes import Routes


def test_the_nodes_on_routes_of_one_way_diagrams_are_those_of_their_paths():
    draw, whole = random.Random(1), 0
    for _ in range(300):
        names = [START, *"ABCD", END]
        arcs = [arc for arc in combinations(names, 2) if draw.random() < 0.65]
        graph = nx.DiGraph([*arcs, (START, START), (END, END)])
        used = {name for path in nx.all_simple_paths(graph, START, END) for name in path}
        routes = Routes(draw.sample("ABCD", 4), [Link(*arc) for arc in arcs + arcs[:1]])
        assert (reached := routes.reached({})) == {START, *nx.descendants(graph, START)}
        if used:
            assert routes.on_a_route(reached) == used
        whole += len(used) == len(names)
    assert 30 < whole < 270
