"""A chart as a picture. It needs no window, and is drawn in the light theme, as for paper."""

from PySide6.QtCore import QBuffer, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPainter, QPicture
from PySide6.QtSvg import QSvgGenerator

from reldesk.gui import theme
from reldesk.gui.plots.chart import Chart
from reldesk.gui.plots.view import ChartView

USUAL_SIZE = QSize(760, 400)


def paint_chart(chart: Chart, painter: QPainter, size: QSize = USUAL_SIZE) -> None:
    """Paints at the painter's origin."""
    with theme.using(theme.LIGHT):
        view = ChartView()
        view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        view.pixel_ratio = painter.device().devicePixelRatioF()
        view.resize(size)
        view.show()
        view.draw(chart)
    # An axis learns the width of its numbers only by painting them.
    for _ in range(2):
        view.grab()
        view.grid.activate()
    for item in view.scene().items():
        if hasattr(item, "setExportMode"):
            item.setExportMode(True, {"antialias": True, "painter": painter, "resolutionScale": 1.0})
    area = QRectF(0, 0, size.width(), size.height())
    painter.fillRect(area, theme.LIGHT.surface)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    view.scene().render(painter, area, area)
    view.close()
    view.deleteLater()


def chart_image(chart: Chart, size: QSize = USUAL_SIZE, scale: int = 2) -> QImage:
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    with QPainter(image) as painter:
        paint_chart(chart, painter, size)
    return image


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def svg_generator(buffer: QBuffer, size: QSize) -> QSvgGenerator:
    generator = QSvgGenerator()
    generator.setOutputDevice(buffer)
    # At any other resolution the axes, which pyqtgraph records as pictures, come out at the wrong scale.
    generator.setResolution(QPicture().logicalDpiX())
    generator.setSize(size)
    generator.setViewBox(QRectF(0, 0, size.width(), size.height()))
    return generator


def chart_svg(chart: Chart, size: QSize = USUAL_SIZE) -> bytes:
    buffer = QBuffer()
    generator = svg_generator(buffer, size)
    with QPainter(generator) as painter:
        paint_chart(chart, painter, size)
    return bytes(buffer.data().data())
