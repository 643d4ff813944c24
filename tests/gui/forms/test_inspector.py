import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QToolButton

from reldesk.gui.forms.editor import Remark
from reldesk.gui.forms.exponential import _RATE, _habit
from reldesk.gui.forms.law_preview import LawSketch
from reldesk.model.items import ItemKey
from reldesk.model.laws import LAWS, Exponential, Weibull
from tests.support.examples import series

A, B = ItemKey("nodes", "A"), ItemKey("nodes", "B")


@pytest.fixture(autouse=True)
def pair(desk):
    _habit[0] = _RATE
    desk.open(series(A=0.001, B=0.002), parameters={"base": 0.004})


def remarks(desk):
    return [remark.text() for remark in desk.window.docks.inspector.findChildren(Remark) if remark.isVisible()]


def named(desk, kind, text):
    return next(widget for widget in desk.window.findChildren(kind) if widget.text() == text and widget.isVisible())


def test_a_typed_rate_redraws_the_figures(desk):
    assert desk.figure("reliability") == f"{math.exp(-0.3):.4f}"
    desk.select(A)
    desk.type("Rate", "0,003")
    assert desk.figure("reliability") == f"{math.exp(-0.5):.4f}"
    assert desk.figure("mttf") == "200 h"
    desk.type("Rate", "2*base")
    assert desk.figure("mttf") == "100 h"
    assert remarks(desk) == ["= 0.008 /h"]


def test_a_pause_in_typing_redraws_and_the_whole_entry_is_one_step(desk, qtbot):
    desk.select(A)
    field = desk.field("Rate")
    field.setFocus()
    field.selectAll()
    qtbot.keyClicks(field, "0.5")
    desk.wait(lambda: desk.model.nodes[0].life.rate == 0.5)
    qtbot.keyClicks(field, "0e-2")
    qtbot.keyClick(field, Qt.Key.Key_Return)
    assert desk.model.nodes[0].life.rate == 0.005
    desk.run("Undo")
    assert desk.model.nodes[0].life.rate == 0.001
    desk.wait(lambda: field.text() == "0.001")


def test_escape_takes_back_what_was_typed_and_then_returns_to_the_canvas(desk, qtbot):
    desk.select(A)
    field = desk.field("Rate")
    field.setFocus()
    qtbot.keyClicks(field, "5")
    desk.wait(lambda: desk.document.modified)
    qtbot.keyClick(field, Qt.Key.Key_Escape)
    assert (field.text(), desk.document.modified, field.hasFocus()) == ("0.001", False, True)
    qtbot.keyClick(field, Qt.Key.Key_Escape)
    assert desk.view.hasFocus()


@pytest.mark.parametrize(("text", "cause"), [("-1", "at least 0"), ("1,000", "thousands"), ("bse", '"base"')])
def test_a_bad_entry_is_explained_beside_its_field_and_dims_the_curves(desk, text, cause):
    desk.settle()
    desk.select(A)
    desk.type("Rate", text)
    assert cause in remarks(desk)[0]
    assert desk.page("Reliability").plot.stale
    assert not desk.window.results.pane.headline.figures["mttf"].number.isEnabled()


@pytest.mark.parametrize(
    ("way", "shown", "text", "law"),
    [
        ("MTBF", "1000", "250", Exponential(mean=250)),
        ("FIT", "1000000", "120", Exponential(rate=1.2e-7)),
        ("FPMH", "1000", "2*base", Exponential(rate="(2*base)*1e-6")),
    ],
)
def test_a_rate_in_other_units(desk, way, shown, text, law):
    desk.select(A)
    desk.choose("Typed as", way)
    field = desk.field("Mean" if way == "MTBF" else "Rate")
    assert field.text() == shown
    desk.type(field, text)
    assert desk.model.nodes[0].life == law
    assert field.text() == text


def test_many_blocks_are_edited_at_once(desk):
    desk.select(A, B)
    assert desk.field("Rate").placeholderText() == "several values"
    desk.choose("Life", "Weibull")
    desk.select(A, B)
    desk.type("Shape β", "2")
    assert [node.life for node in desk.model.nodes] == [Weibull(shape=2, scale=1000), Weibull(shape=2, scale=500)]


def test_every_law_starts_valid_on_the_time_scale_of_the_last(desk):
    desk.select(A)
    sketch = desk.window.findChild(LawSketch)
    for kind in LAWS.values():
        desk.choose("Life", kind.label)
        desk.select(A)
        desk.settle()
        assert type(desk.model.nodes[0].life) is kind
        assert not desk.view.results.problems
        assert sketch.preview.mean == math.inf or 500 < sketch.preview.mean < 2000


def test_renaming_follows_the_links_and_refuses_a_twin(desk):
    desk.select(A)
    desk.type("Name", "B")
    assert "already" in remarks(desk)[0]
    desk.type("Name", "<b>P&ID</b>")
    assert [link.target for link in desk.model.links] == ["<b>P&ID</b>", "B", "end"]
    assert desk.workspace.selection == (ItemKey("nodes", "<b>P&ID</b>"),)


def test_maintenance_is_added_by_a_tick(desk):
    desk.select(A)
    named(desk, QToolButton, "Maintenance").click()
    desk.field("Priority")
    named(desk, QCheckBox, "Preventive replacement").click()
    desk.select(A)
    desk.type("At age", "300")
    assert desk.model.nodes[0].preventive.age == 300


def test_with_nothing_selected_the_diagram_itself_is_edited(desk):
    desk.type("Mission time", "200")
    assert desk.figure("reliability") == f"{math.exp(-0.6):.4f}"
    desk.type("Name", "Cooling")
    assert (desk.workspace.project.names(), desk.view.name) == (["Cooling"], "Cooling")
    desk.run("Undo")
    assert desk.view.name == "System"


def test_a_number_too_long_for_its_field_is_given_in_full_below_it(desk):
    desk.select(A)
    desk.type("Rate", "1.2345678901234567e-70")
    desk.window.docks.inspector.refresh()
    assert [float(remark) for remark in remarks(desk)] == [1.2345678901234567e-70]


@pytest.mark.parametrize("text", ["10,20", "100,200,300"])
def test_a_list_with_bare_commas_is_not_taken_for_one_number(desk, text):
    desk.type("Times", text)
    desk.window.docks.inspector.refresh()
    assert desk.view.results.query is None
    assert "semicolons" in remarks(desk)[0]
