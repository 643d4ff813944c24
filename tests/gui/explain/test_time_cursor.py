import math

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from reldesk.gui.canvas.overlay import Overlay
from tests.support.explaining import flooded_pair, motor_and_pumps, set_rate, shown, up_and_down


def point_at(plot, time):
    return plot.view.mapFromScene(plot.view.box.mapViewToScene(QPointF(time, 0.7)))


def test_dragging_the_cursor_moves_the_values_on_the_blocks(desk):
    desk.open(flooded_pair())
    panel = shown(desk, "Reliability")
    surface = panel.plot.view.viewport()
    start, end = point_at(panel.plot, 100), point_at(panel.plot, 300)
    QTest.mouseMove(surface, start)
    QTest.mousePress(surface, Qt.MouseButton.LeftButton, pos=start)
    for point in ((start + end) / 2, end):
        # pyqtgraph passes over moves that come too close together.
        desk.qtbot.wait(30)
        QTest.mouseMove(surface, point)
    QTest.mouseRelease(surface, Qt.MouseButton.LeftButton, pos=end)
    time = panel.time_cursor.time
    assert time == pytest.approx(300, abs=6)
    assert desk.view.scene.overlay.values["A"] == pytest.approx(math.exp(-0.01 * time))
    desk.run("Put Back")
    assert desk.view.scene.overlay == Overlay()


def test_playing_moves_the_state_probabilities_and_ends_at_the_last_time(desk):
    desk.open(up_and_down())
    panel = shown(desk, "Availability")
    cursor, times = panel.time_cursor, panel.plot.chart.series[0].x
    desk.run("Play or Pause")
    desk.wait(lambda: cursor.time > 0)
    desk.run("Play or Pause")
    assert desk.view.scene.overlay.values["Down"] == pytest.approx(-0.2 * math.expm1(-0.1 * cursor.time))
    cursor.move_to(times[-3])
    desk.run("Play or Pause")
    desk.wait(lambda: not cursor.is_playing)
    assert cursor.time == times[-1]
    desk.page("Generator")
    assert desk.view.scene.overlay == Overlay()


def test_the_values_at_the_cursor_follow_an_edit_and_go_with_an_error(desk):
    desk.open(motor_and_pumps(), parameters={"rate": 0.001})
    cursor = shown(desk, "Reliability").time_cursor
    cursor.move_to(200)
    set_rate(desk, 0.01)
    desk.settle()
    assert desk.view.scene.overlay.values["Motor"] == pytest.approx(math.exp(-0.01 * cursor.time))
    set_rate(desk, -1)
    assert desk.view.scene.overlay == Overlay()
