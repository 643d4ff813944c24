import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests.support.explaining import ODD_NAME, flooded_pair, motor_and_pumps, shown
from tests.support.hand import Hand


def test_clicking_blocks_fails_them_and_leaves_the_model_alone(desk):
    desk.open(motor_and_pumps(0.001))
    before, panel, hand = desk.workspace.project, shown(desk, "What-if"), Hand(desk)
    hand.click("A")
    hand.click("start")
    assert panel.verdict.text() == "The system works"
    assert {key.name for key in desk.view.scene.standing_out() if key.field == "nodes"} == {
        "start",
        "Motor",
        ODD_NAME,
        "end",
    }
    desk.settle()
    intact, damaged = panel.plot.chart.series
    t = intact.x
    assert intact.y == pytest.approx(np.exp(-0.001 * t) * (1 - np.expm1(-0.004 * t) * np.expm1(-0.002 * t)))
    assert damaged.y == pytest.approx(np.exp(-0.003 * t))

    panel.switch.choose(2)
    desk.settle()
    motor, pump = ((0.1 + rate * np.exp(-(0.1 + rate) * t)) / (0.1 + rate) for rate in (0.001, 0.002))
    assert panel.plot.chart.series[1].y == pytest.approx(motor * pump)

    hand.click(ODD_NAME)
    assert (panel.verdict.text(), panel.plot.stale) == ("The system has failed", True)
    desk.settle()
    assert not panel.plot.chart.series[1].y.any()
    desk.run("Restore All Blocks")
    assert (panel.verdict.text(), len(panel.plot.chart.series)) == ("The system works", 1)
    assert desk.workspace.project is before


def test_a_common_cause_can_be_failed_from_the_list(desk):
    desk.open(flooded_pair())
    panel = shown(desk, "What-if")
    (flood,) = panel.blocks.findItems("Flood", Qt.MatchFlag.MatchExactly)
    flood.setCheckState(Qt.CheckState.Checked)
    assert panel.verdict.text() == "The system has failed"
    flood.setCheckState(Qt.CheckState.Unchecked)
    desk.select(desk.view.key_of("A"))
    desk.run("Fail or Restore the Selection")
    desk.settle()
    left = panel.plot.chart.series[1]
    assert left.y == pytest.approx(np.exp(-0.01 * left.x))


def test_a_model_with_an_error_gets_no_verdict(desk):
    desk.open(motor_and_pumps("unknown"))
    panel = shown(desk, "What-if")
    assert panel.verdict.text() == ""
    assert "unknown" in panel.plot.message.text()
