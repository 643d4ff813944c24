from itertools import pairwise

import numpy as np
import pytest

from reldesk.analysis.context import Context
from reldesk.analysis.query import Query
from reldesk.analysis.rbd.working import show_working
from tests.support.diagrams import block, diagram, parallel, rate, series
from tests.support.enumeration import Enumeration, random_network
from tests.support.files import law, project_of


def working_of(model):
    return show_working(Context(), Query(project_of(model), "S"), 1.0)


def chance(name, works):
    return block(name, law("probability", works=works))


def test_the_papers_example():
    nodes = [chance(str(at), works) for at, works in enumerate((0.9, 0.85, 0.8, 0.95), start=1)]
    working = working_of(diagram(nodes, [*pairwise(["start", "1", "2", "4", "end"]), ("1", "3"), ("3", "4")]))
    rows = ["".join(str(working.adjacency.entry(row, column)) for column in range(6)) for row in range(6)]
    assert rows == ["000010", "100000", "100000", "011000", "000000", "000100"]
    assert [[node + 1 for node in path] for path in working.paths] == [[5, 1, 2, 4, 6], [5, 1, 3, 4, 6]]
    found = working.enumeration
    assert found.states.tolist() == [[1, 1, 0, 1], [1, 1, 1, 1], [1, 0, 1, 1], [1, 1, 1, 1]]
    assert found.probabilities[found.distinct] == pytest.approx([0.14535, 0.5814, 0.1026])
    assert (found.reliability, found.solver_reliability) == pytest.approx((0.82935, 0.82935))
    assert found.working_blocks(2) == ["1", "3", "4"]


def drawn(network, works):
    """None if a diagram cannot say it: only junctions vote."""
    if network.threshold[network.end] > 1 or (network.threshold[network.component >= 0] > 1).any():
        return None
    names, first, nodes = ["start", "end", *map(str, range(2, len(network.component)))], {}, []
    for name, component, k in list(zip(names, network.component, network.threshold.tolist(), strict=True))[2:]:
        if component < 0:
            nodes.append({"id": name, "type": "junction", "k": k})
        elif first.setdefault(component, name) == name:
            nodes.append(chance(name, works[component]))
        else:
            nodes.append({"id": name, "type": "mirror", "of": first[component]})
    return diagram(nodes, {(names[tail], names[head]) for tail, head in zip(*network.arcs, strict=True)})


def test_the_rows_are_just_the_working_states():
    with_votes = 0
    for seed in range(700):
        rng = np.random.default_rng(seed)
        network = random_network(rng, 5)
        works = rng.random(network.component_count)
        model, votes = drawn(network, works.tolist()), network.threshold > 1
        inputs = np.bincount(network.arcs[1], minlength=len(votes))
        if model is None or (inputs < network.threshold)[votes].any() or not (votes.any() or seed < 80):
            continue
        if count := (truth := Enumeration(network)).working_state_count():
            found = working_of(model).enumeration
            assert len(found.distinct) == count, seed
            assert found.reliability == pytest.approx(float(truth.reliability(1 - works)), rel=1e-12), seed
            with_votes += votes.any()
    assert with_votes > 20


def test_a_common_cause_is_one_more_column():
    cause = {"id": "Flood", "members": ["A", "B"], "beta": 0.1}
    found = working_of(parallel(block("A", rate(1)), block("B", rate(1)), common_causes=[cause])).enumeration
    assert found.blocks == ("A", "B", "Flood")
    assert found.reliability == pytest.approx(np.exp(-0.1) * (1 - np.expm1(-0.9) ** 2))


def test_past_the_limits_what_fits_is_still_shown():
    long = working_of(series(*(chance(str(at), 0.9) for at in range(17))))
    assert (len(long.paths), long.enumeration) == (1, None)
    assert "16 blocks" in long.reason
    assert "rows" in working_of(parallel(*(chance(str(at), 0.9) for at in range(16)))).reason
    names = [str(at) for at in range(12)]
    arcs = [("start", "0"), ("11", "end"), *((a, b) for a in names for b in names if a != b)]
    dense = working_of(diagram([chance(name, 0.9) for name in names], arcs))
    assert (len(dense.adjacency.names), dense.paths) == (14, None)
    assert "paths" in dense.reason
