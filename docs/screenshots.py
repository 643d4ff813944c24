"""Regenerates the manual's pictures and the gallery's thumbnails from the real window.

python docs/screenshots.py
"""

import os
import tempfile
import time
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from reldesk.formats.demos import DEMOS, Demo
from reldesk.gui import theme
from reldesk.gui.application import Application
from reldesk.gui.canvas.picture import Picture
from reldesk.gui.kinds import kind_of
from reldesk.gui.plots.chart import Chart
from reldesk.gui.plots.plot import Plot
from reldesk.gui.plots.view import ChartView
from reldesk.gui.window.main_window import MainWindow
from reldesk.gui.window.style import choose_theme
from reldesk.model.laws import Exponential
from reldesk.model.project import Project
from reldesk.model.rbd.diagram import Diagram
from reldesk.model.rbd.nodes import Block, Link
from reldesk.worker.pool import Pool

IMAGES = Path(__file__).parent / "images"
WINDOW = QSize(1366, 740)
LARGE_THUMBNAIL, SMALL_THUMBNAIL = QSize(780, 520), QSize(432, 396)
THUMBNAIL_PAGES = {"data-centre-power": "Importance", "pumping-station": "Cost", "failure-detection": "Availability"}
# The window is at rest once no worker has been busy for this long.
QUIET_SECONDS = 0.7


def settle(window: MainWindow) -> None:
    last_busy = time.monotonic()
    while time.monotonic() < last_busy + QUIET_SECONDS:
        QApplication.processEvents()
        time.sleep(0.01)
        if window.workspace.workers.busy:
            last_busy = time.monotonic()


def save(image: QImage, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    # For a PNG the least quality is the most compression, and loses nothing.
    if not image.convertToFormat(QImage.Format.Format_RGB888).save(str(path), quality=0):
        raise OSError(f"{path} could not be written.")


def shoot(window: MainWindow, name: str, part: QWidget | None = None) -> None:
    settle(window)
    window.statusBar().clearMessage()
    save((part or window).grab().toImage(), IMAGES / f"{name}.png")


def open_demo(window: MainWindow, name: str) -> None:
    window.filing.open_demo(next(demo for demo in DEMOS if demo.name == name))
    settle(window)


def chart_in_sight(window: MainWindow) -> Chart:
    """That of the first page with a plot."""
    while not (plots := [plot for plot in window.findChildren(Plot) if plot.isVisible()]):
        tabs = window.workspace.view.tabs
        tabs.setCurrentIndex(tabs.currentIndex() + 1)
        settle(window)
    return plots[0].chart


def paint_bare_chart(chart: Chart, painter: QPainter, area: QRectF) -> None:
    """The curves alone, drawn small and enlarged, so that they stay bold in the gallery."""
    series = [replace(series, in_legend=False) for series in chart.series]
    markers = [replace(marker, text="") for marker in chart.markers if None not in (marker.x, marker.y)]
    view = ChartView()
    view.resize(area.size().toSize() / 2)
    view.draw(replace(chart, series=series, markers=markers, x_label="", y_label="", x_ticks=(), y_ticks=()))
    view.grid.setContentsMargins(0, 0, 0, 0)
    view.show()
    QApplication.processEvents()
    painter.save()
    painter.translate(area.topLeft())
    painter.scale(2, 2)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    view.scene().render(painter, QRectF(view.rect()), QRectF(view.rect()))
    painter.restore()
    view.close()


def thumbnail(window: MainWindow, size: QSize) -> QImage:
    """The model's chart, below its diagram if it has one."""
    workspace, chart = window.workspace, chart_in_sight(window)
    image = QImage(size, QImage.Format.Format_RGB32)
    image.fill(QColor(theme.current().surface))
    area = QRectF(image.rect())
    with QPainter(image) as painter:
        if kind_of(workspace.model).is_diagram:
            top = QRectF(0, 0, size.width(), size.height() * 0.58)
            picture = Picture(workspace.project, workspace.view.name, workspace.view.results.solution)
            picture.paint(painter, top, theme.current())
            area.setTop(top.bottom())
        paint_bare_chart(chart, painter, area)
    return image


def make_thumbnails(window: MainWindow, demo: Demo) -> None:
    open_demo(window, demo.name)
    if window.results.pane:
        window.results.pane.tabs.show_page(THUMBNAIL_PAGES.get(demo.name, "Reliability"))
        settle(window)
    for choice in ("dark", "light"):
        choose_theme(choice)
        image = thumbnail(window, SMALL_THUMBNAIL if demo.from_a_paper else LARGE_THUMBNAIL)
        save(image, demo.thumbnail(dark=choice == "dark"))


def make_pictures(window: MainWindow) -> None:
    window.filing.close()
    shoot(window, "start")
    open_demo(window, "metro-brakes")
    window.guide.offer(False)
    window.results.pane.tabs.show_page("Reliability")
    window.workspace.show_model("Air supply")
    window.workspace.show_model("Car")
    window.workspace.show_model("Train brakes")
    shoot(window, "window")


def make_tutorial_pictures(window: MainWindow) -> None:
    def block(name: str, x: int, y: int, rate: float | str) -> Block:
        return Block(id=name, x=x, y=y, life=Exponential(rate=rate), repair=Exponential(mean=24))

    def cooling_loop(rate: float | str, **parameters: float) -> Project:
        nodes = (block("Motor", 140, 0, 1e-5), block("Pump A", 320, -40, rate), block("Pump B", 320, 40, rate))
        routes = [("start", "Motor", name, "end") for name in ("Pump A", "Pump B")]
        links = tuple(dict.fromkeys(Link(*ends) for route in routes for ends in pairwise(route)))
        return Project(
            parameters=parameters, models=(Diagram(name="System", mission_time=1000, nodes=nodes, links=links),)
        )

    document = window.workspace.document
    document.open(cooling_loop(2e-4))
    window.results.pane.tabs.show_page("Importance")
    shoot(window, "tutorial-importance", window.splitter)
    document.open(cooling_loop("pump", pump=2e-4))
    window.results.pane.tabs.show_page("Reliability")
    settle(window)
    window.menus.action("Pin Baseline").trigger()
    name = window.focusWidget()
    QTest.keyClicks(name, "Today")
    QTest.keyClick(name, Qt.Key.Key_Return)
    document.edit("Slide Parameter", cooling_loop("pump", pump=8e-5))
    shoot(window, "tutorial-baseline", window.results)


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ["RELDESK_HOME"] = home
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        pool, _application = Pool(), Application()
        window = MainWindow(pool)
        window.filing.may_leave = lambda: True
        window.showNormal()
        window.resize(WINDOW)
        try:
            for demo in DEMOS:
                make_thumbnails(window, demo)
            make_pictures(window)
            make_tutorial_pictures(window)
        finally:
            window.close()
            pool.close()


if __name__ == "__main__":
    main()
