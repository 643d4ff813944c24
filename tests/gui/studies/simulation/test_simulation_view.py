import math

import numpy as np
import pytest
from PySide6.QtWidgets import QCheckBox

from reldesk.gui.studies.simulation.commands import simulate
from reldesk.model.rbd import Block, ProofTest, SparePool
from reldesk.model.studies.simulation import Simulation
from tests.support.drawing import drawn, keys
from tests.support.simulation import fixed, simulated, unit

UNIT = drawn("start A end", unit("A", 0.01, 0.05, repair_cost=70), downtime_cost=10, mission_time=100)


@pytest.fixture(scope="module", autouse=True)
def _compiled():
    """Once here, rather than in each worker at once."""
    simulated(UNIT, 1, 1)


def study(**fields):
    return Simulation(**{"name": "Run", "model": "System", "horizon": 100, "histories": 2000} | fields)


def test_exact_answers_are_drawn_over_the_estimates(desk):
    desk.open(UNIT)
    simulate(desk.workspace)
    assert (desk.model.model, desk.model.horizon) == ("System", 100)
    desk.wait(lambda: desk.view.exact.solution and desk.view.results.solution)
    desk.settle()
    estimate, exact = desk.page("Over time").plot.chart.series
    assert exact.y == pytest.approx(1 + np.expm1(-0.06 * exact.x) / 6)
    assert np.all(np.abs(estimate.y - exact.y) <= estimate.band[1] - estimate.band[0])
    page = desk.page("Convergence")
    assert page.plot.chart.series[1].y[-1] == pytest.approx((1 + math.expm1(-6) / 6) / 6)
    page.switch.choose(2)
    assert page.plot.chart.series[1].y[-1] == pytest.approx(1 / math.e)
    assert desk.view.sentence.text().startswith("10,000 histories: ")


def test_stopping_keeps_what_there_is(desk):
    desk.open(study(histories=10**12), UNIT)
    desk.wait(lambda: "so far" in desk.view.sentence.text())
    desk.run("Stop Solving")
    desk.wait(lambda: desk.view.sentence.text().startswith("Stopped after"))
    plot = desk.page("Over time").plot
    assert plot.chart.series
    assert not plot.stale
    desk.type("Target precision", "0.02")
    desk.settle()
    assert "histories: " in desk.view.sentence.text()


def test_blocks_resources_and_the_timeline(desk):
    block = Block(id="<b>A", life=fixed(30), repair=fixed(10), spare="Seals")
    desk.open(study(), drawn("start <b>A end", block, crews=1, spares=(SparePool(id="Seals", stock=1),)))
    desk.settle()
    assert desk.page("Blocks").plot.chart.series[0].x == pytest.approx([40])
    cells = desk.page("Crews and spares").table.model()
    rows = [[cells.index(row, column).data() for column in range(3)] for row in range(cells.rowCount())]
    assert ["Seals", "Stock-outs", "1"] in rows
    timeline = desk.page("Timeline")
    desk.wait(lambda: timeline.plot.chart.series)
    spans = {series.name: (np.nanmin(series.x), np.nanmax(series.x)) for series in timeline.plot.chart.series}
    assert (spans["Under repair"], spans["Waiting for a spare"]) == ((30, 40), (70, 100))


def test_a_refusal_is_shown_in_words(desk):
    desk.open(study(), drawn("start A end", Block(id="A", life=fixed(0), repair=fixed(0))))
    desk.wait(lambda: "zero life and zero repair" in desk.view.sentence.text())
    desk.open(study(model=""))
    desk.wait(lambda: "no diagram is chosen" in desk.view.sentence.text().lower())


def test_the_inspector_edits_a_blocks_maintenance(desk):
    desk.open(drawn("start A end", unit("A", 0.01, 0.05, priority=1), spares=(SparePool(id="Seals", stock=1),)))
    desk.select(*keys("A"))
    next(box for box in desk.window.findChildren(QCheckBox) if box.text() == "Hidden failures").click()
    desk.settle()
    desk.type("Test every", "24")
    desk.choose("Spares from", "Seals")
    assert (desk.model.nodes[0].proof_test, desk.model.nodes[0].spare) == (ProofTest(period=24), "Seals")
