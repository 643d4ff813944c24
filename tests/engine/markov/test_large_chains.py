"""Chains too large for mpmath, whose answers are known in closed form."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from reldesk.engine.errors import EngineError, NotConvergedError
from reldesk.engine.markov import Chain, FirstPassage, Transient, elimination, long_run, occupancy, transient
from reldesk.engine.markov.occupancy import ELIMINATED, SWEPT


def independent_units(failure, repair, seed=0):
    """Units in parallel, with the states shuffled."""
    size = 2 ** len(failure)
    states, units = np.divmod(np.arange(size * len(failure)), len(failure))
    rates = np.where(states >> units & 1, np.array(repair)[units], np.array(failure)[units])
    name = np.random.default_rng(seed).permutation(size)
    initial, up = np.arange(size) == name[0], np.arange(size) != name[-1]
    return Chain.of(initial, name[states], name[states ^ 1 << units], rates, up)


def line(size, onward, back, up):
    steps = np.arange(size - 1)
    rates = np.append(np.broadcast_to(onward, size - 1), np.broadcast_to(back, size - 1))
    return Chain.of(np.eye(1, size)[0], np.append(steps, steps + 1), np.append(steps + 1, steps), rates, up)


@pytest.mark.parametrize(
    ("units", "slowest", "method"), [(11, 1e-9, ELIMINATED), (13, 0.3, SWEPT)], ids=["stiff", "quick to mix"]
)
def test_long_run_of_independent_units(units, slowest, method):
    repair = np.geomspace(1, slowest, units)
    run = long_run(independent_units(repair / 999, repair))
    assert run.method == method
    assert run.unavailability == pytest.approx(1e-3**units, rel=1e-10, abs=0)
    assert run.mean_down_time == pytest.approx(1 / repair.sum(), rel=1e-10)


@pytest.mark.parametrize("latest", [100.0, 1e12])
def test_availability_of_independent_units(latest):
    repair = np.geomspace(10, 1e-5, 8)
    failure, times = repair / 999, np.geomspace(1e-2, latest, 15)
    exact = np.prod(-1e-3 * np.expm1(-np.outer(times, failure + repair)), axis=1)
    assert_allclose(Transient(independent_units(failure, repair)).availability(times).fails, exact, rtol=1e-8)


def test_implicit_steps_by_sweeps(monkeypatch):
    monkeypatch.setattr(occupancy, "ALWAYS_ELIMINATED", 0)
    repair = np.append(np.linspace(1, 5, 7), 0.002)
    failure, times = repair / 999, np.geomspace(1, 1e7, 15)
    exact = np.prod(-1e-3 * np.expm1(-np.outer(times, failure + repair)), axis=1)
    assert_allclose(Transient(independent_units(failure, repair)).availability(times).fails, exact, rtol=1e-8)


def test_both_tails_of_a_long_erlang_life():
    passage, times = FirstPassage(line(301, 2.0, 0.0, np.arange(301) < 300)), np.array([30, 150, 400, 1e9, np.inf])
    assert_allclose(
        passage.tails(times), [special.gammaincc(300, 2 * times), special.gammainc(300, 2 * times)], rtol=1e-8
    )
    assert_allclose(passage.moments(2), [150, 300 * 301 / 4], rtol=1e-12)


@pytest.mark.parametrize("first_rate", [2.0, 1e12], ids=["uniformized", "implicit"])
def test_earlier_times_are_read_from_the_record(monkeypatch, first_rate):
    monkeypatch.setattr(transient, "MOST_SQUARED_STATES", 0)
    passage = FirstPassage(line(12, np.append(first_rate, np.full(10, 2.0)), 0.0, np.arange(12) < 11))
    passage.tails(np.array([300.0]))
    monkeypatch.delattr(Transient, "_follow_sparsely")
    phases, times = 10 + (first_rate == 2), np.geomspace(300, 0.01, 97)
    expected = special.gammaincc(phases, 2 * times), special.gammainc(phases, 2 * times)
    assert_allclose(passage.tails(times), expected, rtol=1e-8)
    density = 2 * (2 * times) ** (phases - 1) * np.exp(-2 * times) / math.factorial(phases - 1)
    assert_allclose(passage.density(times), density, rtol=1e-8)


def test_a_far_tail_that_grows_from_faint_states(monkeypatch):
    """Forty slow phases and one that is all but instant. Late survivors come from phases that were once negligible."""
    monkeypatch.setattr(transient, "MOST_SQUARED_STATES", 0)
    times = np.array([5.0, 40, 250])
    passage = FirstPassage(line(42, np.append(1e12, np.ones(40)), 0.0, np.arange(42) < 41))
    assert_allclose(passage.tails(times), [special.gammaincc(40, times), special.gammainc(40, times)], rtol=1e-8)


@pytest.mark.parametrize("size", [150, 3000])
def test_a_start_too_rare_for_double_precision(size):
    run = long_run(line(size, 1000.0, 1.0, np.arange(size) < size - 1))
    assert run.availability == pytest.approx(1e-3, rel=1e-10)


def test_a_long_random_walk_falls_back_on_elimination():
    size = 6000
    passage = FirstPassage(line(size, 1.0, 1.0, np.arange(size) < size - 1))
    assert passage.mean() == pytest.approx(size * (size - 1) / 2, rel=1e-11)
    assert passage.moment_method == ELIMINATED


def test_a_periodic_ring():
    size = 5000
    rates = 1.0 + np.arange(size)
    ring = Chain.of(np.eye(1, size)[0], np.arange(size), (np.arange(size) + 1) % size, rates, np.arange(size) > 0)
    assert long_run(ring).unavailability == pytest.approx(1 / math.fsum(1 / rates), rel=1e-10)


def test_what_does_not_converge_is_an_error(monkeypatch):
    monkeypatch.setattr(elimination, "MOST_ENTRIES", 1000)
    monkeypatch.setattr(occupancy, "_MOST_SWEPT_ENTRIES", 1e7)
    with pytest.raises(NotConvergedError, match="too large and too stiff"):
        long_run(line(5000, 1.0, 1.0, np.arange(5000) > 0))


def test_a_mean_past_double_precision_is_an_error():
    with pytest.raises(EngineError, match="double precision"):
        FirstPassage(line(100, 1e-6, 1.0, np.arange(100) < 99)).mean()


def test_too_many_state_probabilities_are_refused():
    with pytest.raises(EngineError, match="fewer times"):
        Transient(line(1000, 1.0, 1.0, np.ones(1000))).probabilities(np.zeros(100_000))
