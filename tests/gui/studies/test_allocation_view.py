import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

import reldesk
from reldesk.gui.importing.dialog import ImportDialog
from reldesk.model.studies.examples import cooling_plant
from reldesk.model.values import replace


@pytest.fixture
def view(desk):
    desk.open(cooling_plant("Plant"))
    desk.settle()
    return desk.view


def set_cell(view, row, column, text):
    table = view.parts.view.model()
    table.setData(table.index(row, column), text)


def test_a_clicked_design_opens_as_a_diagram_of_its_reliability(desk, view):
    points = view.plot.chart.series[1]
    view.plot.clicked.emit(points.x[5] + 0.1, 0.0)
    assert view.which.currentText() == "Chosen on the curve"
    assert f"cost {points.x[5]:g}," in view.summary.text()
    desk.run("Open as Block Diagram")
    drawn = reldesk.solve(desk.document.project, desk.model.name, measures=["reliability"])
    assert drawn["mission"]["reliability"] == pytest.approx(points.y[5])


def test_each_edit_of_the_table_is_one_step_and_a_twin_name_is_refused(desk, view):
    before = desk.model
    set_cell(view, 4, 5, "2,5")
    assert desk.model.subsystems[1].options[1].uses["cost"] == 2.5
    set_cell(view, 4, 1, "9")
    assert "max_units is only 6" in view.results.refusal
    assert "max_units" in view.parts.view.model().index(3, 1).data(Qt.ItemDataRole.ToolTipRole)
    set_cell(view, 4, 3, "Axial")
    assert "already has a part" in desk.notices[-1]
    desk.run("Add Part")
    for _ in range(3):
        desk.document.undo()
    assert desk.model == before


def test_a_limit_that_nothing_fits_is_named_and_an_empty_one_is_removed(desk, view):
    desk.type("Most weight", "10")
    desk.settle()
    assert '"weight" from 10 to 21' in view.sentence.text()
    assert view.design.model().rowCount() == 0
    desk.type("Most weight", "")
    assert desk.model.limits == {"cost": 65}


def test_parts_are_pasted_from_a_spreadsheet(desk):
    desk.open(replace(cooling_plant("Plant"), limits={"cost": 5}, target=None))
    rows = ["Subsystem\tPart\tReliability\tcost\tMax units", "S\tA\t0.9\t2\t4", "S\tB\t0.96\t3\t4"]
    QGuiApplication.clipboard().setText("\n".join(rows))
    desk.run("Paste Parts")
    desk.settle()
    desk.window.findChild(ImportDialog).accept()
    desk.settle()
    assert desk.view.figures["best_reliability"].number.text() == "0.99600"
    assert desk.view.figures["mpi"].number.text() == "60%"
