"""A diagram alone, as SVG, PNG or PDF."""

from collections.abc import Callable

from PySide6.QtCore import QBuffer, QSizeF
from PySide6.QtGui import QPageSize

from reldesk.gui.canvas.overlay import Overlay
from reldesk.gui.canvas.picture import Picture
from reldesk.gui.export.drawings import DiagramDrawing
from reldesk.gui.export.paper import pdf_painter
from reldesk.gui.kinds import MOST_STATES_DRAWN, MOST_TRANSITIONS_DRAWN, is_too_large_to_draw
from reldesk.gui.plots.pictures import png_bytes
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.kinds import Model
from reldesk.model.project import Project

# Readers refuse a longer page.
_MOST_POINTS = 14_400
_POINTS_A_PIXEL = 0.75


def node_count(model: Model) -> int:
    return len(getattr(model, "nodes", None) or getattr(model, "states", ()))


def picture_of(project: Project, name: str, overlay: Overlay | None) -> Picture:
    if is_too_large_to_draw(project.model(name)):
        limit = f"{MOST_STATES_DRAWN} states and {MOST_TRANSITIONS_DRAWN:,} transitions"
        raise RelDeskError(f"Model {quoted(name)} is too large to draw: the limit is {limit}. Export a workbook.")
    return Picture(project, name, overlay=overlay)


def _pdf(picture: Picture, title: str) -> bytes:
    """One page, of the diagram's own size."""
    drawing, buffer = DiagramDrawing(picture), QBuffer()
    scale = min(_POINTS_A_PIXEL, _MOST_POINTS / max(drawing.width, drawing.height))
    points = QSizeF(round(drawing.width * scale), max(3, round(drawing.height * scale)))
    size = QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
    with pdf_painter(buffer, title, size, drawing.width) as (_, painter):
        drawing.paint(painter)
    return bytes(buffer.data().data())


# By suffix, from the picture and its title.
ENCODERS: dict[str, Callable[[Picture, str], bytes]] = {
    ".svg": lambda picture, _: DiagramDrawing(picture).svg(),
    ".png": lambda picture, _: png_bytes(picture.image()),
    ".pdf": _pdf,
}
