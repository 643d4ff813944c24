import mpmath
import numpy as np
import pytest

from reldesk.engine.structure import compile_structure
from tests.support.enumeration import Enumeration, network_of, random_network


def exact(truth, hazards, cumulative):
    works = [mpmath.exp(-mpmath.mpf(value)) for value in cumulative]
    reliability = density = mpmath.mpf(0)
    for state in filter(truth.works.get, truth.works):
        chance = mpmath.fprod(p if c in state else 1 - p for c, p in enumerate(works))
        reliability += chance
        density += chance * sum(hazards[c] for c in state if not truth.works[state - {c}]) if chance else 0
    return (float(density / reliability), float(-mpmath.log(reliability))) if reliability else (np.nan, np.inf)


def test_hazards_long_after_the_reliability_has_underflowed():
    for seed in range(200):
        rng = np.random.default_rng(seed)
        network = random_network(rng, 6)
        count = network.component_count
        cumulative = rng.choice([0, 1, 1000, 1000, np.inf], count) + rng.random(count) * (rng.random(count) < 0.9)
        hazards = np.where(np.isinf(cumulative), np.nan, rng.random(count))
        found = compile_structure(network).hazards(hazards[:, None], cumulative[:, None])
        expected = exact(Enumeration(network), hazards, cumulative)
        assert np.ravel(found) == pytest.approx(expected, rel=1e-10, abs=1e-13, nan_ok=True), seed


def test_like_units_in_parallel_share_the_hazard_at_any_age():
    pair = network_of({"a": 0, "b": 1}, [("start", "a"), ("start", "b"), ("a", "end"), ("b", "end")])
    assert compile_structure(pair).hazards(np.full((2, 1), 3.0), np.full((2, 1), 1e20)).hazard == [3.0]
