import math

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtWidgets import QApplication

from reldesk.gui.canvas.overlay import Overlay
from reldesk.gui.rbd.tools import TOOLS
from reldesk.model.items import ItemKey
from reldesk.model.rbd import CommonCause, Diagram, Mirror
from tests.support.drawing import arcs, block, drawn, keys, overlaps
from tests.support.hand import Hand

CHAIN = "start A B C end"


@pytest.fixture
def hand(desk):
    desk.open(drawn(CHAIN, mission_time=100))
    desk.view.setFocus()
    return Hand(desk)


def assert_wired(desk, chains):
    """An underscore stands for a space in an id."""
    assert arcs(desk.model) == {(a.replace("_", " "), b.replace("_", " ")) for a, b in arcs(drawn(chains))}


GESTURES = {
    "move": (lambda hand, **how: hand.drag("B", (300, 100), **how), CHAIN),
    "link": (lambda hand, **how: hand.drag(hand.port("A"), "C", **how), f"{CHAIN}; A C"),
    "link backwards": (lambda hand, **how: hand.drag(hand.port("C", False), "A", **how), f"{CHAIN}; A C"),
    "link back": (lambda hand, **how: hand.drag(hand.port("B"), "A", **how), f"{CHAIN}; B A"),
    "move a head": (lambda hand, **how: hand.drag(hand.on_arrow("A", "B", 0.6), "C", **how), "start A C end; B C"),
    "move a tail": (lambda hand, **how: hand.drag(hand.on_arrow("B", "C", 0.4), "A", **how), "start A B; A C end"),
    "drop": (lambda hand, **how: hand.drop("Block", (300, 100), **how), CHAIN),
    "splice": (lambda hand, **how: hand.drop("Vote", hand.on_arrow("A", "B"), **how), "start A Vote_1 B C end"),
    "drop on a block": (lambda hand, **how: hand.drop("Block", "B", **how), "start A B,Block_1 C end"),
}


def test_each_gesture_is_one_undo_step_and_escape_cancels_it(desk, hand):
    before = desk.document.project
    for name, (gesture, chains) in GESTURES.items():
        hand.canvas.fit()
        picture = {item.key: item.box for item in desk.view.scene.items()}
        gesture(hand, escape=True)
        assert desk.document.project is before, name
        assert {item.key: item.box for item in desk.view.scene.items()} == picture, name
        gesture(hand)
        assert desk.document.project != before, name
        assert_wired(desk, chains)
        assert not overlaps(desk.model)
        desk.document.undo()
        assert desk.document.project is before, name


def test_a_move_snaps_to_the_grid_and_takes_the_selection(desk, hand):
    (ax, _), (bx, _) = hand.centre("A"), hand.centre("B")
    hand.drag((ax - 75, -60), (bx, 60))
    assert set(desk.view.selection) == set(keys("A", "B"))
    hand.drag("A", (ax + 3, 77))
    assert [hand.centre(name) for name in "AB"] == [(ax, 80), (bx, 80)]


def test_clicks_select(desk, hand):
    hand.click("A")
    hand.click("C", Qt.KeyboardModifier.ShiftModifier)
    assert list(desk.view.selection) == keys("A", "C")
    hand.click("A", Qt.KeyboardModifier.ControlModifier)
    assert list(desk.view.selection) == keys("C")
    hand.click(hand.on_arrow("A", "B"))
    assert desk.view.selection == (ItemKey("links", ("A", "B", 0)),)
    hand.press("T")
    assert_wired(desk, f"{CHAIN}; B A")
    hand.click((300, 100))
    assert desk.view.selection == ()


def test_a_loose_block_is_spliced_in_by_dragging(desk, hand):
    hand.drop("Block", (300, 100))
    hand.drag("Block 1", hand.on_arrow("B", "C"))
    assert_wired(desk, "start A B Block_1 C end")


def test_quick_add_from_a_link_and_from_a_double_click(desk, hand):
    hand.drag(hand.port("A"), (260, 100))
    hand.type("junc")
    assert_wired(desk, f"{CHAIN}; A J1")
    hand.double_click((480, -100))
    hand.type("mirror")
    hand.type("b")
    assert desk.model.nodes[-1] == Mirror(id="B′", of="B", x=480, y=-100)


def test_every_tool_makes_a_sound_node_and_a_vote_asks_for_inputs(desk, hand):
    for tool in TOOLS[:-1]:
        desk.view.select(keys("A"))
        hand.press("A")
        hand.type(tool.label)
        if QApplication.activePopupWidget():
            hand.press("Return")
    errors = [problem.place for problem in desk.view.results.problems if problem.place]
    assert (len(desk.model.nodes), errors) == (3 + 8, ['junction "Vote 1", k'])
    assert list(desk.view.scene.problems) == keys("Vote 1")
    hand.canvas.repaint()


def test_a_diagram_is_built_by_keyboard_alone(desk):
    desk.open(Diagram(name="System", mission_time=1000))
    hand = Hand(desk)
    hand.press("F6", "S", "F2")
    hand.type("Motor")
    hand.press("S", "P", "Esc", "S", "Left", "Left", "L")
    hand.type("Block 3")
    assert_wired(desk, "start Motor Block_1,Block_2 Block_3 end; Motor Block_3")
    hand.press("K", "K", "K", "K", "Del")
    assert_wired(desk, "start Motor Block_1,Block_2 Block_3 end")
    each = math.exp(-0.1)
    assert desk.figure("reliability") == f"{each**3 * (2 - each):.4f}"


def test_redundant_copies_with_a_vote(desk, hand):
    hand.click("B")
    hand.press("R", "3", "Tab", "2", "Return")
    assert_wired(desk, "start A B,B_2,B_3 Vote_1 C end")


def test_a_refused_name_is_explained_and_escape_drops_one(desk, hand):
    before = desk.document.project
    hand.click("A")
    hand.press("F2", "X", "Esc", "F2")
    hand.type("B")
    assert desk.document.project is before
    assert "already in use" in desk.notices[0]
    assert not hand.is_typing()


def test_notes(desk, hand):
    hand.drop("Note", (300, -100))
    hand.type("<b>rev</b> C")
    assert [note.text for note in desk.model.annotations] == ["<b>rev</b> C"]
    hand.double_click((260, -110))
    hand.press("Del", "Return")
    assert desk.model.annotations == ()


def test_cut_and_paste_between_diagrams_and_as_a_mirror(desk, hand):
    hand.click("A")
    hand.press("Ctrl+C", "Ctrl+Shift+M")
    assert desk.model.originals() == {"A′": "A"}
    desk.view.select(keys("B", "C"))
    hand.press("Ctrl+X")
    assert_wired(desk, "start A end")
    desk.workspace.add_model("Add", Diagram(name="Other"))
    desk.run("Paste")
    desk.run("Duplicate")
    assert_wired(desk, "B C; B_2 C_2")


def test_into_a_subdiagram_and_out_again(desk, hand):
    desk.view.select(keys("A", "B"))
    hand.press("Ctrl+G")
    assert desk.figure("reliability") == f"{math.exp(-0.3):.4f}"
    hand.double_click("Subsystem 1")
    assert_wired(desk, "start A B end")
    hand.press("Alt+Up")
    assert_wired(desk, "start Subsystem_1 C end")


def test_nudge_align_and_lay_out(desk, hand):
    before = desk.model
    hand.click("B")
    hand.press("Ctrl+Down", "Ctrl+Down", "Shift+Right")
    assert hand.centre("B")[1] == 40
    desk.run("Bottom Edges")
    assert hand.centre("C")[1] == 40
    desk.run("Auto Layout")
    assert desk.model == before


def test_zoom_keeps_the_place_under_the_pointer_and_panning_carries_it(desk, hand):
    point, zoom = hand.point("C"), hand.canvas.zoom
    none = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(hand.canvas, QWheelEvent(QPointF(point), QPointF(point), QPoint(), QPoint(0, 240), *none))
    assert hand.canvas.zoom > zoom
    assert (hand.point("C") - point).manhattanLength() <= 1
    goal = hand.point("B")
    hand.drag("C", "B", button=Qt.MouseButton.MiddleButton)
    assert (hand.point("C") - goal).manhattanLength() <= 2
    assert desk.document.undo_label is None


def test_a_large_diagram_is_searched_dragged_and_laid_out(desk):
    names = [f"B{number}" for number in range(600)]
    desk.open(drawn(f"start {' '.join(names)} end"))
    hand, before = Hand(desk), desk.model
    hand.press("F6", "Ctrl+F")
    hand.type("b59")
    assert list(desk.view.selection) == keys("B59")
    assert hand.canvas.rect().contains(hand.point("B59"))
    hand.press("Ctrl+A")
    hand.drag("B59", (hand.centre("B59")[0], 60))
    assert {node.y for node in desk.model.nodes} == {60}
    desk.run("Auto Layout")
    desk.wait(lambda: desk.model == before)
    hand.canvas.repaint()


def test_the_context_menu_is_for_the_item_under_the_pointer(desk, hand):
    QApplication.processEvents()
    point = hand.point(hand.on_arrow("A", "B"))
    QApplication.sendEvent(hand.canvas, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point))
    menu = QApplication.activePopupWidget()
    offered = {action.text(): action for action in menu.actions()}
    menu.close()
    assert "Add in Parallel" not in offered
    offered["Reverse Link"].trigger()
    assert_wired(desk, "start A; B A; B C end")


def test_blocks_show_their_whole_reliability(desk):
    cause = CommonCause(id="Fire", members=("A", "B"), beta=0.3)
    desk.open(
        drawn("start A,B C M end", block("C", 0.002), Mirror(id="M", of="C"), common_causes=(cause,), mission_time=100)
    )
    desk.settle()
    hand = Hand(desk)
    for name, rate in (("A", 0.001), ("M", 0.002)):
        assert f"R {math.exp(-100 * rate):.7f}" in desk.view.scene.tip(hand.item(name))


def test_an_overlay_takes_over_clicks_until_it_is_taken_off(desk, hand):
    clicked = []
    desk.view.set_overlay("what if", Overlay(on_click=clicked.append, failed={"A"}, caption="What if"))
    hand.click("B")
    hand.canvas.repaint()
    assert (clicked, desk.view.selection) == (["B"], ())
    desk.view.set_overlay("what if", None)
    hand.click("C")
    assert (clicked, list(desk.view.selection)) == (["B"], keys("C"))


def test_a_common_cause_is_made_selected_by_its_tag_and_deleted(desk, hand):
    desk.view.select(keys("A", "C"))
    hand.press("C", "Esc")
    box = hand.item("C").box
    hand.click((box.right - 24, box.top - 2))
    assert desk.view.selection == (ItemKey("common_causes", "CC1"),)
    assert desk.view.scene.selected == set(keys("A", "C"))
    hand.press("Del")
    assert desk.model.common_causes == ()
    assert_wired(desk, CHAIN)


def test_saving_while_renaming_saves_the_new_name(desk, hand, tmp_path):
    desk.document.mark_saved(tmp_path / "chain.reldesk")
    hand.click("A")
    hand.press("F2", "X", "Ctrl+S")
    assert '"x"' in (tmp_path / "chain.reldesk").read_text(encoding="utf-8").lower()
    assert not desk.document.modified


def test_a_large_diagram_catches_up_with_its_edits(desk, hand, qtbot):
    names = [f"B{at}" for at in range(1600)]
    desk.open(drawn(f"start {' '.join(names)} end", mission_time=1))
    hand.click("B1")
    hand.press("S", "S")
    scene, results = desk.view.scene, desk.view.results
    qtbot.waitUntil(lambda: bool(results.query) and len(results.query.project.models[0].nodes) == 1602, timeout=60_000)
    scene.settle(math.inf)
    for key, link in scene.links.items():
        (start, *_, end), boxes = scene.arrows[key].points, (hand.item(link.source).box, hand.item(link.target).box)
        assert (start[0], end[0]) == (boxes[0].right, boxes[1].left)
