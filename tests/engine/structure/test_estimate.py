import numpy as np
import pytest

from reldesk.engine.arrays import Tails
from reldesk.engine.structure import estimate_reliability
from tests.support.enumeration import Enumeration, network_of, random_network


def test_the_interval_holds_the_truth_about_as_often_as_it_says():
    held = []
    for seed in range(100):
        rng = np.random.default_rng(seed)
        network = random_network(rng, 5)
        fails = np.sort(rng.random((network.component_count, 2)))
        found = estimate_reliability(network, Tails(1 - fails, fails), histories=5000, seed=seed)
        truth = np.array([float(Enumeration(network).reliability(column)) for column in fails.T])
        assert found.tails.works == pytest.approx(truth, abs=0.03), seed
        assert (found.high - found.low < 0.03).all()
        held += list((found.low <= truth) & (truth <= found.high))
    assert np.mean(held) > 0.92


def test_a_failure_never_seen_is_not_called_impossible():
    block = network_of({"a": 0}, [("start", "a"), ("a", "end")])
    found = estimate_reliability(block, Tails(np.ones((1, 1)), np.full((1, 1), 1e-20)), histories=1000)
    assert (found.low[0], found.high[0]) == pytest.approx((0.025 ** (1 / 1000), 1.0))
