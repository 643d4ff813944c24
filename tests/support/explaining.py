"""Models with closed forms for the explaining panels, and ways to read those panels."""

from reldesk.gui.widgets.tables import EXACT
from reldesk.model.values import replace
from tests.support.files import exponential, links

ODD_NAME = "<b>P&ID</b>"


def motor_and_pumps(motor="rate", **fields):
    """A motor, and then two pumps in parallel. Open it with the parameter `rate`."""
    rates = {"Motor": motor, "A": 0.004, ODD_NAME: 0.002}
    nodes = [{"id": name, "life": exponential(rate), "repair": exponential(0.1)} for name, rate in rates.items()]
    wiring = links(("start", "Motor"), ("Motor", "A"), ("Motor", ODD_NAME), ("A", "end"), (ODD_NAME, "end"))
    return {"kind": "rbd", "name": "Loop", "mission_time": 100, "nodes": nodes, "links": wiring} | fields


def flooded_pair():
    """Two pumps in parallel, each at the rate 0.01, of which a fifth is a flood that takes both."""
    return {
        "kind": "rbd",
        "name": "Pair",
        "mission_time": 100,
        "nodes": [{"id": name, "life": exponential(0.01)} for name in "AB"],
        "links": links(("start", "A"), ("start", "B"), ("A", "end"), ("B", "end")),
        "common_causes": [{"id": "Flood", "members": ["A", "B"], "beta": 0.2}],
    }


def up_and_down(name="Chain"):
    return {
        "kind": "markov",
        "name": name,
        "states": [{"id": "Up", "up": True, "initial": 1}, {"id": "Down", "up": False}],
        "transitions": [{"from": "Up", "to": "Down", "rate": 0.02}, {"from": "Down", "to": "Up", "rate": 0.08}],
    }


def shown(desk, title):
    """The page, once its work is done."""
    panel = desk.page(title)
    desk.settle()
    return panel


def rows_of(table):
    """In the order in which they are seen, with numbers in full."""
    model = table.model()
    indices = [[model.index(at, column) for column in range(model.columnCount())] for at in range(model.rowCount())]
    return [[index.data() if index.data(EXACT) is None else index.data(EXACT) for index in row] for row in indices]


def set_rate(desk, rate):
    desk.document.edit("Change Parameter", replace(desk.workspace.project, parameters={"rate": rate}))
