import math

import pytest
from PySide6.QtCore import QBuffer, QRectF
from PySide6.QtGui import QColor, QPainter
from PySide6.QtSvg import QSvgGenerator

from reldesk.gui import theme
from reldesk.gui.canvas.overlay import Overlay, merged, shaded
from reldesk.gui.canvas.picture import Picture
from reldesk.model.project import Project
from reldesk.model.rbd import CommonCause, Junction, Mirror
from tests.support.drawing import drawn

pytestmark = pytest.mark.usefixtures("qapp")


def picture(diagram, **overlay):
    return Picture(Project(models=(diagram,)), diagram.name, overlay=Overlay(**overlay))


def standing_out(diagram, **overlay):
    return {key.name for key in picture(diagram, **overlay).scene.standing_out() if key.field == "nodes"}


def test_names_stay_text_in_an_svg():
    drawing, buffer, generator = picture(drawn("start <b>P&ID</b> end")), QBuffer(), QSvgGenerator()
    generator.setOutputDevice(buffer)
    with QPainter(generator) as painter:
        drawing.paint(painter, QRectF(0, 0, 400, 200))
    assert b"&lt;b&gt;P&amp;ID&lt;/b&gt;" in buffer.data().data()


@pytest.mark.parametrize("colours", [theme.LIGHT, theme.DARK])
def test_a_tint_colours_the_block(colours):
    image = picture(drawn("start A end"), tints={"A": "#123456"}).image(1, colours)
    assert image.pixelColor(image.width() // 2 + 40, image.height() // 2) == QColor("#123456")


def test_what_stays_alive():
    voted = drawn("start A,B,C V end; start D M end", Junction(id="V", k=2), Mirror(id="M", of="A"))
    assert standing_out(voted, failed={"A"}) == {"start", "B", "C", "V", "end"}
    assert standing_out(voted, failed={"B", "C"}) == {"start", "D", "M", "end"}
    assert standing_out(voted, failed={"A", "B"}) == set()


def test_a_lit_path_brings_its_route_and_a_cause_its_members():
    diagram = drawn("start A B,C end", common_causes=(CommonCause(id="Fire", members=("B", "C"), beta=0.1),))
    assert standing_out(diagram, lit={"A", "B"}) == {"start", "A", "B", "end"}
    assert standing_out(diagram, lit={"Fire"}) == {"B", "C"}


def test_shades_darken_with_the_value():
    overlay = shaded({"a": 1e-9, "b": 1e-5, "c": 0.1, "d": math.inf, "e": math.nan}, "Importance")
    a, b, c, d = (QColor(overlay.tints[name]).lightness() for name in "abcd")
    assert a > b > c == d
    assert "e" not in overlay.tints
    assert overlay.legend.title == "Importance (log scale)"


def test_the_later_overlay_wins_where_both_speak():
    both = merged([Overlay(lit={"A"}, caption="one"), Overlay(caption="two")])
    assert both == Overlay(lit={"A"}, caption="two")
