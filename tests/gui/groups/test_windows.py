import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from reldesk.formats.project_file import read_project
from reldesk.gui.groups.common import StateDiagramButton
from reldesk.gui.groups.detail import DetailWindow
from reldesk.gui.groups.k_out_of_n import KOutOfNForm
from reldesk.gui.groups.units import UnitsEditor
from reldesk.model import laws
from reldesk.model.items import ItemKey
from tests.support.files import exponential, law, weibull
from tests.support.groups import group_project


def open_group(desk, kind, **fields):
    desk.open(*group_project(kind, **fields).models)
    desk.select(ItemKey("nodes", "G"))


def group(desk):
    return desk.document.project.model("D").nodes[0]


def detail(desk, command):
    desk.run(command)
    (window,) = [window for window in desk.window.findChildren(DetailWindow) if window.isVisible()]
    return window


def inspected(desk, kind):
    desk.window.docks.inspector.refresh()
    return desk.window.docks.inspector.form.findChild(kind)


def test_units_are_added_edited_and_pasted(desk):
    open_group(desk, "k_out_of_n", k=1, units=[{"life": exponential(0.01)}])
    inspected(desk, UnitsEditor).table.add_row()
    desk.window.docks.inspector.refresh()
    desk.type("Count", "4")
    assert [unit.count for unit in group(desk).units] == [1, 4]
    assert inspected(desk, KOutOfNForm).summary.text() == "It works while 1 of its 5 units do."
    sheet = detail(desk, "Group in Detail").editor
    QGuiApplication.clipboard().setText("Name\tMTBF\tMTTR\nA\t100\t2\nB\t300\t2\n")
    sheet.table.paste_clipboard()
    desk.settle()
    assert [unit.life.evaluated_rate() for unit in group(desk).units[2:]] == pytest.approx([1 / 100, 1 / 300])
    QGuiApplication.clipboard().setText("hello")
    sheet.table.paste_clipboard()
    desk.settle()
    assert "no table of units" in desk.notices[-1]
    desk.document.undo()
    assert len(group(desk).units) == 2


def test_a_spare_is_made_hot_and_moved_up(desk):
    open_group(desk, "standby", units=[{"life": exponential(0.01)}, {"life": exponential(0.02), "count": 2}])
    editor = inspected(desk, UnitsEditor)
    editor.table.view.selectRow(1)
    desk.choose("As a spare", "Hot")
    assert group(desk).units[1].dormant_life == laws.Exponential(rate=0.02)
    editor.move_row(-1)
    assert [unit.count for unit in group(desk).units] == [2, 1]
    assert inspected(desk, KOutOfNForm).summary.text() == "The first unit runs; 1 cold and 1 hot spares wait in order."


def test_three_units_of_two_phases_show_as_27_states(desk):
    open_group(desk, "k_out_of_n", k=2, units=[{"life": law("hypoexponential", rates=[1, 2 + at])} for at in range(3)])
    desk.run("Show Group as State Diagram")
    desk.settle()
    assert len(desk.model.states) == 27


def test_a_group_without_a_chain_says_why(desk):
    open_group(desk, "k_out_of_n", k=1, units=[{"life": weibull(2, 1)}])
    shower = inspected(desk, StateDiagramButton)
    shower.button.click()
    desk.settle()
    assert "phase-type" in shower.remark.text()


def test_clicking_units_shows_the_load_and_then_the_failure(desk, qtbot):
    open_group(desk, "consecutive", n=6, k=3, life=exponential(0.01), load="1 + j/2")
    window = detail(desk, "Group in Detail")
    line = window.editor

    def click(unit):
        qtbot.mouseClick(line.view, Qt.MouseButton.LeftButton, pos=line.view.centre_of(unit - 1).toPoint())
        line.view.grab()

    click(3)
    click(4)
    assert line.verdict.text() == "The line works"
    assert "Unit 2 carries 2 more, at 2× its rate." in line.explanation.text()
    click(2)
    assert line.verdict.text() == "The line has failed"
    assert not desk.document.modified
    desk.document.edit_model("Delete", type(desk.model)(name="D"))
    desk.wait(lambda: not desk.window.findChildren(DetailWindow))


def test_the_phase_editor_marks_a_wrong_row_and_mends_it(desk):
    open_group(desk, "block", life=law("phase_type", initial=[1, 0], generator=[[-0.3, 0.1], [0, -1]]))
    sheet = detail(desk, "Edit Phases").editor
    cells = sheet.table.model()
    cells.setData(cells.index(0, 2), "0,5")
    desk.wait(lambda: "Row 1 sums to more than 0" in sheet.remark.text())
    assert cells.index(0, 1).data(Qt.ItemDataRole.ToolTipRole)
    sheet.grab()
    cells.setData(cells.index(0, 3), "0.2")
    assert group(desk).life.generator[0] == (-0.7, 0.5)
    desk.wait(sheet.remark.isHidden)


def test_a_fit_is_cancelled_run_again_and_used_in_one_step(desk):
    open_group(desk, "block", life=weibull(2, 100))
    sheet = detail(desk, "Approximate by Phase Type").editor
    sheet.cancel()
    assert not sheet.runner.busy
    assert not sheet.use.isEnabled()
    sheet.phases.setValue(1)
    desk.wait(sheet.use.isEnabled)
    assert sheet.error.text() == "The largest error in R(t) is 0.22"
    assert [len(plot.chart.series) for plot in (sheet.reliability, sheet.density)] == [2, 2]
    sheet.use.click()
    assert group(desk).life.generator[0][0] == pytest.approx(-1 / 88.6227)
    desk.document.undo()
    assert group(desk).life == laws.Weibull(shape=2, scale=100)


def test_a_detail_window_saves_and_undoes_what_is_being_typed(desk, tmp_path):
    open_group(desk, "k_out_of_n", k=1, units=[{"life": exponential(0.01)}])
    desk.document.mark_saved(path := tmp_path / "group.reldesk")
    window = detail(desk, "Group in Detail")
    desk.wait(window.isActiveWindow)
    view = window.editor.table.view
    view.setCurrentIndex(view.model().index(0, 0))
    view.edit(view.currentIndex())
    desk.qtbot.keyClicks(window.focusWidget(), "7")
    desk.qtbot.keyClick(window.focusWidget(), Qt.Key.Key_S, Qt.KeyboardModifier.ControlModifier)
    assert read_project(path).model("D").nodes[0].units[0].count == 7
    desk.qtbot.keyClick(window.focusWidget(), Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert group(desk).units[0].count == 1
