import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QIcon

from reldesk.gui import theme
from reldesk.gui.icons import icon


@pytest.mark.parametrize("scale", [1, 2])
@pytest.mark.parametrize("mode", [QIcon.Mode.Normal, QIcon.Mode.Disabled])
def test_a_ring_is_drawn_hollow_in_its_colour_at_the_scale_of_the_screen(qapp, mode, scale):
    image = icon("circle-outline", "#ff0000").pixmap(QSize(48, 48), scale, mode).toImage()
    assert image.width() == 48 * scale
    across = [image.pixelColor(x, image.height() // 2) for x in range(image.width())]
    inked = [x for x, colour in enumerate(across) if colour.alpha() == 255]
    assert {across[x].name() for x in inked} == {"#ff0000" if mode == QIcon.Mode.Normal else theme.current().faint}
    assert across[24 * scale].alpha() == 0
    assert (inked[0] + inked[-1]) / 2 == pytest.approx(24 * scale, abs=2)


def test_a_misspelt_icon_is_refused(qapp):
    with pytest.raises(KeyError, match="circel"):
        icon("circel")
