import subprocess
import sys

import pytest
from PySide6.QtWidgets import QDockWidget

from reldesk.formats.demos import DEMOS
from reldesk.formats.project_file import read_project, write_project
from reldesk.gui.results.problems import problems_in_view
from reldesk.gui.window.style import program_icon


@pytest.mark.parametrize(
    ("entry", "label"), [("New block diagram", "Block diagram"), ("New state diagram", "State diagram")]
)
def test_a_new_diagram_replaces_the_page_and_closing_brings_it_back(desk, entry, label):
    assert not any(dock.isVisible() for dock in desk.window.findChildren(QDockWidget))
    desk.field(entry).click()
    assert desk.model.label == label
    assert desk.window.docks.models.isVisible()
    assert desk.view.hasFocus()
    assert not desk.window.start_page.isVisible()
    desk.run("Close Project")
    assert desk.window.start_page.isVisible()
    assert desk.view is None


def test_a_recent_file_is_offered_by_its_plain_name(desk, tmp_path):
    path = tmp_path / "P&ID.reldesk"
    write_project(read_project(DEMOS[0].path), path)
    desk.window.open_file(path)
    desk.run("Close Project")
    desk.field("P&ID").click()
    assert desk.document.path == path
    desk.run("Close Project")
    path.unlink()
    desk.field("P&ID").click()
    assert "P&ID" in desk.notices[0]
    assert desk.window.start_page.isVisible()


@pytest.mark.parametrize("demo", DEMOS, ids=lambda demo: demo.name)
def test_a_demo_opens_as_an_unsaved_copy_with_its_note(desk, demo):
    desk.field(demo.title).click()
    assert (desk.document.title, desk.document.path, desk.document.modified) == (demo.title, None, False)
    desk.settle()
    assert desk.view.results.solution.answers
    assert not problems_in_view(desk.workspace)
    assert desk.window.minimumSizeHint().height() <= 700
    guide = desk.window.guide
    assert guide.isVisible()
    assert desk.model.notes == f"{guide.about.text()}\n\nTry:\n{guide.tries.text()}"


def test_the_note_follows_the_model_and_goes_with_the_demo(desk):
    desk.run("Metro train brakes")
    desk.workspace.show_model("Bogie")
    assert "calipers" in desk.window.guide.about.text()
    desk.run("New Project")
    assert not desk.window.guide.isVisible()


def test_the_icon_can_be_drawn(qapp):
    assert program_icon().pixmap(32).toImage().pixelColor(16, 16).alpha() == 255


def test_the_page_loads_neither_the_plots_nor_an_editor():
    script = (
        "import sys; from reldesk.gui.application import Application, Pool, open_window; "
        "pool, application = Pool(), Application(); window = open_window(pool, None); application.processEvents(); "
        "print([name for name in ('pyqtgraph', 'reldesk.gui.rbd.editor') if name in sys.modules]); "
        "window.close(); pool.close()"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "[]\n"
