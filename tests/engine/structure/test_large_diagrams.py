"""Diagrams too large to enumerate, against closed forms and slower methods."""

import subprocess
import sys
from itertools import pairwise
from math import comb
from pathlib import Path

import numpy as np
import pytest

from reldesk.engine import kernels
from reldesk.engine.arrays import Tails
from reldesk.engine.errors import TooLargeError
from reldesk.engine.structure import (
    coarsening,
    compile_structure,
    compiling,
    cut_set_count,
    likeliest_sets,
    passes,
    path_set_count,
    ranking,
    smallest_sets,
    store,
    sweep,
    working_state_count,
)
from tests.support.enumeration import Enumeration, network_of, random_network, reached_vertices


def shuffled(blocks, arcs, seed=0, junctions=(), thresholds=None):
    """Components are numbered as the blocks are given; vertices and arcs are in a random order."""
    rng = np.random.default_rng(seed)
    vertices = [*((name, c) for c, name in enumerate(blocks)), *((name, -1) for name in junctions)]
    mixed = dict(vertices[i] for i in rng.permutation(len(vertices)))
    return network_of(mixed, [arcs[i] for i in rng.permutation(len(arcs))], thresholds)


def alike(network, works):
    works = np.tile(works, (network.component_count, 1))
    return Tails(works, 1 - works)


def grid(rows, columns, seed=0):
    cells = [(r, c) for r in range(rows) for c in range(columns)]
    arcs = [(a, b) for a in cells for b in cells if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]
    return shuffled(cells, [*arcs, ("start", cells[0]), (cells[-1], "end")], seed)


def triples(count):
    stops = ["start", *range(1, count), "end"]
    blocks = [(i, j) for i in range(count) for j in range(3)]
    arcs = [arc for i, j in blocks for arc in pairwise((stops[i], (i, j), stops[i + 1]))]
    return shuffled(blocks, arcs, junctions=stops[1:-1])


def vote(needed, count):
    arcs = [arc for block in range(count) for arc in (("start", block), (block, "end"))]
    return shuffled(range(count), arcs, thresholds={"end": needed})


def test_a_long_chain_of_triples():
    network = triples(1200)
    structure = compile_structure(network)
    assert structure.evaluate(alike(network, [0.9, 0.99])).works == pytest.approx([0.999**1200, 0.999999**1200], 1e-11)
    assert (path_set_count(structure), cut_set_count(structure)) == (3**1200, 1200)
    assert working_state_count(structure) == 7**1200


def test_a_ladder_nested_deeper_than_recursion_allows():
    rungs = 1100
    arcs = [("start", 0), ("start", 1), *((2 * i + 1, "end") for i in range(rungs)), (2 * rungs - 2, "end")]
    arcs += [(2 * i, 2 * i + step) for i in range(rungs - 1) for step in (2, 3)]
    network, expected = shuffled(range(2 * rungs), arcs), 1.0
    for _ in range(rungs):
        expected = 1 - 0.9 * (1 - 0.1 * expected)
    assert compile_structure(network).evaluate(alike(network, [0.1])).works == pytest.approx([expected], 1e-12)


@pytest.mark.parametrize("needed", [2, 50, 97])
def test_a_vote_is_counted_and_ranked_without_listing(needed):
    structure = compile_structure(vote(needed, 100))
    assert (path_set_count(structure), cut_set_count(structure)) == (comb(100, needed), comb(100, needed - 1))
    assert working_state_count(structure) == sum(comb(100, k) for k in range(needed, 101))
    works = np.linspace(0.9, 0.5, 100)
    first = list(range(needed))
    expected = ([first, [*first[:-1], needed]], True)
    assert likeliest_sets(structure, False, Tails(works, 1 - works), range(100), 2) == expected
    assert smallest_sets(structure, False, range(100), 2) == expected


def test_a_list_of_long_sets_is_cut_off_sooner(monkeypatch):
    monkeypatch.setattr(ranking, "MOST_MEMBERS", 100)
    sets, cut_off = smallest_sets(compile_structure(triples(25)), False, range(75), 1000)
    assert (len(sets), cut_off) == (4, True)


def test_a_grid_in_any_order_compiles_to_one_size_and_agrees_with_a_search():
    states = np.random.default_rng(0).random((42, 150)) < 0.75
    sizes = set()
    for seed in range(3):
        network = grid(6, 7, seed)
        structure = compile_structure(network)
        sizes.add(structure.size)
        expected = [network.end in reached_vertices(network, set(np.flatnonzero(state))) for state in states.T]
        assert structure.evaluate(Tails(states * 1.0, 1.0 - states)).works.tolist() == expected
    assert len(sizes) == 1


def test_a_boundary_wider_than_a_word():
    """Each of 40 units needs one of two supplies, out of three, and 25 units must work."""
    arcs = [("start", supply) for supply in "abc"] + [(unit, "end") for unit in range(40)]
    arcs += [("abc"[(unit + step) % 3], unit) for unit in range(40) for step in (0, 1)]
    network = shuffled([*"abc", *range(40)], arcs, thresholds={"end": 25})

    def enough(fed):
        return sum(comb(fed, k) * 0.9**k * 0.1 ** (fed - k) for k in range(25, fed + 1))

    expected = (0.9**3 + 3 * 0.9**2 * 0.1) * enough(40) + 0.9 * 0.1**2 * (2 * enough(27) + enough(26))
    assert compile_structure(network).evaluate(alike(network, [0.9])).works == pytest.approx([expected], 1e-12)


def test_the_birnbaum_importance_of_a_block_deep_in_a_grid_keeps_its_digits():
    network = grid(3, 3)
    fails = np.full((9, 1), 1e-12)
    truth = Enumeration(network)
    expected = [float(truth.birnbaum([1e-12] * 9, block)) for block in (2, 4)]
    assert compile_structure(network).birnbaum(Tails(1 - fails, fails))[[2, 4], 0] == pytest.approx(expected, 1e-12, 0)


def test_plain_and_compiled_passes_agree_to_the_bit_however_the_times_are_split(monkeypatch):
    network = grid(4, 5)
    works = np.random.default_rng(1).random((20, 3000))
    structure, some = compile_structure(network), np.s_[:, -5:]
    monkeypatch.setattr(passes._descend_by_loops, "_compiled", None)
    few, many = Tails(works[some], 1 - works[some]), Tails(works, 1 - works)
    plain = (np.array(structure.evaluate(few)), structure.birnbaum(few))
    monkeypatch.setattr(kernels, "PLAIN_STEPS", -1)
    assert np.array_equal(plain[0], np.array(structure.evaluate(many))[some])
    assert np.array_equal(plain[1], structure.birnbaum(many)[some])


def test_coarsening_keeps_the_system(monkeypatch):
    monkeypatch.setattr(coarsening, "_FEW_ARCS", 0)
    for seed in range(200):
        network = random_network(np.random.default_rng(seed), 6)
        found = smallest_sets(compile_structure(network), False, range(network.component_count), 99).sets
        assert found == [list(path) for path in Enumeration(network).path_sets()], seed


@pytest.mark.parametrize(("module", "limit"), [(compiling, "MOST_NODES"), (sweep, "MOST_LAYER_BYTES")])
def test_an_entangled_diagram_is_refused(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 1000)
    with pytest.raises(TooLargeError, match="too entangled"):
        compile_structure(grid(6, 6))


def test_only_a_hopeless_sweep_is_given_up_before_its_limit(monkeypatch):
    sizes, advance = [], sweep._Sweeper.advance

    def watched(self, states, step):
        sizes.append(states.nbytes + 16 * states.shape[1])
        return advance(self, states, step)

    monkeypatch.setattr(sweep._Sweeper, "advance", watched)
    compile_structure(grid(8, 8))
    monkeypatch.setattr(sweep, "MOST_LAYER_BYTES", limit := max(sizes))
    compile_structure(grid(8, 8))
    sizes.clear()
    with pytest.raises(TooLargeError, match="too entangled"):
        compile_structure(grid(18, 18))
    assert max(sizes) <= limit / 10


@pytest.mark.parametrize("limit", ["MOST_STORED", "MOST_STEPS"])
def test_entangled_sets_are_refused(monkeypatch, limit):
    monkeypatch.setattr(store, limit, 1024)
    with pytest.raises(TooLargeError, match="minimal sets"):
        cut_set_count(compile_structure(grid(7, 7)))


def test_no_times_and_no_components():
    structure = compile_structure(grid(3, 3))
    assert structure.evaluate(Tails(*np.empty((2, 9, 0)))).works.shape == (0,)
    wire = compile_structure(network_of({}, [("start", "end")]))
    assert wire.evaluate(Tails(*np.empty((2, 0, 2)))).works.tolist() == [1, 1]
    assert (path_set_count(wire), cut_set_count(wire), working_state_count(wire)) == (1, 0, 1)


def test_the_minimal_paths_of_a_grid_are_those_that_never_touch_themselves():
    network = grid(6, 6)

    def walks(vertex, barred):
        onward = set(network.outputs[vertex]) - barred
        return 1 if network.end in onward else sum(walks(target, barred | onward) for target in onward)

    assert path_set_count(compile_structure(network)) == walks(network.start, set())


def test_a_small_diagram_never_imports_numba():
    script = """
import sys
from tests.engine.structure.test_large_diagrams import alike, compile_structure, cut_set_count, grid, np
network = grid(4, 5)
structure, tails = compile_structure(network), alike(network, np.linspace(0.1, 0.9, 200))
structure.birnbaum(tails), structure.fussell_vesely(tails), cut_set_count(structure)
sys.exit("numba" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[3], check=False).returncode == 0
