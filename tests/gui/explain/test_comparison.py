import math

import numpy as np
import pytest
from PySide6.QtCore import Qt

from reldesk.gui.explain.baselines import Baselines
from reldesk.model.values import replace
from tests.support.examples import series
from tests.support.explaining import ODD_NAME, rows_of, set_rate, shown, up_and_down
from tests.support.hand import Hand


def changes(desk, *names):
    desk.settle()
    return [desk.window.results.pane.headline.figures[name].change.text() for name in names]


def test_a_baseline_stays_on_every_plot_as_the_model_is_edited(desk):
    desk.open(series(A="rate"), parameters={"rate": 0.002})
    panel = shown(desk, "Reliability")
    desk.run("Pin Baseline")
    Hand(desk).type(ODD_NAME)
    assert changes(desk, "reliability", "mttf") == ["same", "same"]
    set_rate(desk, 0.001)
    assert changes(desk, "reliability", "mttf") == [f"+{math.exp(-0.1) - math.exp(-0.2):.3}", "+100%"]
    now, old = panel.plot.chart.series
    assert (now.name, old.name) == ("Now", ODD_NAME)
    assert now.y == pytest.approx(np.exp(-0.001 * now.x))
    assert old.y == pytest.approx(np.exp(-0.002 * old.x))
    panel.switch.choose(3)
    desk.settle()
    assert panel.plot.chart.series[1].y == pytest.approx(0.002)

    desk.document.edit_model("Change", replace(desk.model, mission_time=1000))
    assert changes(desk, "reliability") == [f"+{math.exp(-1) - math.exp(-2):.3}"]
    desk.run("Remove Newest Baseline")
    assert (changes(desk, "mttf"), len(panel.plot.chart.series)) == ([""], 1)


def test_a_change_too_small_for_a_reliability_to_hold_keeps_its_digits(desk):
    desk.open(series(A="rate"), parameters={"rate": 1e-22})
    Baselines.of(desk.workspace).pin()
    set_rate(desk, 4e-21)
    assert changes(desk, "reliability", "mttf") == ["−3.9e-19", "×0.025"]


def test_a_baseline_follows_a_renaming_and_goes_with_its_project(desk):
    desk.open(up_and_down())
    baselines = Baselines.of(desk.workspace)
    baselines.pin()
    faster = tuple(replace(arrow, rate=0.1) for arrow in desk.model.transitions)
    desk.document.edit(
        "Change", replace(desk.workspace.project, models=(replace(desk.model, name="New", transitions=faster),))
    )
    assert changes(desk, "steady_availability") == ["−0.3"]
    curves = {curve.name: curve for curve in shown(desk, "States").plot.chart.series}
    old = curves["Down (Baseline 1)"]
    assert old.y == pytest.approx(-0.2 * np.expm1(-0.1 * old.x))
    desk.open(up_and_down("New"))
    assert baselines.in_front() == []


def test_models_of_both_kinds_share_a_plot_and_a_mission_time(desk):
    desk.open(series(A=0.01), up_and_down(), series("Slow", mission_time=7, A=0.001), series("Broken", A="unknown"))
    desk.run("Compare All Models")
    panel = shown(desk, "Compare")
    rates = {"System": 0.01, "Chain": 0.02, "Slow": 0.001}
    assert [curve.name for curve in panel.plot.chart.series] == list(rates)
    for curve, row in zip(panel.plot.chart.series, rows_of(panel.table), strict=False):
        rate = rates[curve.name]
        assert curve.y == pytest.approx(np.exp(-rate * curve.x), abs=1e-9)
        assert row[:3] == [curve.name, pytest.approx(math.exp(-100 * rate)), pytest.approx(1 / rate)]
    assert "unknown" in panel.note.text()
    panel.cells.item(1, 0).setCheckState(Qt.CheckState.Unchecked)
    desk.settle()
    assert [curve.name for curve in panel.plot.chart.series] == ["System", "Slow"]


def test_a_baseline_is_renamed_and_hidden_in_the_table(desk):
    desk.open(series(A=0.01))
    baselines = Baselines.of(desk.workspace)
    first, second = baselines.pin(), baselines.pin()
    panel = shown(desk, "Compare")
    panel.cells.item(1, 0).setText("Baseline 2")
    desk.settle()
    assert (first.name, panel.cells.item(1, 0).text()) == ("Baseline 1", "Baseline 1")
    assert "already" in desk.notices[0]
    panel.cells.item(2, 0).setCheckState(Qt.CheckState.Unchecked)
    desk.settle()
    assert (second.shown, desk.window.results.pane.headline.against.text()) == (False, "against Baseline 1")
