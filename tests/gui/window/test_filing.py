import errno
import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QMessageBox

import reldesk
from reldesk.gui.window.faults import catch_faults, log_path, start_log
from reldesk.gui.window.filing import recent_files
from reldesk.model.values import replace
from tests.support.examples import series

Button = QMessageBox.StandardButton


@pytest.fixture
def path(desk, tmp_path):
    """An open file, with one unsaved change."""
    desk.open(series(A=0.001))
    reldesk.save(desk.workspace.project, tmp_path / "plant.reldesk")
    desk.window.open_file(tmp_path / "plant.reldesk")
    desk.document.edit_model("Change", replace(desk.model, mission_time=7))
    return tmp_path / "plant.reldesk"


def saved_mission(path):
    return reldesk.load(path).models[0].mission_time


def test_save_writes_the_file_and_remembers_it(desk, path):
    assert desk.window.isWindowModified()
    desk.run("Save")
    assert (saved_mission(path), desk.window.isWindowModified(), recent_files()) == (7, False, [path])
    assert desk.window.menus.action("plant.reldesk").statusTip() == str(path)


def test_a_full_disk_leaves_the_old_file_and_the_work(desk, path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    desk.run("Save")
    assert "No space left" in desk.notices[0]
    assert (saved_mission(path), desk.model.mission_time, desk.document.modified) == (100, 7, True)


@pytest.mark.parametrize(
    ("answer", "closes", "mission"), [(Button.Save, True, 7), (Button.Discard, True, 100), (Button.Cancel, False, 100)]
)
def test_closing_asks_about_unsaved_changes(desk, path, monkeypatch, answer, closes, mission):
    monkeypatch.setattr(QMessageBox, "exec", lambda box: answer)
    assert desk.window.close() == closes
    assert saved_mission(path) == mission
    desk.window.show()


def test_a_bad_file_is_named_and_the_open_work_stays(desk, path):
    path.with_name("bad.reldesk").write_text("{", encoding="utf-8")
    desk.window.open_file(path.with_name("bad.reldesk"))
    assert "bad.reldesk" in desk.notices[0]
    assert desk.model.mission_time == 7


def test_a_dropped_file_opens(desk, path):
    desk.open(series("Other", A=1))
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(path))])
    nothing = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
    desk.window.dropEvent(QDropEvent(QPointF(5, 5), Qt.DropAction.CopyAction, dropped, *nothing))
    desk.wait(lambda: desk.document.path == path)
    assert desk.view.name == "System"


def test_work_is_recovered_after_a_kill(desk, path, fresh_settings):
    script = (
        "import sys, pathlib; from reldesk.gui.application import *; from reldesk.model.values import replace; "
        "application = Application(); work = open_window(Pool(), pathlib.Path(sys.argv[1])).workspace; "
        "work.document.edit_model('Change', replace(work.model, mission_time=42)); application.exec()"
    )
    desk.run("Undo")
    desk.wait(lambda: not list(fresh_settings.glob("autosave/*.reldesk")))
    with subprocess.Popen([sys.executable, "-c", script, path]) as other:
        desk.wait(lambda: list(fresh_settings.glob("autosave/*.reldesk")))
        desk.window.autosave.offer_recovery()
        while_alive = desk.notices
        other.kill()
    assert not while_alive
    desk.window.autosave.offer_recovery()
    (notice,) = desk.window.notices.shown
    assert '"plant"' in notice.text
    dict(notice.choices)["Recover"]()
    assert (desk.model.mission_time, desk.document.path, desk.document.modified) == (42, path, True)
    assert len(list(fresh_settings.glob("autosave/*.reldesk"))) == 1
    assert saved_mission(path) == 100


def test_an_unexpected_exception_is_logged_and_shown_and_the_work_is_kept(desk, path, monkeypatch, fresh_settings):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    start_log()
    catch_faults(desk.workspace, desk.window.autosave.save_now)
    sys.excepthook(KeyError, KeyError("<b>oops</b>"), None)
    assert "KeyError: '<b>oops</b>'" in desk.notices[0]
    assert "<b>oops</b>" in log_path().read_text(encoding="utf-8")
    desk.wait(lambda: list(fresh_settings.glob("autosave/*.reldesk")))
    assert saved_mission(next(fresh_settings.glob("autosave/*.reldesk"))) == 7
