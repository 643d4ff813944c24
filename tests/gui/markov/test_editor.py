import math
from itertools import product

import pytest
from PySide6.QtGui import QGuiApplication

import reldesk
from reldesk.gui.markov import commands
from reldesk.gui.markov.tables import ChainTables
from reldesk.gui.markov.templates import TemplateDialog
from reldesk.model.items import ItemKey
from reldesk.model.values import replace
from tests.support.examples import series
from tests.support.files import exponential
from tests.support.hand import Hand


def chain(states, transitions, **more):
    """States are (id, up, x, y), and the first is the initial one."""
    listed = [{"id": i, "up": up, "x": x, "y": y, "initial": int(not at)} for at, (i, up, x, y) in enumerate(states)]
    arrows = [{"from": source, "to": target, "rate": rate} for source, target, rate in transitions]
    return {"kind": "markov", "name": "Chain", "states": listed, "transitions": arrows} | more


UNIT = chain([("Up", True, 0, 0), ("Down", False, 240, 0)], [("Up", "Down", "2*rate"), ("Down", "Up", 0.08)])


@pytest.fixture
def hand(desk):
    desk.open(UNIT, parameters={"rate": 0.01})
    return Hand(desk)


def test_states_are_dropped_and_linked_and_a_rate_is_typed_in_the_same_step(desk):
    desk.open(chain([], []))
    hand = Hand(desk)
    hand.drop("Up state", (0, 0))
    hand.drop("Down state", (200, 0))
    for source, target, rate in (("Up", "Down", "0,02"), ("Down", "Up", "0.08")):
        hand.drag(hand.port(source), target)
        hand.type(rate)
    assert desk.figure("steady_availability") in ("0.8", "0.8000")
    desk.run("Undo")
    assert [(arrow.source, arrow.rate) for arrow in desk.model.transitions] == [("Up", 0.02)]


def test_a_chain_is_built_by_keyboard(desk, hand):
    hand.click("Down")
    hand.press("A")
    hand.type("down")
    hand.press("U", "I")
    assert [(state.id, state.up, state.initial) for state in desk.model.states][::2] == [
        ("Up", True, 0),
        ("Down 2", True, 1),
    ]
    assert desk.model.transitions[-1].source == "Down"


def test_opposite_arrows_and_their_labels_keep_apart_and_clear_of_states(desk):
    places = [("A", True, 0, 0), ("B", True, 200, 0), ("C", False, 400, 0)]
    desk.open(chain(places, [(a, b, 1) for a, b in product("ABC", repeat=2)]))
    arrows = {key.name[:2]: arrow for key, arrow in desk.view.scene.arrows.items()}
    assert min(map(math.dist, arrows["A", "B"].points, arrows["B", "A"].points[::-1])) > 12
    assert min(math.dist(point, (200, 0)) for point in arrows["A", "C"].points) > 45
    assert not any(a.label.meets(b.label) for a, b in product(arrows.values(), repeat=2) if a is not b)
    assert not desk.view.canvas.grab().isNull()


def test_states_show_the_long_run_or_else_the_mission_time(desk, hand):
    desk.settle()
    assert desk.view.scene.values == pytest.approx({"Up": 0.8, "Down": 0.2})
    desk.type("Mission time", "10")
    desk.settle()
    assert desk.view.scene.values["Down"] == pytest.approx(0.2 * -math.expm1(-1))
    assert [series.name for series in desk.page("States").plot.chart.series] == ["Up", "Down"]


def test_the_generator_is_copied_and_a_cell_selects_its_arrow(desk, hand):
    table = desk.page("Generator").table
    desk.settle()
    table.copy_all()
    rows = [line.split("\t") for line in QGuiApplication.clipboard().text().splitlines()]
    assert rows == [["", "Up", "Down"], ["Up", "-0.02", "0.02"], ["Down", "0.08", "-0.08"]]
    table.setCurrentIndex(table.model().index(1, 0))
    assert desk.workspace.selection == (ItemKey("transitions", ("Down", "Up", 0)),)


def test_a_block_diagram_is_shown_as_its_chain(desk):
    diagram = series(A=0.01, B=0.02) | {"crews": 1, "ageing": "while_system_up"}
    for node in diagram["nodes"]:
        node["repair"] = exponential(0.1)
    desk.open(diagram)
    desk.run("Show as State Diagram")
    desk.settle()
    assert len(desk.model.states) == 3
    assert desk.figure("steady_availability") == f"{1 / 1.3:.4f}"


def test_a_diagram_with_no_chain_says_why(desk):
    desk.open(series(A={"law": "weibull", "shape": 2, "scale": 10}))
    desk.run("Show as State Diagram")
    desk.settle()
    assert '"A"' in desk.notices[0]


def test_the_detection_template_sets_its_three_policies_side_by_side(desk, hand):
    desk.run("Failure detection equipment")
    dialog = desk.window.findChild(TemplateDialog)
    dialog.fields["main_repair_rate"].setText("-1")
    assert "Main repair rate" in dialog.remark.text()
    dialog.fields["main_repair_rate"].setText("0,5")
    desk.settle()
    cells = dialog.table.model()
    detector_off = 1 / 0.5 + 0.002 / (0.05 * (0.001 + 0.002 + 0.05))
    assert [cells.index(3, column).data() for column in (0, 1)] == ["2", f"{detector_off:.5f}"]
    dialog.add.click()
    assert len(desk.workspace.project.models) == 4


def test_a_large_chain_opens_as_tables_and_exports_to_prism(desk, monkeypatch, tmp_path):
    names = [f"S{at}" for at in range(600)]
    ring = zip(names, names[1:] + names[:1], [1] * 600, strict=True)
    desk.open(chain([(name, at < 450, 0, 0) for at, name in enumerate(names)], ring, times=[1]))
    assert isinstance(desk.view, ChainTables)
    assert float(desk.figure("steady_availability")) == 0.75
    desk.view.transitions.selectRow(3)
    desk.window.docks.inspector.refresh()
    desk.type("Rate", "1/601")
    assert desk.view.transitions.model().index(3, 2).data() == "1/601"
    monkeypatch.setattr(commands, "ask_save_path", lambda *_: tmp_path / "ring.tra")
    desk.run("PRISM Chain")
    desk.settle()
    solved = reldesk.solve(reldesk.load(tmp_path / "ring.tra"), "ring", measures=["steady_availability"])
    assert solved["steady_availability"] == pytest.approx(1050 / 1200)


def test_the_generator_of_another_model_or_of_an_older_one_never_passes_for_the_present(desk):
    desk.open(UNIT, chain([("Only", True, 0, 0)], [], name="Other"), parameters={"rate": 0.01})
    table = desk.page("Generator").table
    desk.settle()
    desk.document.edit("Change", replace(desk.document.project, parameters={"rate": 0.5}))
    assert not table.isEnabled()
    desk.settle()
    assert (table.isEnabled(), table.model().index(0, 1).data()) == (True, "1")
    desk.workspace.show_model("Other")
    assert table.model().rowCount() == 0
