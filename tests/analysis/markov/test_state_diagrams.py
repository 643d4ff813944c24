import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import reldesk
from reldesk.api import ModelWarning
from reldesk.model import markov
from reldesk.model.errors import RelDeskError
from reldesk.model.project import Project
from reldesk.model.rbd import Subdiagram
from reldesk.model.values import replace
from tests.support.chains import diagram_of, state_diagram_of
from tests.support.simulation import unit


def solved(model, **options):
    return reldesk.solve(Project(models=(model,)), model.name, **options)


def one_unit(failure, repair, **fields):
    return state_diagram_of({"up": True, "down": False}, [("up", "down", failure), ("down", "up", repair)], **fields)


@pytest.mark.parametrize("scale", [1e-200, 1.0, 1e200])
def test_one_unit_at_any_time_scale(scale):
    result = solved(one_unit(1e-20 * scale, scale))
    times = result["times"] * scale
    assert_allclose(result["unreliability"], -np.expm1(-1e-20 * times), rtol=1e-10)
    assert_allclose(result["unavailability"], -1e-20 * np.expm1(-times), rtol=1e-10)
    assert_allclose(result["state_probabilities"]["down"], result["unavailability"], rtol=1e-12)
    assert_allclose([result["mttf"], result["mean_down_time"]], [1e20 / scale, 1 / scale], rtol=1e-13)
    assert result["steady_state"]["down"] == pytest.approx(1e-20, rel=1e-13, abs=0)


def test_automatic_times_show_both_the_repair_and_the_life():
    times = solved(one_unit(1e-7, 0.1))["times"]
    assert 150 <= len(times) <= 320
    assert 5e7 <= times[-1] <= 1e8
    assert np.count_nonzero((times > 1) & (times < 50)) >= 20


def test_a_self_loop_counts_only_for_its_cost():
    model = state_diagram_of({"up": True, "down": False}, [("up", "up", 4.0, 10.0), ("up", "down", 0.5, 3.0)])
    result = solved(model, times=[1.0, 1e6])
    assert result["mttf"] == pytest.approx(2)
    assert_allclose(result["cumulative_cost"], 83 * -np.expm1([-0.5, -5e5]), rtol=1e-10)
    assert result["steady_cost_rate"] == 0


def test_a_chain_that_never_moves():
    result = solved(state_diagram_of({"only": True}, []))
    assert (result["mttf"], result["mean_up_time"], result["failure_frequency"]) == (math.inf, math.inf, 0)
    assert math.isnan(result["mean_down_time"])
    assert (result["reliability"] == 1).all()


def test_a_chain_that_starts_down_has_failed():
    model = state_diagram_of({"down": False, "up": True}, [("down", "up", 1.0)])
    result = solved(model, times=[0, 2])
    assert (result["mttf"], result["reliability"].tolist(), result["steady_availability"]) == (0, [0, 0], 1)
    assert_allclose(result["unavailability"], [1, math.exp(-2)])


@pytest.mark.parametrize("walked", [0, 100])
def test_unreachable_states_draw_one_warning(walked, monkeypatch):
    monkeypatch.setattr(markov, "MOST_TRANSITIONS_WALKED", walked)
    monkeypatch.setattr("reldesk.analysis.markov.providers.MOST_TRANSITIONS_WALKED", walked)
    with pytest.warns(ModelWarning, match="cannot be reached") as caught:
        result = solved(one_unit(0, 1.0))
    assert ['"down"' in str(warning.message) for warning in caught] == [True]
    assert result["steady_state"] == {"up": 1, "down": 0}


def test_initial_probabilities_must_sum_to_one():
    model = one_unit(1.0, 1.0)
    with pytest.raises(RelDeskError, match="initial probabilities must sum to 1"):
        solved(replace(model, states=tuple(replace(state, initial=0.7) for state in model.states)))


def test_a_state_diagram_stands_in_a_block_diagram():
    inner = state_diagram_of({"up": True, "down": False}, [("up", "down", 0.01, 50), ("down", "up", 0.2)])
    pairs = [
        diagram_of([first, unit("B", 0.02, 0.1)], "A", "B", name=name, downtime_cost=9, times=(5, 300))
        for name, first in [
            ("Drawn", Subdiagram(id="A", model="Chain")),
            ("Blocks", unit("A", 0.01, 0.2, repair_cost=50)),
        ]
    ]
    names = [
        "reliability",
        "density",
        "mttf",
        "unavailability",
        "cumulative_cost",
        "mean_down_time",
        "steady_cost_rate",
    ]
    drawn, blocks = (reldesk.solve(Project(models=(inner, *pairs)), pair.name, measures=names) for pair in pairs)
    for name in names:
        assert_allclose(drawn[name], blocks[name], rtol=1e-7)
