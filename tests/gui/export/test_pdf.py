import pytest

from reldesk.formats.report.blocks import Heading, Paragraph, Table
from reldesk.gui.canvas.picture import Picture
from reldesk.gui.export.drawings import DiagramDrawing
from reldesk.gui.export.paper import Style, font_warnings
from reldesk.gui.export.pdf import paginated
from reldesk.gui.export.typesetting import HEIGHT, Strip, strips_of
from tests.support.files import project_of
from tests.support.reports import series

pytestmark = pytest.mark.usefixtures("qapp")


def test_a_long_table_repeats_its_headings_and_never_passes_the_foot():
    strips = list(strips_of([Table("", ["Name", "Value"], [[f"B{at}", at] for at in range(120)])]))
    pages = paginated(strips)
    assert len(pages) == 3
    assert [page[0][1].paint for page in pages] == [strips[0].paint] * 3
    assert [strip for page in pages for _, strip in page[1:]] == strips[1:]
    assert all(top + strip.height <= HEIGHT for page in pages for top, strip in page)


def test_a_heading_and_a_short_table_move_to_the_next_page_whole():
    section = list(strips_of([Heading("Inputs"), Table("Blocks", ["Name"], [["B"]] * 6)]))
    first, second = paginated([Strip(HEIGHT - 150, print), *section])
    assert (len(first), len(second)) == (1, len(section))


def test_a_note_longer_than_a_page_runs_on():
    pages = paginated(strips_of([Paragraph("word " * 3000, "warning")]))
    assert len(pages) > 1
    assert all(top + strip.height <= HEIGHT for page in pages for top, strip in page)


def test_wrapping_loses_nothing():
    style, text = Style(12), "😀 <b>P&ID</b> 냉각 펌프 " * 5 + "x" * 100
    lines = style.lines(text, 120)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert max(map(style.width_of, lines)) <= 121


def test_a_wide_diagram_is_cut_between_its_blocks():
    picture = Picture(project_of(series(30)), "Line")
    drawing, origin = DiagramDrawing(picture), picture.scene.bounds().left - picture.scene.OVERHANG
    stretches = drawing.stretches(1200)
    assert (stretches[0][0], stretches[-1][1]) == (0, drawing.width)
    assert all(end - start <= 1200 for start, end in stretches)
    assert not [
        n for n in picture.scene.nodes.values() for _, end in stretches if n.box.left < origin + end < n.box.right
    ]


def test_a_letter_that_no_font_has_is_reported():
    assert not font_warnings("Soupape à côté")
    # Of the rarest Han characters.
    assert "\U00030000" in font_warnings("Pump \U00030000")[0]
