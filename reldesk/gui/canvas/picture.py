"""Paints a diagram to any QPainter, without a window: for SVG, PNG, PDF, reports and thumbnails."""

import math
from pkgutil import resolve_name
from typing import Any

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QImage, QPainter

from reldesk.analysis.solution import Solution
from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.canvas.legend import legend_height, paint_legend
from reldesk.gui.canvas.overlay import Overlay
from reldesk.gui.canvas.scene import Scene
from reldesk.gui.kinds import kind_of
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.layout import placed
from reldesk.model.layout.drawn import Drawn
from reldesk.model.layout.geometry import Box
from reldesk.model.project import Project

_MOST_PIXELS_A_SIDE = 16_000
_MOST_PIXELS = 60e6


class Picture:
    """It needs a QGuiApplication, which may be offscreen. With a solution, the nodes show their values."""

    def __init__(
        self, project: Project, name: str, solution: Solution | None = None, overlay: Overlay | None = None
    ) -> None:
        model = project.model(name)
        if not isinstance(model, Drawn):
            raise RelDeskError(f"{quoted(name)} is a study, and has no diagram.")
        self.scene: Scene[Any] = resolve_name(kind_of(model).view).scene_class()
        self.scene.show(placed(model), project)
        self.scene.settle(math.inf)
        self.scene.overlay = overlay or Overlay()
        if solution is not None and (answer := solution.answers.get(self.scene.value_measure)):
            self.scene.values = self.scene.node_values(answer.at_mission or {})
        area = (self.scene.bounds() or Box(0, 0, 0, 0)).grown(self.scene.OVERHANG, self.scene.OVERHANG)
        legend = self.scene.overlay.legend
        self._area = area._replace(bottom=area.bottom + legend_height(legend) + 10) if legend else area

    @property
    def size(self) -> QSizeF:
        """Its size in pixels at 100%."""
        return QSizeF(self._area.width, self._area.height)

    def paint(self, painter: QPainter, target: QRectF, colours: theme.Theme = theme.LIGHT) -> None:
        """Paints it as large as fits, in the middle of the target, with no background."""
        scale = min(target.width() / self._area.width, target.height() / self._area.height)
        painter.save()
        painter.translate(target.center())
        painter.scale(scale, scale)
        painter.translate(-self._area.x, -self._area.y)
        with theme.using(colours):
            self.scene.paint(painter, self._area, 1)
            if legend := self.scene.overlay.legend:
                paint_legend(painter, legend, QPointF(self._area.left + 10, self._area.bottom - 10))
        painter.restore()

    def image(self, scale: float = 2, colours: theme.Theme = theme.LIGHT) -> QImage:
        """On the theme's background. A vast diagram gets a smaller scale."""
        width, height = self._area.width, self._area.height
        scale = min(scale, _MOST_PIXELS_A_SIDE / max(width, height), math.sqrt(_MOST_PIXELS / (width * height)))
        image = QImage(math.ceil(width * scale), math.ceil(height * scale), QImage.Format.Format_RGB32)
        image.fill(ink.colour(colours.canvas if colours.dark else colours.surface))
        with QPainter(image) as painter:
            self.paint(painter, QRectF(image.rect()), colours)
        return image
