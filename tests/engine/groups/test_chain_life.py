import numpy as np
import pytest
from numpy.testing import assert_allclose

from reldesk.engine.arrays import no_progress
from reldesk.engine.groups import chain_life
from reldesk.engine.groups.loaded import loaded_chain
from reldesk.engine.laws.flow import Flow
from reldesk.engine.markov import Chain


def assert_matches_squaring(chain, times):
    life = chain_life.LargeChainLife(chain, no_progress)
    chances = Flow(chain.initial, chain.rates.toarray()).probabilities(times)
    expected = [chances @ chain.up, chances @ ~chain.up, chances @ chain.failure_rates]
    assert_allclose([*life.tails(times), life.density(times)], expected, rtol=chain_life.TOLERANCE, atol=1e-270)


@pytest.mark.parametrize("cheap_steps", [0, 1e12], ids=["layers", "jumps"])
@pytest.mark.parametrize("loads", [(1, 1.5, 2, 2.5, 3, 3.5), (1, 0.5, 0.2), (1, 3, 0, 2)])
def test_both_records_agree_with_the_matrix_exponential(monkeypatch, cheap_steps, loads):
    monkeypatch.setattr(chain_life, "_CHEAP_STEPS", cheap_steps)
    chain = loaded_chain(6, 1e-6 * np.array(loads), False, no_progress)
    assert_matches_squaring(chain, np.append(0, np.geomspace(1, 1e10, 60)))


@pytest.mark.parametrize("factor", [100.0, 0.01])
def test_a_stiff_line_is_followed_to_its_end(factor):
    chain = loaded_chain(6, factor ** np.arange(6), False, no_progress)
    assert_matches_squaring(chain, np.geomspace(1e-14, 1e14, 90))


def test_a_chain_with_a_cycle():
    chain = Chain.of([1, 0, 0], [0, 1, 1], [1, 0, 2], [1.0, 2.0, 1.0], [True, True, False])
    assert_matches_squaring(chain, np.geomspace(1e-8, 1e4, 30))
