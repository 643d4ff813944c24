"""Charts and diagrams, as things that a report can place and that can be saved alone."""

import re
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import QBuffer, QRectF, QSize
from PySide6.QtGui import QPainter, QPicture

from reldesk.formats.report.blocks import printable
from reldesk.gui.canvas.picture import Picture
from reldesk.gui.plots.chart import Chart
from reldesk.gui.plots.pictures import chart_image, paint_chart, png_bytes, svg_generator


@dataclass(frozen=True)
class ChartDrawing:
    chart: Chart
    width: int
    height: int

    def for_web(self) -> tuple[str, bytes]:
        return "image/png", png_bytes(chart_image(self.chart, QSize(self.width, self.height)))

    def paint(self, painter: QPainter) -> None:
        # The legend ignores a painter's scale, but a recording of it cannot.
        recording = QPicture()
        with QPainter(recording) as recorder:
            paint_chart(self.chart, recorder, QSize(self.width, self.height))
        painter.drawPicture(0, 0, recording)

    def stretches(self, most_width: float) -> list[tuple[float, float]]:
        return [(0, self.width)]


@dataclass(frozen=True)
class DiagramDrawing:
    picture: Picture

    @property
    def width(self) -> float:
        return self.picture.size.width()

    @property
    def height(self) -> float:
        return self.picture.size.height()

    def for_web(self) -> tuple[str, bytes]:
        return "image/svg+xml", self.svg()

    def paint(self, painter: QPainter) -> None:
        self.picture.paint(painter, QRectF(0, 0, self.width, self.height))

    def svg(self) -> bytes:
        buffer = QBuffer()
        generator = svg_generator(buffer, self.picture.size.toSize())
        with QPainter(generator) as painter:
            self.paint(painter)
        text = printable(bytes(buffer.data().data()).decode(errors="replace"))
        # A reader without the font would otherwise get one with serifs.
        return re.sub(r'font-family="([^"]*)"', r'font-family="\1, Arial, sans-serif"', text).encode()

    def stretches(self, most_width: float) -> list[tuple[float, float]]:
        """From left to right, none wider than this. Each ends between two nodes, if it can."""
        scene = self.picture.scene
        bounds = scene.bounds()
        origin = (bounds.left if bounds else 0) - scene.OVERHANG
        boxes = [item.box for item in (*scene.nodes.values(), *scene.notes.values())]
        spans = [(box.left - origin, box.right - origin) for box in boxes]
        places = sorted({left - 14 for left, _ in spans})
        gaps = [at for at in places if not any(left < at < right for left, right in spans)]
        cuts = [0.0]
        while self.width - (last := cuts[-1]) > most_width:
            within = (at for at in gaps if last + most_width / 2 < at <= last + most_width)
            cuts.append(max(within, default=last + most_width))
        return list(pairwise([*cuts, self.width]))


Drawing = ChartDrawing | DiagramDrawing
