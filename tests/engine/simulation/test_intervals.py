import numpy as np
import pytest

from reldesk.engine.simulation.batches import Tally
from reldesk.engine.simulation.intervals import means, shares

TRIALS = 2000


def tally_of(samples):
    """Each column is one experiment."""
    mean, none = samples.mean(axis=0), np.zeros(0, int)
    return Tally(len(samples), mean, ((samples - mean) ** 2).sum(0), samples.min(0), samples.max(0), none, none)


def coverage(estimates, truth):
    return np.mean((estimates.low <= truth) & (truth <= estimates.high))


@pytest.mark.parametrize("count", [2, 5, 30, 500])
def test_a_mean_of_normal_values_is_covered(count):
    samples = np.random.default_rng(1).normal(100, 1, (count, TRIALS))
    assert 0.935 <= coverage(means(tally_of(samples), slice(None), 1.0), 100) <= 0.98


@pytest.mark.parametrize("expected", [0.3, 1, 2, 4, 8, 20, 100])
@pytest.mark.parametrize("sized", [False, True])
def test_a_mean_of_rare_events_is_covered(expected, sized):
    random = np.random.default_rng(2)
    samples = (random.random((500, TRIALS)) < expected / 500) * (random.exponential(size=(500, TRIALS)) if sized else 1)
    assert coverage(means(tally_of(samples), slice(None), 20.0 if sized else 1.0), expected / 500) >= 0.935


@pytest.mark.parametrize("chance", [0.001, 0.01, 0.5, 0.997])
def test_a_share_is_covered(chance):
    assert coverage(shares(np.random.default_rng(3).binomial(1000, chance, TRIALS), 1000), chance) >= 0.94


def test_tallies_join_without_losing_the_spread_beside_a_large_mean():
    samples = np.random.default_rng(4).normal(1e9, 1, (100, 3))
    joined = tally_of(samples[:30]).joined(tally_of(samples[30:]))
    assert joined.squares == pytest.approx(100 * samples.var(axis=0), rel=1e-6)
