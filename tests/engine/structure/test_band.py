"""The sweep of narrow one-way pieces, against a search and a layer-by-layer sum."""

from itertools import product

import numpy as np
import pytest

from reldesk.engine.arrays import Tails
from reldesk.engine.structure import compile_structure, compiling
from tests.engine.structure.test_large_diagrams import alike, shuffled
from tests.support.enumeration import reached_vertices


@pytest.fixture
def general_sweeps(monkeypatch):
    pieces, sweep = [], compiling.sweep
    monkeypatch.setattr(compiling, "sweep", lambda piece, *more: pieces.append(piece) or sweep(piece, *more))
    return pieces


def mesh(width, length, seed=0, more=()):
    cells = list(product(range(length), range(width)))
    arcs = [((x, y), (x + 1, z)) for x, y in cells for z in range(width) if abs(y - z) <= 1 and x + 1 < length]
    arcs += [arc for y in range(width) for arc in (("start", (0, y)), ((length - 1, y), "end"))]
    return shuffled(cells, [*arcs, *more], seed)


def agrees_with_a_search(network, rng, least=0.4):
    states = rng.random((network.component_count, 80)) < np.linspace(least, 1, 80)
    expected = [network.end in reached_vertices(network, set(np.flatnonzero(state))) for state in states.T]
    return compile_structure(network).evaluate(Tails(states * 1.0, 1.0 - states)).works.tolist() == expected


def test_random_one_way_diagrams_with_junctions(general_sweeps):
    rng = np.random.default_rng(0)
    for draw in range(150):
        count, span = rng.integers(5, 40), rng.integers(2, 8)
        arcs = [(tail, tail + step) for tail in range(count) for step in rng.integers(1, span + 1, 2).tolist()]
        arcs = [(tail, head if head < count else "end") for tail, head in arcs]
        arcs += [("start", head) for head in (0, 1, 2, int(rng.integers(count)))] + [(int(rng.integers(count)), "end")]
        junctions = [vertex for vertex in range(count) if rng.random() < 0.15]
        network = shuffled([vertex for vertex in range(count) if vertex not in junctions], arcs, draw, junctions)
        assert agrees_with_a_search(network, rng, 0.2), draw
    assert not general_sweeps


@pytest.mark.parametrize("works", [1e-3, 0.3, 0.62, 0.66, 0.9, 1 - 2**-20])
def test_both_tails_of_a_long_mesh_keep_their_digits(works, general_sweeps):
    width, length = 5, 30
    sets = range(2**width)
    step = np.zeros((len(sets), len(sets)))
    for before, after in product(sets, sets):
        fed = (before | before << 1 | before >> 1) & sets[-1]
        if not after & ~fed:
            step[before, after] = works ** after.bit_count() * (1 - works) ** (fed ^ after).bit_count()
    last = np.linalg.matrix_power(step, length)[-1]
    network = mesh(width, length)
    found = compile_structure(network).evaluate(alike(network, [works]))
    assert np.ravel(found) == pytest.approx([last[1:].sum(), last[0]], rel=1e-12, abs=0)
    assert not general_sweeps


def test_a_mesh_in_any_order_compiles_to_one_size():
    assert len({compile_structure(mesh(8, 20, seed)).size for seed in range(5)}) == 1


@pytest.mark.parametrize("reach", [20, 21, 22, 23])
def test_a_bypass_about_as_long_as_a_word(reach):
    for ends in product(range(3), repeat=2):
        network = mesh(3, 26, more=[((1, ends[0]), (1 + reach, ends[1]))])
        assert agrees_with_a_search(network, np.random.default_rng(reach))


def test_a_loop_and_a_wide_piece_go_to_the_general_sweep(general_sweeps):
    rng = np.random.default_rng(0)
    assert agrees_with_a_search(mesh(3, 6, more=[((4, 0), (1, 2))]), rng)
    assert agrees_with_a_search(mesh(70, 2), rng, 0)
    assert len(general_sweeps) == 2
