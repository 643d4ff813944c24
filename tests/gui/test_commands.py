import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from reldesk.formats.project_file import read_project
from reldesk.model.items import ItemKey
from tests.support.examples import series


@pytest.fixture
def path(desk, tmp_path):
    desk.open(series(A="rate"), parameters={"rate": 0.01})
    desk.document.mark_saved(tmp_path / "typed.reldesk")
    return desk.document.path


def test_saving_takes_in_a_cell_that_is_being_typed(desk, path):
    table = desk.window.docks.parameters.table
    table.setCurrentCell(0, 1)
    table.setFocus()
    desk.qtbot.keyClick(table, Qt.Key.Key_F2)
    desk.qtbot.keyClicks(QApplication.focusWidget(), "0.25")
    desk.run("Save")
    assert read_project(path).parameters == {"rate": 0.25}
    assert table.hasFocus()


def test_saving_takes_in_a_name_that_is_being_typed_on_the_canvas(desk, path):
    desk.select(ItemKey("nodes", "A"))
    desk.run("Rename")
    desk.qtbot.keyClicks(QApplication.focusWidget(), "Pump")
    desk.run("Save")
    assert read_project(path).models[0].nodes[0].id == "Pump"


def test_undo_names_its_step_as_the_menu_did(desk, path):
    desk.select(ItemKey("nodes", "A"))
    desk.run("Add in Parallel")
    assert desk.window.menus.action("Undo").text() == "&Undo Add in Parallel"
