import math
from collections import Counter

import psutil
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLineEdit

from reldesk.gui import theme
from reldesk.gui.kinds import VIEWS
from reldesk.gui.runner import Lane
from reldesk.gui.window.main_window import MainWindow
from reldesk.model.items import ItemKey
from reldesk.model.kinds import KINDS
from reldesk.model.values import set_at
from tests.support.examples import series


def test_a_move_solves_nothing(desk):
    desk.open(series(A=0.001))
    desk.settle()
    desk.document.edit_model("Move", set_at(set_at(desk.model, ("nodes", 0, "x"), 40), ("nodes", 0, "y"), 80))
    assert not desk.view.results.runner.busy


def test_of_quick_edits_only_the_last_is_shown(desk):
    desk.open(series(A=0.001))
    for rate in (0.002, 0.005, 0.01, 0.004):
        desk.document.edit_model("Change", set_at(desk.model, ("nodes", 0, "life", "rate"), rate))
    assert desk.figure("mttf") == "250 h"


def test_a_dead_worker_is_restarted_and_the_user_is_told(desk, pool):
    desk.open(series(A=0.001))
    desk.settle()
    psutil.Process(pool.process_ids(Lane.LIVE)[0]).kill()
    desk.wait(lambda: desk.notices)
    assert "restarted" in desk.notices[0]
    desk.document.edit_model("Change", set_at(desk.model, ("nodes", 0, "life", "rate"), 0.01))
    assert desk.figure("mttf") == "100 h"


def test_parameters_are_edited_renamed_and_slid(desk):
    desk.open(series(A="2*rate"), parameters={"rate": 0.001})
    parameters = desk.window.docks.parameters
    parameters.table.item(0, 1).setText("0,005")
    assert desk.figure("mttf") == "100 h"
    parameters.table.item(0, 0).setText("2 bad")
    assert "cannot name" in parameters.remark.text()
    parameters.table.item(0, 0).setText("λ_A")
    assert desk.model.nodes[0].life.rate == "2*λ_A"
    parameters.table.setCurrentCell(0, 1)
    for place in (150, 170, parameters.slider.maximum()):
        parameters.slider.setValue(place)
    assert desk.figure("reliability") == f"{math.exp(-10):.3e}".replace("0e-0", "e-")
    desk.run("Undo")
    assert desk.workspace.project.parameters == {"λ_A": 0.005}


def test_renaming_a_model_in_the_list_follows_its_uses(desk, qtbot):
    outer = series("Plant", Loop=1)
    outer["nodes"] = [{"id": "Loop", "type": "subdiagram", "model": "Cooling"}]
    desk.open(series("Cooling", A=0.01), outer)
    desk.run("Rename Model")
    field = desk.window.docks.models.findChild(QLineEdit)
    field.setText("R&D")
    qtbot.keyClick(field, Qt.Key.Key_Return)
    desk.wait(lambda: desk.view.name == "R&D")
    assert desk.workspace.project.model("Plant").nodes[0].model == "R&D"
    desk.run("Delete Model")
    assert "still uses" in desk.notices[0]
    assert 'no model "R&D"' in desk.view.results.refusal


def test_a_problem_is_a_line_that_selects_its_item(desk):
    desk.open(series(A=0.001, B=-1))
    lines = desk.page("Problems").lines
    assert lines.item(0).text() == 'Block "B", life.rate: must be at least 0, but it is -1.'
    lines.itemClicked.emit(lines.item(0))
    assert desk.workspace.selection == (ItemKey("nodes", "B"),)


@pytest.mark.parametrize("tag", VIEWS)
def test_each_new_model_opens_fits_a_small_screen_and_has_no_clashing_shortcuts(desk, tag):
    desk.open(series(A=0.001))
    desk.run(KINDS[tag].label)
    assert type(desk.model) is KINDS[tag]
    desk.window.menus.rebuild()
    QApplication.processEvents()
    keys = Counter(keys.toString() for action in desk.window.menus.actions for keys in action.shortcuts())
    assert [text for text, count in keys.items() if count > 1] == []
    least = desk.window.minimumSizeHint()
    assert least.width() <= 1366
    assert least.height() <= 700
    desk.run("Undo")
    assert desk.view.name == "System"


def test_the_theme_and_the_layout_are_remembered(desk, pool):
    desk.open(series(A=0.001))
    desk.run("Dark")
    assert theme.current() is theme.DARK
    desk.run("Parameters")
    inspector = desk.window.docks.inspector.parentWidget()
    desk.window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, inspector)
    desk.window.close()
    again = MainWindow(pool)
    assert again.dockWidgetArea(again.docks.inspector.parentWidget()) == Qt.DockWidgetArea.LeftDockWidgetArea
    assert again.docks.parameters.parentWidget().isHidden()
    assert again.menus.action("Dark").isChecked()
    again.close()
    again.deleteLater()
