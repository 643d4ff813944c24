"""Every solver against mpmath. The methods for large chains are made to take small ones too."""

from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

from reldesk.engine.markov import FirstPassage, Transient, elimination, long_run, occupancy, transient
from tests.support.chains import exact_course, exact_limit, exact_moments, random_chain

TIMES = np.array([0.0, 1e-3, 40.0, 3e5, 2e9])
# Smaller values than this are only the oracle's rounding.
FAINT = 1e-100


@cache
def courses(seed):
    drawn = random_chain(seed)
    probabilities, costs = zip(*(exact_course(drawn, time) for time in TIMES), strict=True)
    stopped = [exact_course(drawn.stopped(), time)[0] for time in TIMES]
    return np.array(probabilities), np.array(costs), np.array(stopped)


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_curves(seed, large, monkeypatch):
    if large:
        monkeypatch.setattr(transient, "MOST_SQUARED_STATES", 0)
    drawn, (probabilities, costs, stopped) = random_chain(seed), courses(seed)
    solver, passage = Transient(drawn.chain()), FirstPassage(drawn.chain())
    for tails, exact in ((solver.availability(TIMES), probabilities), (passage.tails(TIMES), stopped)):
        assert_allclose(tails, [exact @ drawn.up, exact @ ~drawn.up], rtol=solver.method.tolerance, atol=FAINT)
    assert_allclose(solver.probabilities(TIMES), probabilities, rtol=solver.method.tolerance, atol=FAINT)
    assert_allclose(solver.cumulative_cost(TIMES), costs, rtol=solver.method.tolerance)
    density = stopped @ (drawn.rates @ ~drawn.up * drawn.up)
    assert_allclose(passage.density(TIMES), density, rtol=solver.method.tolerance, atol=FAINT)


@pytest.mark.parametrize("method", ["dense", "blocks", "sweeps"])
@pytest.mark.parametrize("seed", range(20))
def test_long_run_and_moments(seed, method, monkeypatch):
    if method == "blocks":
        monkeypatch.setattr(elimination, "_BLOCK", 3)
        monkeypatch.setattr(elimination, "_LEAF", 1)
    if method == "sweeps":
        monkeypatch.setattr(occupancy, "ALWAYS_ELIMINATED", 0)
    drawn = random_chain(seed, most_states=8, decades=6)
    run, limit = long_run(drawn.chain()), exact_limit(drawn)
    assert_allclose(run.probabilities, limit, rtol=run.method.tolerance or 1e-13)
    frequency = (limit * drawn.up) @ drawn.rates @ ~drawn.up
    expected = [limit @ drawn.up, limit @ ~drawn.up, frequency, limit @ drawn.cost_rates]
    assert_allclose(run[1:5], expected, rtol=1e-10)
    assert_allclose(FirstPassage(drawn.chain()).moments(3), exact_moments(drawn, 3), rtol=1e-10)
