"""The palette of a block diagram: each tool's glyph, and the node that it makes."""

from collections.abc import Callable

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

from reldesk.gui.canvas import ink
from reldesk.gui.canvas.tools import NOTE, Tool
from reldesk.model.laws import Exponential
from reldesk.model.layout.drawn import BLOCK_SIZE, JUNCTION_SIZE, VOTE_SIZE
from reldesk.model.rbd import Block, Consecutive, Junction, KOutOfN, Node, Standby, StandbyUnit, Unit

USUAL_LIFE = Exponential(rate=1e-4)


def _lines(painter: QPainter, *lines: tuple[float, float, float, float]) -> None:
    painter.drawLines([QLineF(*line) for line in lines])


def _box(painter: QPainter, x: float, y: float, width: float, height: float, *, dashed: bool = False) -> None:
    solid, pen = painter.pen(), QPen(painter.pen())
    if dashed:
        pen.setDashPattern([2, 1.3])
    painter.setPen(pen)
    painter.drawRoundedRect(QRectF(x - width / 2, y - height / 2, width, height), height / 7, height / 7)
    painter.setPen(solid)


def _block(painter: QPainter) -> None:
    _lines(painter, (-21, 0, -14, 0), (14, 0, 21, 0))
    _box(painter, 0, 0, 28, 18)


def _junction(painter: QPainter) -> None:
    _lines(painter, (-16, -10, 0, 0), (-16, 10, 0, 0), (0, 0, 17, 0))
    painter.setBrush(painter.pen().color())
    painter.drawEllipse(QPointF(), 4, 4)


def _vote(painter: QPainter) -> None:
    _lines(painter, (-21, -10, -10, -5), (-21, 0, -11, 0), (-21, 10, -10, 5), (11, 0, 20, 0))
    painter.drawEllipse(QPointF(), 11, 11)
    ink.write(painter, "k", 0, 0, 20, painter.pen().color().name(), 12, bold=True, centred=True)


def _mirror(painter: QPainter) -> None:
    _box(painter, -12, 0, 15, 15)
    _lines(painter, (0, -13, 0, 13))
    _box(painter, 12, 0, 15, 15, dashed=True)


def _subdiagram(painter: QPainter) -> None:
    _box(painter, 0, 0, 38, 25)
    _lines(painter, (-19, 0, -13, 0), (-4, 0, 4, 0), (13, 0, 19, 0))
    _box(painter, -8.5, 0, 9, 8)
    _box(painter, 8.5, 0, 9, 8)


def _k_out_of_n(painter: QPainter) -> None:
    _lines(painter, (-14, -10, -14, 10), (14, -10, 14, 10), (-21, 0, -14, 0), (14, 0, 21, 0))
    for y in (-10, 0, 10):
        _lines(painter, (-14, y, -8, y), (8, y, 14, y))
        _box(painter, 0, y, 16, 6.5)


def _standby(painter: QPainter) -> None:
    _lines(painter, (-21, 0, -16, 0), (-16, 0, -9, -7), (-9, -7, -4, -7), (-10, 7, -4, 7))
    _lines(painter, (12, -7, 16, -7), (12, 7, 16, 7), (16, -7, 16, 7), (16, 0, 21, 0))
    _box(painter, 4, -7, 16, 9)
    _box(painter, 4, 7, 16, 9, dashed=True)


def _consecutive(painter: QPainter) -> None:
    _lines(
        painter,
        *((x, 0, x + 3, 0) for x in (-12.5, -1.5, 9.5)),
        (-9.5, 9, 9.5, 9),
        (-9.5, 9, -9.5, 6),
        (9.5, 9, 9.5, 6),
    )
    for x in (-16.5, 16.5):
        painter.drawEllipse(QPointF(x, 0), 4, 4)
    painter.setBrush(painter.pen().color())
    for x in (-5.5, 5.5):
        painter.drawEllipse(QPointF(x, 0), 4, 4)


BLOCK = Tool("Block", "A component with its own life and repair.", _block, BLOCK_SIZE)
JUNCTION = Tool("Junction", "A point where links meet. It never fails.", _junction, JUNCTION_SIZE)
VOTE = Tool("Vote", "Passes when at least k of its inputs work.", _vote, VOTE_SIZE)
MIRROR = Tool("Mirror", "The same hardware as another block, drawn a second time.", _mirror, BLOCK_SIZE)
SUBDIAGRAM = Tool("Subdiagram", "Another diagram, or a Markov model, as one block.", _subdiagram, BLOCK_SIZE)
K_OUT_OF_N = Tool("k-out-of-n", "A redundant group that works while k of its units do.", _k_out_of_n, BLOCK_SIZE)
STANDBY = Tool("Standby", "Running units, with cold, warm or hot spares.", _standby, BLOCK_SIZE)
CONSECUTIVE = Tool("Consecutive", "A line or ring that fails when k neighbours have.", _consecutive, BLOCK_SIZE)
TOOLS = (BLOCK, JUNCTION, VOTE, MIRROR, SUBDIAGRAM, K_OUT_OF_N, STANDBY, CONSECUTIVE, NOTE)

# The first id and the maker of each node that needs no question asked.
READY_MADE: dict[Tool, tuple[str, Callable[[str], Node]]] = {
    BLOCK: ("Block 1", lambda name: Block(id=name, life=USUAL_LIFE)),
    JUNCTION: ("J1", lambda name: Junction(id=name)),
    VOTE: ("Vote 1", lambda name: Junction(id=name, k=2)),
    K_OUT_OF_N: ("Group 1", lambda name: KOutOfN(id=name, k=2, units=(Unit(life=USUAL_LIFE, count=3),))),
    STANDBY: ("Standby 1", lambda name: Standby(id=name, units=(StandbyUnit(life=USUAL_LIFE, count=2),))),
    CONSECUTIVE: ("Line 1", lambda name: Consecutive(id=name, n=8, k=2, life=USUAL_LIFE)),
}
