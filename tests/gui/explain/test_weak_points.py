import math

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt

from reldesk.gui.canvas.overlay import Overlay, shaded
from tests.support.examples import series
from tests.support.explaining import ODD_NAME, flooded_pair, motor_and_pumps, rows_of, set_rate, shown

RATES = np.array([0.001, 0.004, 0.002])


@pytest.fixture
def loop(desk):
    desk.open(motor_and_pumps(), series("Other", X=0.01), parameters={"rate": 0.001})


def importances(m, a, b):
    """Of the motor and of pump A, from the three chances of failure."""
    whole = m + (1 - m) * a * b
    motor = [1 - a * b, (1 - a * b) * m / whole, m / whole, 1 / whole, whole / (a * b)]
    pump = [(1 - m) * b, (1 - m) * b * a / whole, a * b / whole, (m + (1 - m) * b) / whole, whole / m]
    return {"Motor": motor, "A": pump}


def assert_importances(panel, failures):
    found = {name: values for name, *values in rows_of(panel.table)}
    for name, expected in importances(*failures).items():
        assert found[name] == pytest.approx(expected, rel=1e-9)


def test_importance_at_the_mission_time_in_the_long_run_and_at_the_cursor(desk, loop):
    panel = shown(desk, "Importance")
    failures = -np.expm1(-100 * RATES)
    assert_importances(panel, failures)
    assert [name for _, name in panel.plot.chart.y_ticks] == ["Motor", ODD_NAME, "A"]
    assert "Q1 / Q" in panel.table.model().headerData(4, Qt.Orientation.Horizontal, Qt.ItemDataRole.ToolTipRole)

    desk.run("Rank by Risk Achievement")
    overlay = desk.view.scene.overlay
    assert overlay.legend.title == "Risk achievement at 100 h"
    assert overlay.values["A"] == pytest.approx(importances(*failures)["A"][3])
    assert overlay.tints["Motor"] != overlay.tints["A"]
    assert [row[0] for row in rows_of(panel.table)] == ["Motor", ODD_NAME, "A"]

    header = panel.table.horizontalHeader()
    desk.qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(header.sectionPosition(1) + 20, 8))
    assert (panel.measure.currentText(), rows_of(panel.table)[0][0]) == ("Birnbaum", "Motor")
    desk.run("Importance as Bars or Curves")
    desk.settle()
    motor = next(curve for curve in panel.plot.chart.series if curve.name == "Motor")
    assert motor.y == pytest.approx(1 - np.expm1(-0.004 * motor.x) * np.expm1(-0.002 * motor.x))
    panel.time_cursor.move_to(400)
    assert_importances(panel, -np.expm1(-panel.time_cursor.time * RATES))

    desk.run("Importance at a Time or in the Long Run")
    desk.settle()
    assert_importances(panel, RATES / (RATES + 0.1))


def test_cut_and_path_sets_come_likeliest_first_and_light_up(desk, loop):
    panel = shown(desk, "Cut sets")
    m, a, b = -np.expm1(-100 * RATES)
    whole = m + (1 - m) * a * b
    assert rows_of(panel.table) == [
        [1, pytest.approx(m), pytest.approx(m / whole), "Motor  —  single point of failure"],
        [2, pytest.approx(a * b), pytest.approx(a * b / whole), f"{ODD_NAME}, A"],
    ]
    panel.table.select_row(1)
    assert (desk.view.scene.overlay.lit, desk.view.scene.overlay.weak_points) == ({"A", ODD_NAME}, {"Motor"})
    desk.run("Minimal Path Sets")
    desk.settle()
    assert [row[1] for row in rows_of(panel.table)] == pytest.approx([math.exp(-0.3), math.exp(-0.5)])
    assert desk.view.scene.overlay.lit is None


def test_the_count_takes_in_the_sets_that_are_not_listed(desk):
    stages = [[f"{stage}a", f"{stage}b"] for stage in range(11)]
    model = series(**{name: 0.001 for stage in stages for name in stage})
    ends = zip([["start"], *stages], [*stages, ["end"]], strict=True)
    desk.open(model | {"links": [{"from": a, "to": b} for left, right in ends for a in left for b in right]})
    desk.run("Minimal Path Sets")
    panel = shown(desk, "Cut sets")
    assert (panel.count.text(), panel.table.model().rowCount()) == ("2,048 minimal path sets", 1000)


def test_a_common_cause_appears_by_name(desk):
    desk.open(flooded_pair())
    own, flood = -math.expm1(-0.8), -math.expm1(-0.2)
    assert rows_of(shown(desk, "Importance").table)[0][:2] == ["Flood", pytest.approx(1 - own**2)]
    panel = shown(desk, "Cut sets")
    assert [row[1] for row in rows_of(panel.table)] == pytest.approx([own**2, flood])
    assert panel.weak_points.text() == "1 single point of failure: Flood"
    assert not desk.view.scene.overlay.weak_points
    desk.run("Minimal Path Sets")
    desk.settle()
    panel.table.select_row(0)
    assert desk.view.scene.overlay.lit == {"A"}


@pytest.mark.parametrize("title", ["Importance", "Cut sets"])
def test_an_old_answer_is_never_shown_as_current(desk, loop, title):
    panel = shown(desk, title)
    set_rate(desk, 0.5)
    overlay = desk.view.scene.overlay
    assert not panel.table.isEnabled()
    assert not overlay.values
    desk.settle()
    assert panel.table.isEnabled()
    set_rate(desk, -1)
    assert rows_of(panel.table) == []
    assert not desk.view.scene.overlay.values
    assert not desk.view.scene.overlay.weak_points


@pytest.mark.parametrize("title", ["Importance", "Cut sets", "What-if"])
def test_a_panel_works_and_marks_only_while_it_is_seen(desk, loop, title, monkeypatch):
    shown(desk, title)
    first = desk.view
    assert first.scene.overlay != Overlay()
    desk.workspace.show_model("Other")
    assert first.scene.overlay == Overlay()
    desk.settle()
    desk.page("Reliability")
    assert desk.view.scene.overlay == Overlay()
    tasks, submit = [], desk.workspace.workers.submit
    monkeypatch.setattr(desk.workspace.workers, "submit", lambda *what: tasks.append(what[0]) or submit(*what))
    set_rate(desk, 0.002)
    desk.settle()
    assert tasks == [desk.view.results.runner]


def test_without_a_mission_time_the_time_is_named(desk):
    desk.open(motor_and_pumps(0.001, mission_time=None, times=[0, 200]))
    panel = shown(desk, "Importance")
    assert panel.when.currentText() == "At 100 h"
    assert_importances(panel, -np.expm1(-100 * RATES))
    assert "No mission time" in shown(desk, "Cut sets").detail.text()


def test_blocks_that_differ_only_by_rounding_get_one_colour():
    assert len(set(shaded({"A": 0.3, "B": 0.1 + 0.2}, "Birnbaum").tints.values())) == 1
