import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from reldesk import RelDeskError
from reldesk.analysis.chains.generating import group_chain
from reldesk.engine.markov import Transient, long_run
from tests.support.files import exponential, law, weibull
from tests.support.groups import group_project, solve_group
from tests.support.simulation import assert_agrees, simulated

ERLANG, REPAIR = law("erlang", phases=2, rate=0.01), exponential(0.2)


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        (
            "k_out_of_n",
            {"k": 2, "units": [{"life": ERLANG, "repair": REPAIR, "count": 3}, {"life": exponential(0.01)}]},
        ),
        ("consecutive", {"n": 5, "k": 2, "life": ERLANG, "repair": REPAIR}),
        ("consecutive", {"n": 5, "k": 3, "circular": True, "life": exponential(1e-7), "repair": REPAIR, "load": 2}),
    ],
)
def test_independent_units_agree_with_their_chain(kind, fields):
    times = np.array([1, 50, 2000.0])
    found = solve_group(kind, "unavailability steady_unavailability failure_frequency", times, **fields)
    chain = group_chain(group_project(kind, **fields).models[0].nodes[0])
    run = long_run(chain)
    assert_allclose(found["unavailability"], Transient(chain).availability(times).fails, rtol=1e-8)
    assert_allclose(
        [found["steady_unavailability"], found["failure_frequency"]], [run.unavailability, run.failure_frequency]
    )


def test_units_of_any_law_agree_with_histories():
    random, times = np.random.default_rng(3), np.array([8, 14, 40])
    lengths = np.stack([10 * random.weibull(3, (20_000, 3, 9)), random.lognormal(1, 0.5, (20_000, 3, 9))], axis=-1)
    changes = lengths.reshape(20_000, 3, -1).cumsum(axis=-1)
    simulated = [(((changes <= time).sum(axis=-1) % 2 == 0).sum(axis=1) >= 2).mean() for time in times]
    units = [{"life": weibull(3, 10), "repair": law("lognormal", mu=1, sigma=0.5), "count": 3}]
    found = solve_group("k_out_of_n", "availability steady_availability", times, k=2, units=units)
    assert_allclose(found["availability"], simulated, atol=4 * 0.5 / math.sqrt(20_000))
    up = 1 / (1 + math.exp(1.125) / (10 * math.gamma(4 / 3)))
    assert found["steady_availability"] == pytest.approx(3 * up**2 - 2 * up**3, rel=1e-12)


def test_a_cold_pair_is_a_birth_and_death_chain():
    units = [{"life": exponential(1e-9), "repair": exponential(1), "count": 2}]
    found = solve_group("standby", "steady_unavailability mean_down_time", units=units)
    assert_allclose([found["steady_unavailability"], found["mean_down_time"]], [0.5e-18 / (1 + 1e-9), 0.5], rtol=1e-12)


def test_a_loaded_ring_of_two_is_a_birth_and_death_chain():
    fields = {"n": 2, "k": 2, "circular": True, "life": exponential(0.1), "repair": exponential(1), "load": "1 + 2*j"}
    shares = np.cumprod([1, 0.2 / 1, 0.3 / 2])
    found = solve_group("consecutive", "steady_unavailability", **fields)
    assert found["steady_unavailability"] == pytest.approx(shares[2] / shares.sum(), rel=1e-12)


def test_repaired_standby_of_other_laws_is_left_to_the_simulation():
    units = [{"life": weibull(2, 10), "repair": REPAIR, "count": 2}]
    assert solve_group("standby", "mttf", units=units)["mttf"] == pytest.approx(20 * math.gamma(1.5), rel=1e-7)
    for measure in ("availability", "steady_availability"):
        with pytest.raises(RelDeskError, match=r"G.*simulation study"):
            solve_group("standby", measure, units=units)


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        (
            "standby",
            {
                "switch": 0.9,
                "units": [
                    {"life": law("erlang", phases=2, rate=0.5), "repair": REPAIR},
                    {"life": exponential(0.2), "dormant_life": exponential(0.05), "repair": REPAIR, "count": 2},
                ],
            },
        ),
        ("consecutive", {"n": 5, "k": 2, "life": exponential(0.05), "repair": REPAIR, "load": "1 + j"}),
    ],
)
def test_dependent_units_agree_with_the_simulation_study(kind, fields):
    times = np.linspace(0, 40, 401)
    mean = np.trapezoid(solve_group(kind, "unavailability", times, **fields)["unavailability"], times) / 40
    assert_agrees(simulated(group_project(kind, **fields).models[0], 40, 1500)["mean_unavailability"], mean, within=0.1)
