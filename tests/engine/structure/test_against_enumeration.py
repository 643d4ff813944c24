"""Every measure of random diagrams, against trying all states."""

from functools import cache
from math import prod

import numpy as np
import pytest

from reldesk.engine import kernels
from reldesk.engine.arrays import Tails
from reldesk.engine.structure import (
    compile_structure,
    compiling,
    cut_set_count,
    diagram,
    likeliest_sets,
    ordering,
    passes,
    path_set_count,
    reached,
    smallest_sets,
    store,
    working_state_count,
)
from tests.support.enumeration import Enumeration, random_network, reached_vertices


@cache
def case(seed, most_components=7):
    network = random_network(np.random.default_rng(seed), most_components)
    return network, Enumeration(network)


def tails_of(fails):
    fails = np.array(fails)[:, None]
    return Tails(1 - fails, fails)


def chances(seed, count):
    """Ordinary, tiny and certain ones."""
    rng = np.random.default_rng(seed)
    kinds = [rng.random(count), 10 ** rng.uniform(-20, -3, count), rng.choice([0, 1, 0.5, 1 - 2**-40], count)]
    return np.choose(rng.choice(3, count, p=np.roll([0.8, 0.1, 0.1], seed)), kinds).tolist()


def close(got, exact):
    return got == pytest.approx(float(exact), rel=1e-12, abs=0)


@pytest.fixture(params=["plain", "compiled"])
def seeds(request, monkeypatch):
    if request.param == "compiled":
        monkeypatch.setattr(kernels, "PLAIN_STEPS", -1)
        return range(60)
    for kernel in (store._combine, store._enter, passes._descend_by_loops):
        monkeypatch.setattr(kernel, "_compiled", None)
    return range(120)


def test_the_system_works_in_just_the_same_states():
    for seed in range(300):
        network, truth = case(seed, 8)
        states = np.array([[c in state for state in truth.works] for c in range(network.component_count)], float)
        works = compile_structure(network).evaluate(Tails(states, 1 - states)).works
        assert works.tolist() == list(truth.works.values()), seed


def test_a_sweep_in_any_order_agrees_with_a_search(monkeypatch):
    rng = np.random.default_rng(0)

    def one_order(layout):
        yield [int(vertex) for vertex in rng.permutation(len(layout.variable)) if vertex not in layout.lasting]

    monkeypatch.setattr(ordering, "_orders", one_order)
    monkeypatch.setattr(compiling, "band_sweep", lambda *_: None)
    for draw in range(250):
        network = random_network(rng, 14)
        states = rng.random((network.component_count, 60)) < np.linspace(0.5, 1, 60)
        expected = [network.end in reached_vertices(network, set(np.flatnonzero(state))) for state in states.T]
        assert compile_structure(network).evaluate(Tails(states * 1.0, 1.0 - states)).works.tolist() == expected, draw


def test_reached_vertices():
    for seed in range(200):
        network, _ = case(seed)
        working = np.random.default_rng(seed).random(network.component_count) < 0.8
        expected = reached_vertices(network, set(np.flatnonzero(working)))
        assert set(np.flatnonzero(reached(network, working))) == expected, seed


def test_chances_and_importance_keep_their_digits(seeds):
    for seed in seeds:
        network, truth = case(seed, 6)
        fails = chances(seed, network.component_count)
        structure, tails = compile_structure(network), tails_of(fails)
        system, unreliability = structure.evaluate(tails), truth.unreliability(fails)
        assert close(system.works[0], 1 - unreliability), seed
        assert close(system.fails[0], unreliability), seed
        found = np.hstack([structure.birnbaum(tails), *structure.conditional_failure(tails)])
        for component, (share,) in enumerate(structure.fussell_vesely(tails)):
            failed, perfect = truth.conditional_failure(fails, component)
            assert all(map(close, found[component], (failed - perfect, failed, perfect))), seed
            if unreliability:
                assert close(share, truth.cut_failure(fails, component) / unreliability), seed
            else:
                assert np.isnan(share), seed


def test_birnbaum_by_subtraction_is_right_to_the_smaller_tail(monkeypatch):
    monkeypatch.setattr(diagram, "MOST_PAIRS", 0)
    for seed in range(60):
        network, truth = case(seed, 6)
        fails = chances(seed, network.component_count)
        for component, (found,) in enumerate(compile_structure(network).birnbaum(tails_of(fails))):
            failed, perfect = truth.conditional_failure(fails, component)
            assert found >= 0
            assert abs(found - float(failed - perfect)) <= 1e-14 * min(failed, 1 - perfect), seed


def test_counts_and_sets(seeds):
    for seed in seeds:
        network, truth = case(seed, 8)
        structure = compile_structure(network)
        assert working_state_count(structure) == truth.working_state_count(), seed
        assert path_set_count(structure) == len(truth.path_sets()), seed
        assert cut_set_count(structure) == len(truth.cut_sets()), seed
        assert structure.single_points_of_failure() == [cut[0] for cut in truth.cut_sets() if len(cut) == 1], seed
        rank = np.random.default_rng(seed).permutation(network.component_count).tolist()
        for cuts, sets in ((True, truth.cut_sets()), (False, truth.path_sets())):
            expected = sorted((sorted(rank[c] for c in members) for members in sets), key=lambda s: (len(s), s))
            for limit in (1, 2, 100):
                listed, cut_off = smallest_sets(structure, cuts, rank, limit)
                assert [[rank[c] for c in members] for members in listed] == expected[:limit], seed
                assert cut_off == (len(expected) > limit), seed


def test_the_likeliest_sets_come_first():
    for seed in range(200):
        network, truth = case(seed, 8)
        structure, fails = compile_structure(network), np.array(chances(seed, network.component_count))
        for cuts, sets, holds in ((True, truth.cut_sets(), fails), (False, truth.path_sets(), 1 - fails)):
            listed, cut_off = likeliest_sets(structure, cuts, Tails(1 - fails, fails), range(len(fails)), 3)
            expected = sorted((prod(holds[list(members)]) for members in sets), reverse=True)[:3]
            assert len({tuple(members) for members in listed} & set(sets)) == len(expected), seed
            assert all(map(close, (prod(holds[members]) for members in listed), expected)), seed
            assert cut_off == (len(sets) > 3), seed
