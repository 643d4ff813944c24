import openpyxl
import pytest
from PySide6.QtGui import QDesktopServices, QGuiApplication
from PySide6.QtWidgets import QPushButton

from reldesk.gui.export import commands
from tests.support.reports import AWKWARD, pumps, series, svg_says


@pytest.fixture
def save_as(monkeypatch, tmp_path):
    def choose(name):
        monkeypatch.setattr(commands, "ask_save_path", lambda *_: tmp_path / name)
        return tmp_path / name

    return choose


def test_a_report_is_written_and_offered(desk, save_as, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    desk.open(pumps(), series(2), parameters={"lam": 0.001})
    path = save_as("plant.html")
    desk.run("Report of This Model")
    desk.settle()
    page = path.read_text(encoding="utf-8")
    assert ("1. Pumps" in page, "2. Line" in page) == (True, False)
    (notice,) = desk.window.notices.shown
    assert notice.text.startswith("plant.html is written.")
    notice.choices[0][1]()
    assert opened[0].toLocalFile() == path.as_posix()


def test_a_workbook_is_written(desk, save_as):
    desk.open(series(2))
    path = save_as("plant.xlsx")
    desk.run("Workbook")
    desk.settle()
    assert "Line curves" in openpyxl.load_workbook(path).sheetnames


def test_a_cancelled_export_leaves_the_old_file(desk, save_as):
    desk.open(series(2), {"kind": "simulation", "name": "Long", "model": "Line", "horizon": 1e3, "histories": 1e11})
    path = save_as("plant.pdf")
    path.write_text("old")
    desk.run("Report")
    (cancel,) = [button for button in desk.window.findChildren(QPushButton) if button.text() == "Cancel export"]
    desk.wait(cancel.isVisible)
    cancel.click()
    desk.settle()
    assert (path.read_text(), desk.notices) == ("old", [])


def test_a_file_that_cannot_be_written_is_told(desk, save_as):
    desk.open(series(2))
    save_as("nowhere/plant.csv")
    desk.run("Workbook")
    desk.settle()
    assert "Cannot save" in desk.notices[0]


def test_a_picture_shows_the_values_that_the_window_does(desk, save_as):
    desk.open(pumps(), parameters={"lam": 0.001})
    desk.settle()
    path = save_as("pumps.svg")
    desk.run("Picture of Diagram")
    desk.settle()
    assert svg_says(path, *AWKWARD, "R 0.8187")


@pytest.mark.parametrize("blocks", [2, 70])
def test_a_diagram_is_copied_as_a_picture(desk, blocks):
    desk.open(series(blocks))
    QGuiApplication.clipboard().clear()
    desk.run("Copy as Picture")
    desk.settle()
    assert QGuiApplication.clipboard().image().width() > 150 * blocks
    QGuiApplication.clipboard().clear()
