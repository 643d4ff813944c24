"""Regenerates the manual's pictures and the gallery's thumbnails from the real window.

python docs/screenshots.py
"""

import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QApplication, QWidget

from reldesk.formats.demos import DEMOS, Demo
from reldesk.gui import theme
from reldesk.gui.application import Application
from reldesk.gui.canvas.picture import Picture
from reldesk.gui.kinds import kind_of
from reldesk.gui.plots.plot import Plot
from reldesk.gui.plots.view import ChartView
from reldesk.gui.window.main_window import MainWindow
from reldesk.gui.window.style import choose_theme
from reldesk.worker.pool import Pool

IMAGES = Path(__file__).parent / "images"
WINDOW = QSize(1366, 740)
# A picture of a diagram, and a chart, which is drawn smaller so that its lines stay bold in the gallery.
DIAGRAM_THUMBNAIL, CHART_THUMBNAIL = QSize(720, 400), QSize(260, 230)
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


def diagram_thumbnail(window: MainWindow) -> QImage:
    view = window.workspace.view
    picture = Picture(window.workspace.project, view.name, view.results.solution)
    size = picture.size.toSize().scaled(DIAGRAM_THUMBNAIL, Qt.AspectRatioMode.KeepAspectRatio)
    image = QImage(size, QImage.Format.Format_RGB32)
    image.fill(QColor(theme.current().surface))
    with QPainter(image) as painter:
        picture.paint(painter, QRectF(image.rect()), theme.current())
    return image


def chart_thumbnail(window: MainWindow) -> QImage:
    tabs = window.workspace.view.tabs
    while not (plots := [plot for plot in window.findChildren(Plot) if plot.isVisible()]):
        tabs.setCurrentIndex(tabs.currentIndex() + 1)
        settle(window)
    chart = plots[0].chart
    series = [replace(series, in_legend=False) for series in chart.series]
    markers = [replace(marker, text="") for marker in chart.markers]
    view = ChartView()
    view.resize(CHART_THUMBNAIL)
    view.draw(replace(chart, series=series, markers=markers, x_label="", y_label="", x_ticks=(), y_ticks=()))
    view.plotItem.layout.setContentsMargins(0, 0, 0, 0)
    view.show()
    settle(window)
    image = QImage(CHART_THUMBNAIL * 2, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        view.render(painter)
    view.close()
    return image


def make_thumbnails(window: MainWindow, demo: Demo) -> None:
    open_demo(window, demo.name)
    draw = diagram_thumbnail if kind_of(window.workspace.model).is_diagram else chart_thumbnail
    for choice in ("dark", "light"):
        choose_theme(choice)
        save(draw(window), demo.thumbnail(dark=choice == "dark"))


def make_pictures(window: MainWindow) -> None:
    window.filing.close()
    shoot(window, "start")
    open_demo(window, "metro-brakes")
    window.guide.offer(False)
    window.workspace.show_model("Air supply")
    window.workspace.show_model("Car")
    window.workspace.show_model("Train brakes")
    shoot(window, "window")
    open_demo(window, "pumping-station")
    window.workspace.show_model("Ten years")
    shoot(window, "simulation")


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
        finally:
            window.close()
            pool.close()


if __name__ == "__main__":
    main()
