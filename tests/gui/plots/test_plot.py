import csv
import math
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QGuiApplication, QImage

from reldesk.gui import theme
from reldesk.gui.plots import plot as plot_module
from reldesk.gui.plots.axis import Axis
from reldesk.gui.plots.chart import Chart, Marker, Series, bar_chart
from reldesk.gui.plots.plot import Plot

TIMES = np.linspace(0, 1000, 101)
CHART = Chart(
    "Time (h)", "Reliability", [Series("<b>P&ID</b>", TIMES, np.exp(-TIMES / 500)), Series("Spare", TIMES, TIMES * 0)]
)


@pytest.fixture
def plot(qtbot):
    made = Plot()
    qtbot.addWidget(made)
    made.resize(700, 400)
    made.show()
    made.show_chart(CHART)
    qtbot.wait(1)
    return made


def exported(plot, monkeypatch, path):
    monkeypatch.setattr(plot_module, "ask_save_path", lambda *_: path)
    plot.export()
    return path


def test_the_readout_gives_the_nearest_computed_point(plot):
    plot.readout.follow(plot.view.box.mapViewToScene(QPointF(502, 0.4)))
    assert plot.readout.text == f"Time (h): 500\n<b>P&ID</b>: {math.exp(-1):.5f}\nSpare: 0"


def test_a_log_axis_spans_the_positive_values(plot):
    plot.log_y.click()
    assert plot.view.box.viewRange()[1] == pytest.approx([math.log10(math.exp(-2)), 0], abs=0.05)
    plot.show_chart(CHART)
    assert plot.as_seen().log_y


def test_csv_holds_every_digit(plot, monkeypatch, tmp_path):
    rows = list(csv.reader(exported(plot, monkeypatch, tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))
    assert rows[0] == ["Time (h)", "<b>P&ID</b>", "Spare"]
    assert [float(row[1]) for row in rows[1:]] == np.exp(-TIMES / 500).tolist()
    plot.copy_data()
    assert QGuiApplication.clipboard().text().startswith("Time (h)\t<b>P&ID</b>\tSpare")


def test_pictures_hold_the_curve_and_the_names_as_text(plot, monkeypatch, tmp_path):
    drawing = ElementTree.parse(exported(plot, monkeypatch, tmp_path / "a.svg"))
    assert {"<b>P&ID</b>", "Time (h)", "1,000"} <= {text.strip() for text in drawing.getroot().itertext()}
    image = QImage(str(exported(plot, monkeypatch, tmp_path / "a.png")))
    middle = [image.pixelColor(image.width() // 2, y) for y in range(image.height())]
    assert QColor(theme.LIGHT.series[0]) in middle


def test_an_out_of_date_plot_is_not_exported(plot):
    plot.show_chart(None, message="No route.")
    assert (plot.chart, plot.can_export) == (CHART, False)


@pytest.mark.parametrize("log", [False, True])
def test_values_that_cannot_be_placed_do_no_harm(plot, log):
    odd = [math.inf, math.nan, 0, -1, 1e-320, 1e308]
    for chart in (
        Chart(series=[Series("", odd, odd, band=(odd, odd))], markers=[Marker(math.inf, 0, "best")]),
        Chart(series=[Series("", [], [])]),
        bar_chart("Worth", list(zip("abcdef", odd, strict=True))),
    ):
        plot.log_x.setChecked(log)
        plot.log_y.setChecked(log)
        plot.show_chart(chart)
        plot.grab()
        plot.readout.follow(QPointF(300, 100))
        assert np.isfinite(plot.view.box.viewRange()).all()


def test_ticks_near_one_can_be_told_apart(qapp):
    assert Axis("left", None).tickStrings([0.9999998, 0.9999999, 1.0], 1, 1e-7) == [
        "0.9999998",
        "0.9999999",
        "1.0000000",
    ]


def test_long_names_leave_the_bars_most_of_the_width(plot):
    plot.show_chart(bar_chart("Birnbaum", [("W" * 60, 1.0), ("B", 0.5)]))
    plot.resize(320, 300)
    for _ in range(3):
        plot.grab()
        QGuiApplication.processEvents()
    assert plot.view.box.width() > 0.45 * plot.width()
