import pytest

import reldesk
from reldesk.model.items import ItemKey
from reldesk.model.laws import Constant, Weibull
from reldesk.model.rbd import Block, Diagram, Link, Preventive
from reldesk.model.studies.examples import inspected_machine, pipeline
from reldesk.model.values import replace


def cell(table, row, column):
    return table.model().index(row, column).data()


def test_a_blocks_study_gives_it_an_age_that_the_long_run_honours(desk):
    pump = Block(id="Pump", life=Weibull(shape=2.5, scale=1000), repair=Constant(time=1e-6), repair_cost=5)
    pump = replace(pump, preventive=Preventive(age=2000, cost=1))
    loop = Diagram(name="Loop", nodes=(pump,), links=(Link("start", "Pump"), Link("Pump", "end")))
    desk.open(loop, replace(loop, name="Twin"))
    desk.select(ItemKey("nodes", "Pump"))
    desk.run("Replacement Study")
    desk.settle()
    assert desk.view.plot.chart.markers[0].x == pytest.approx(493.047)
    desk.run("Apply Age to Block")
    assert desk.document.project.model("Loop").nodes[0].preventive == Preventive(age=493.04, cost=1)
    rate = reldesk.solve(desk.document.project, "Loop", measures=["steady_cost_rate"])["steady_cost_rate"]
    assert rate == pytest.approx(0.00346204273878)
    desk.type("Preventive", "9")
    assert not desk.view.picker.can_apply()
    desk.settle()
    assert desk.view.sentence.text().startswith("Run to failure")
    desk.run("Apply Age to Block")
    assert desk.document.project.model("Loop").nodes[0].preventive is None


def test_a_short_line_lists_its_failure_paths(desk):
    desk.open(replace(pipeline("Line"), n=3, rate=1))
    desk.settle()
    view = desk.view
    desk.choose(view.paths_k, "k = 2")
    assert [cell(view.paths, 1, column) for column in (1, 4, 5)] == ["1 → 3 → 2", "0.16667", "1.5"]
    assert [cell(view.ratios, 2, column) for column in range(6)] == ["θ₁ = 10 (yours)", "3", "3", "3", "3", "2"]
    desk.type("Units (n)", "6")
    desk.settle()
    assert "up to 5" in view.paths_note.text()
    assert view.by_k.model().rowCount() == 6


def test_a_long_run_is_cancelled_and_can_be_run_again(desk):
    desk.open(replace(pipeline("Line"), n=1000, histories=10**8))
    desk.run("Stop Solving")
    desk.settle()
    assert desk.view.sentence.text() == "Stopped."
    desk.run("Solve Again")
    assert desk.view.results.runner.busy
    desk.run("Stop Solving")


def test_a_plan_of_ones_own_is_shown_beside_the_best(desk):
    desk.open(inspected_machine("Press"))
    desk.settle()
    view = desk.view
    assert view.schedule.model().rowCount() == 6
    assert len(view.hazard.chart.markers) == 5
    assert len(view.cost.chart.series) == 5
    desk.run("Compare with Your Own Plan")
    for label, text in (("Period", "500"), ("Inspections", "3"), ("Spacing ratio", "0.8")):
        desk.type(label, text)
    desk.settle()
    view.shown_plan.choose(1)
    assert [cell(view.schedule, row, 1) for row in range(4)] == ["169.4", "304.9", "413.3", "500"]
    assert view.plan.verdict.text() == "It costs 3.125 per h, 0.38% more than the best."
    assert sum(view.split.chart.series[0].x) == pytest.approx(3.12454792241245)
