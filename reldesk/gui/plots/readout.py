"""The values under the pointer."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QGuiApplication

from reldesk.formats.figures import figure
from reldesk.gui import theme
from reldesk.gui.plots.chart import Series
from reldesk.gui.plots.view import ChartView, to_view

_MOST_LINES = 8


class Readout:
    """It shows computed points alone, and nothing interpolated."""

    def __init__(self, view: ChartView) -> None:
        self._view = view
        self._dots = pg.ScatterPlotItem(size=9, antialias=True)
        self._label = pg.TextItem()
        for item in (self._dots, self._label):
            item.setZValue(100)
            view.box.addItem(item, ignoreBounds=True)
        self.hide()

    @property
    def text(self) -> str:
        return str(self._label.toPlainText()) if self._label.isVisible() else ""

    def hide(self) -> None:
        self._dots.hide()
        self._label.hide()

    def follow(self, scene_point: QPointF) -> None:
        view, chart = self._view, self._view.chart
        pointer = view.box.mapSceneToView(scene_point)
        found = [
            (at, point) for at, series in enumerate(chart.series) if (point := self._nearest(series, pointer)) >= 0
        ]
        if not found or not view.box.sceneBoundingRect().contains(scene_point):
            self.hide()
            return
        x = to_view([chart.series[at].x[point] for at, point in found], chart.log_x)
        y = to_view([chart.series[at].y[point] for at, point in found], chart.log_y)
        shown = sorted(np.argsort(np.abs(y - pointer.y()))[:_MOST_LINES].tolist())
        lead = int(np.argmin(np.abs(x - pointer.x())))
        lines = [self._line(chart.series[found[at][0]], found[at][1], x[at] != x[lead]) for at in shown]
        if (first := chart.series[found[lead][0]]).style != "bars":
            lines.insert(0, f"{chart.x_label}: {figure(float(first.x[found[lead][1]]), 5)}")
        colours = theme.current()
        brushes = [pg.mkBrush(view.colour_of(found[at][0])) for at in shown]
        self._dots.setData(x[shown], y[shown], brush=brushes, pen=pg.mkPen(colours.surface))
        self._label.fill, self._label.border = pg.mkBrush(colours.window), pg.mkPen(colours.border)
        self._label.setFont(QGuiApplication.font())
        self._label.setText("\n".join(lines), colours.text)
        centre = view.box.viewRect().center()
        self._label.setAnchor((1.08 if pointer.x() > centre.x() else -0.08, 0 if pointer.y() > centre.y() else 1))
        self._label.setPos(pointer)
        self._dots.show()
        # Not show(), after which pyqtgraph would not place it.
        self._label.setVisible(True)

    def _nearest(self, series: Series, pointer: QPointF) -> int:
        x, y = to_view(series.x, self._view.chart.log_x), to_view(series.y, self._view.chart.log_y)
        distances = np.abs(y - pointer.y()) if series.style == "bars" else np.abs(x - pointer.x())
        distances[np.isnan(x) | np.isnan(y)] = np.nan
        return -1 if np.isnan(distances).all() else int(np.nanargmin(distances))

    def _line(self, series: Series, point: int, with_x: bool) -> str:
        x, y = float(series.x[point]), float(series.y[point])
        label = dict(self._view.chart.y_ticks or ()).get(y)
        if series.style == "bars":
            return f"{label}: {figure(x, 5)}"
        y, *ends = self._view.chart.meant([y, *(bound[point] for bound in series.band or ())])
        band = " to ".join(map(figure, ends))
        name = (series.name or self._view.chart.y_label) + (f" at {figure(x)}" if with_x else "")
        return f"{name}: {label or figure(y, 5)}" + (f" ({band})" if band else "")
