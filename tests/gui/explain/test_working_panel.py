import csv
import math

import pytest
from PySide6.QtGui import QGuiApplication

from reldesk.gui.explain import working
from tests.support.examples import series
from tests.support.explaining import flooded_pair, rows_of, shown
from tests.support.files import links

WORKS = {"1": 0.9, "2": 0.85, "3": 0.8, "4": 0.95}
FOUR_BLOCKS = {
    "kind": "rbd",
    "name": "Four blocks",
    "nodes": [{"id": name, "life": {"law": "probability", "works": works}} for name, works in WORKS.items()],
    "links": links(("start", "1"), ("1", "2"), ("1", "3"), ("2", "4"), ("3", "4"), ("4", "end")),
}


def test_the_four_block_example_step_by_step(desk, tmp_path, monkeypatch):
    desk.open(FOUR_BLOCKS)
    panel = shown(desk, "Working")
    assert ["".join(map(str, row)) for row in rows_of(panel.table)] == [
        "000010",
        "100000",
        "100000",
        "011000",
        "000000",
        "000100",
    ]
    desk.run("Working: Paths")
    assert rows_of(panel.table) == [["start", "1", "2", "4", "end"], ["start", "1", "3", "4", "end"]]
    desk.run("Working: All Rows")
    assert [row[2] for row in rows_of(panel.table)] == ["", "", "", "yes"]
    desk.run("Working: Distinct Rows")
    sums = [0.14535, 0.5814, 0.1026, 0.82935, 0.82935]
    assert [row[0] for row in rows_of(panel.table)] == pytest.approx(sums)
    assert (panel.total.number.text(), panel.solver.number.text()) == ("0.8294", "0.8294")
    panel.table.select_row(0)
    assert desk.view.scene.overlay.lit == {"1", "2", "4"}

    desk.run("Copy Table")
    desk.settle()
    assert QGuiApplication.clipboard().text().splitlines()[0] == "\tProbability\tPath\t1\t2\t3\t4"
    monkeypatch.setattr(working, "ask_save_path", lambda *_: tmp_path / "rows.csv")
    desk.run("Export Table")
    desk.settle()
    _, *lines = csv.reader((tmp_path / "rows.csv").read_text("utf-8-sig").splitlines())
    assert [float(line[1]) for line in lines] == pytest.approx(sums)
    desk.page("Reliability")
    assert desk.view.scene.overlay.lit is None


def test_a_common_cause_is_a_column_and_lights_no_failed_member(desk):
    desk.open(flooded_pair())
    desk.run("Working: Distinct Rows")
    panel = shown(desk, "Working")
    rows = rows_of(panel.table)
    assert (rows[0][2:], rows[3][0]) == ([1, 0, 1], pytest.approx(math.exp(-0.2) * (1 - math.expm1(-0.8) ** 2)))
    panel.table.select_row(0)
    assert desk.view.scene.overlay.lit == {"A"}


@pytest.mark.parametrize(("rate", "reason"), [(0.001, "up to 16 blocks"), ("unknown", "not a parameter")])
def test_the_adjacency_matrix_shows_where_the_rest_cannot(desk, rate, reason):
    desk.open(series(**{f"B{at}": rate for at in range(40)}))
    panel = shown(desk, "Working")
    assert sum(map(sum, rows_of(panel.table))) == 41
    assert reason in panel.verdict.text()
    desk.run("Working: All Rows")
    assert rows_of(panel.table) == []
