import numpy as np
import pytest
from PySide6.QtWidgets import QPushButton

from tests.support.examples import series
from tests.support.explaining import set_rate, shown
from tests.support.files import exponential


@pytest.fixture
def pump(desk):
    model = series(Pump="rate") | {"downtime_cost": 50}
    model["nodes"][0]["repair"] = exponential(0.1)
    desk.open(model, parameters={"rate": 0.01})


def availability(t):
    return (0.1 + 0.01 * np.exp(-0.11 * t)) / 0.11


@pytest.mark.parametrize(
    ("page", "switch", "formula"),
    [
        ("Reliability", 0, lambda t: np.exp(-0.01 * t)),
        ("Reliability", 1, lambda t: -np.expm1(-0.01 * t)),
        ("Reliability", 2, lambda t: 0.01 * np.exp(-0.01 * t)),
        ("Reliability", 3, lambda t: 0.01 + 0 * t),
        ("Reliability", 4, lambda t: np.exp(-0.01 * t)),
        ("Availability", 0, availability),
        ("Availability", 1, lambda t: 1 - availability(t)),
        ("Cost", 0, lambda t: 50 / 11 * (t + np.expm1(-0.11 * t) / 0.11)),
    ],
)
def test_each_curve_is_its_closed_form(desk, pump, page, switch, formula):
    panel = desk.page(page)
    panel.switch.choose(switch)
    desk.settle()
    (curve,) = panel.plot.chart.series
    assert not panel.plot.stale
    assert len(curve.x) > 100
    assert curve.y == pytest.approx(formula(curve.x), rel=1e-6, abs=1e-12)


def test_a_reliability_too_near_one_to_write_out_keeps_its_digits(desk):
    desk.open(series(A=6e-23))
    assert desk.figure("reliability") == "1 − 6e-21"


def test_a_few_given_times_still_draw_a_curve(desk):
    desk.open(series(A=0.01) | {"times": [30, 100]})
    panel = desk.page("Reliability")
    desk.settle()
    times = panel.plot.chart.series[0].x
    assert (len(times) > 100, times[0], times[-1], 30 in times) == (True, 0, 100, True)


def test_a_sweep_is_stored_in_the_model_and_plotted(desk, pump):
    panel = desk.page("Sweep")
    desk.choose(panel.parameter, "rate")
    desk.type(panel.first, "1e-3")
    desk.type(panel.last, "0,1")
    panel.count.setValue(3)
    desk.settle()
    assert desk.model.sweep.values == (0.001, 0.01, 0.1)
    desk.choose(panel.measure, "Mean time to failure")
    assert panel.plot.chart.series[0].y == pytest.approx([1000, 100, 10])
    desk.type(panel.first, "0")
    assert "above 0" in panel.plot.message.text()


def test_a_curve_from_before_an_unseen_edit_or_an_error_is_dimmed_at_once(desk, pump):
    panel = shown(desk, "Availability")
    desk.page("Problems")
    set_rate(desk, 0.02)
    desk.window.results.pane.tabs.show_page("Availability")
    assert panel.plot.stale
    desk.settle()
    set_rate(desk, -1)
    set_rate(desk, 0.03)
    assert panel.plot.stale
    assert desk.view.results.is_stale("mttf")


def test_a_stopped_sweep_says_so_and_is_taken_up_again(desk, pump):
    panel = desk.page("Sweep")
    panel.parameter.show_value("rate")
    panel.parameter.chosen.emit("rate")
    panel.findChild(QPushButton).click()
    assert "Stopped" in panel.plot.message.text()
    desk.run("Solve Again")
    desk.settle()
    assert (len(panel.plot.chart.series[0].x), panel.plot.stale, panel.note.text()) == (21, False, "exact")


def test_a_sweep_that_fails_part_way_says_so_for_every_measure(desk):
    desk.open(series(A="rate") | {"sweep": {"parameter": "rate", "values": [0.1, 0.2, -1]}}, parameters={"rate": 0.1})
    panel = shown(desk, "Sweep")
    panel.measure.chosen.emit(None)
    assert panel.plot.stale
    assert "rate = -1" in panel.plot.message.text()


def test_a_sweep_from_a_file_is_shown_on_the_scale_that_suits_it(desk):
    for values, logarithmic in (([1, 2, 5, 10, 20], True), ([1, 2, 3, 4], False), ([0, 1, 10], False)):
        desk.open(series(A="1/life") | {"sweep": {"parameter": "life", "values": values}}, parameters={"life": 1})
        assert desk.page("Sweep").logarithmic.isChecked() == logarithmic
