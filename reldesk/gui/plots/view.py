"""Draws a Chart with pyqtgraph."""

import html
import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFontMetrics, QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QGraphicsGridLayout, QSizePolicy

from reldesk.gui import theme
from reldesk.gui.plots.axis import Axis
from reldesk.gui.plots.chart import Chart, Marker, Numbers, Series, floats

_MOST_IN_LEGEND = 12
_LONGEST_NAME = 32
# The most of the width that the names beside bars may take.
_NAMES_SHARE = 0.38
# A log axis shows this many decades below its top, so that one far value does not flatten the rest.
_MOST_DECADES = 30
_DASHES = {"dashed": Qt.PenStyle.DashLine, "dotted": Qt.PenStyle.DotLine}


def _clipped(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def _backdrop() -> QColor:
    colour = QColor(theme.current().surface)
    colour.setAlpha(215)
    return colour


def to_view(numbers: Numbers, log: bool) -> NDArray[np.float64]:
    """Positions along an axis; NaN for a value that has none."""
    with np.errstate(all="ignore"):
        places = np.log10(floats(numbers)) if log else floats(numbers)
    return np.where(np.abs(places) < 1e300, places, np.nan)


class ChartView(pg.GraphicsView):  # type: ignore[misc]
    """It lays out its own box and axes. pyqtgraph's PlotItem is five times slower to make, for menus of no use here."""

    # pyqtgraph resizes the view before it is built, and once it is closed.
    _dress: object = None

    def __init__(self) -> None:
        super().__init__()
        self.chart = Chart()
        self.box = pg.ViewBox(enableMenu=False)
        self.axes = {side: Axis(side, self.box) for side in ("left", "bottom")}
        self.grid = self._lay_out()
        # Once the user has zoomed or panned, new data leaves the view where it is.
        self.zoomed = False
        # That of the picture being made; None for the screen's.
        self.pixel_ratio: float | None = None
        self._drawn: list[Any] = []
        self._ink = theme.current().muted
        self._listed: object = None
        self._legend = pg.LegendItem(verSpacing=-4)
        self._legend.setParentItem(self.box)
        self.box.disableAutoRange()
        self.box.sigRangeChangedManually.connect(self._note_zoom)
        self.setAntialiasing(True)

    def draw(self, chart: Chart, *, dimmed: bool = False) -> None:
        old, self.chart = self.chart, chart
        if (old.x_label, old.y_label, old.log_x, old.log_y) != (chart.x_label, chart.y_label, chart.log_x, chart.log_y):
            self.zoomed = False
        while self._drawn:
            self.box.removeItem(self._drawn.pop())
        self._dress_axes()
        if not self.zoomed:
            self.fit()
        samples = [self._draw_series(series, self.colour_of(at)) for at, series in enumerate(chart.series)]
        for marker in chart.markers:
            self._draw_marker(marker)
        for item in self._drawn:
            item.setOpacity(0.28 if dimmed else 1)
        self._fill_legend(samples)

    def colour_of(self, at: int) -> str:
        chosen = self.chart.series[at].colour
        return theme.current().colour(at if chosen is None else chosen)

    def fit(self) -> None:
        chart, self.zoomed = self.chart, False
        across = [series.x for series in chart.series] + [[0.0] for series in chart.series if series.style == "bars"]
        up = [numbers for series in chart.series for numbers in (series.y, *(series.band or ()))]
        has_points = any("points" in series.style for series in chart.series)
        self.box.setXRange(*_span(across, chart.x_range, chart.log_x), padding=0.03 if has_points else 0.002)
        self.box.setYRange(*_span(up, chart.y_range, chart.log_y), padding=0.04)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._dress is not None and not self.closed:
            self._label_axes()

    def _lay_out(self) -> QGraphicsGridLayout:
        whole, grid = pg.GraphicsWidget(), QGraphicsGridLayout()
        whole.setLayout(grid)
        grid.setContentsMargins(4, 10, 22, 2)
        grid.setSpacing(0)
        grid.addItem(self.axes["left"], 0, 0)
        grid.addItem(self.box, 0, 1)
        grid.addItem(self.axes["bottom"], 1, 1)
        self.setCentralItem(whole)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        return grid

    def _note_zoom(self) -> None:
        self.zoomed = True

    def _dress_axes(self) -> None:
        chart, colours = self.chart, theme.current()
        font = QGuiApplication.font()
        dress = (colours, font, chart.x_label, chart.y_label, chart.log_x, chart.log_y, chart.x_ticks, chart.y_ticks)
        if dress == self._dress:
            return
        self._dress, self._ink = dress, colours.muted
        self.setBackground(colours.surface)
        for side, log in (("bottom", chart.log_x), ("left", chart.log_y)):
            axis = self.axes[side]
            axis.setPen(colours.border)
            axis.setTickPen(colours.grid)
            axis.setTextPen(colours.muted)
            axis.setGrid(255)
            axis.setZValue(-1000)
            axis.label.setFont(font)
            axis.setTickFont(font)
            axis.logMode = log
        self._label_axes()

    def _label_axes(self) -> None:
        """Words are shortened to the room that there is, so that they neither run off nor crowd the data out."""
        chart, metrics = self.chart, QFontMetrics(QGuiApplication.font())

        def fitted(text: str, room: float) -> str:
            return metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, round(room))

        sides = (
            ("bottom", chart.x_label, chart.log_x, chart.x_ticks, self.width()),
            ("left", chart.y_label, chart.log_y, chart.y_ticks, self.height()),
        )
        for side, label, log, ticks, length in sides:
            axis = self.axes[side]
            axis.setLabel(html.escape(fitted(label, length - 2 * metrics.height())) or None, color=self._ink)
            marks = None if ticks is None else zip(to_view([at for at, _ in ticks], log).tolist(), ticks, strict=True)
            room = _NAMES_SHARE * self.width()
            axis.setTicks(marks and [[(at, fitted(text, room)) for at, (_, text) in marks if math.isfinite(at)]])

    def _line_width(self) -> float:
        """pyqtgraph's pens count the device's own pixels."""
        return float(2 * (self.pixel_ratio or self.devicePixelRatioF()))

    def _add(self, item: Any) -> Any:
        self.box.addItem(item, ignoreBounds=True)
        self._drawn.append(item)
        return item

    def _draw_series(self, series: Series, colour: str) -> Callable[[], Any]:
        """Returns a maker of the series' sample for the legend."""
        x, y = to_view(series.x, self.chart.log_x), to_view(series.y, self.chart.log_y)
        seen = np.isfinite(x) & np.isfinite(y)
        pen = pg.mkPen(colour, width=self._line_width(), style=_DASHES.get(series.style, Qt.PenStyle.SolidLine))
        if series.band is not None:
            self._draw_band(x, series.band, colour)
        if series.style == "bars":
            base = self.box.viewRange()[0][0] if self.chart.log_x else 0
            if seen.any():
                self._add(pg.BarGraphItem(x0=base, x1=x[seen], y=y[seen], height=0.62, brush=colour, pen=None))
        elif series.style != "points" and seen.sum() > 1:
            line_x, line_y = (np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]) if series.style == "steps" else (x, y)
            self._add(pg.PlotCurveItem(line_x, line_y, pen=pen, connect="finite", antialias=True))
        if "points" in series.style or (seen.sum() == 1 and series.style != "bars"):
            self._add(pg.ScatterPlotItem(x[seen], y[seen], size=6, pen=None, brush=colour, antialias=True))
        if series.style == "points":
            return lambda: pg.ScatterPlotItem(size=7, pen=None, brush=colour, symbol="o")
        return lambda: pg.PlotDataItem(pen=pen, antialias=True)

    def _draw_band(self, x: NDArray[np.float64], band: tuple[Numbers, Numbers], colour: str) -> None:
        low, high = (to_view(bound, self.chart.log_y) for bound in band)
        if self.chart.log_y:
            low = np.where(floats(band[0]) <= 0, self.box.viewRange()[1][0], low)
        seen = np.isfinite(x) & np.isfinite(low) & np.isfinite(high)
        if seen.sum() > 1:
            shade = QColor(colour)
            shade.setAlpha(55)
            edges = (pg.PlotCurveItem(x[seen], bound[seen]) for bound in (low, high))
            self._add(pg.FillBetweenItem(*edges, brush=shade)).setZValue(-1)

    def _draw_marker(self, marker: Marker) -> None:
        colours = theme.current()
        x = None if marker.x is None else float(to_view([marker.x], self.chart.log_x)[0])
        y = None if marker.y is None else float(to_view([marker.y], self.chart.log_y)[0])
        if any(place is not None and math.isnan(place) for place in (x, y)):
            return
        if x is not None and y is not None:
            self._add(
                pg.ScatterPlotItem([x], [y], size=12, pen=pg.mkPen(colours.text, width=self._line_width()), brush=None)
            )
        else:
            pen = pg.mkPen(colours.muted, width=self._line_width() / 2, style=Qt.PenStyle.DashLine)
            self._add(pg.InfiniteLine(y if x is None else x, angle=0 if x is None else 90, pen=pen))
        if marker.text:
            self._label_marker(marker.text, x, y)

    def _label_marker(self, text: str, x: float | None, y: float | None) -> None:
        colours, is_point = theme.current(), x is not None and y is not None
        (left, right), (bottom, top) = self.box.viewRange()
        x = right if x is None else x
        y = self._emptier_end(x) if y is None else y
        across, up = (x - left) / (right - left), (y - bottom) / (top - bottom)
        if is_point:
            # A low point is most likely a minimum, and a high one a maximum, with its curve on the other side.
            is_below = 0.08 < up < 0.5 or up > 0.92
            anchor = (0 if across < 0.15 else 1 if across > 0.85 else 0.5, -0.3 if is_below else 1.3)
        else:
            anchor = (float(across > 0.7), float(up < 0.8))
        label = pg.TextItem(text, colours.text if is_point else colours.muted, anchor=anchor)
        if is_point:
            label.fill = pg.mkBrush(_backdrop())
        self._add(label).setPos(x, y)

    def _emptier_end(self, x: float) -> float:
        """The top or the bottom of the view, whichever the curves near x keep further from."""
        across, down = self._shares()
        (left, right), (bottom, top) = self.box.viewRange()
        near = down[abs(across - (x - left) / (right - left)) < 0.12]
        return float(bottom if np.count_nonzero(near < 0.15) > np.count_nonzero(near > 0.85) else top)

    def _shares(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Where the points lie, from 0 to 1 across the view and down it."""
        (left, right), (bottom, top) = self.box.viewRange()
        shown = self.chart.series[:_MOST_IN_LEGEND]
        x = np.concatenate([[], *(to_view(series.x, self.chart.log_x) for series in shown)])
        y = np.concatenate([[], *(to_view(series.y, self.chart.log_y) for series in shown)])
        return (x - left) / (right - left), (top - y) / (top - bottom)

    def _fill_legend(self, samples: list[Callable[[], Any]]) -> None:
        colours = theme.current()
        listed = [(at, series) for at, series in enumerate(self.chart.series) if series.in_legend and series.name]
        listed = listed[:_MOST_IN_LEGEND] if len(self.chart.series) > 1 else []
        size = f"{QGuiApplication.font().pointSizeF()}pt"
        content = (size, [(series.name, series.style, self.colour_of(at)) for at, series in listed])
        if content != self._listed:
            self._listed = content
            self._legend.clear()
            self._legend.setColumnCount(1 if len(listed) <= 6 else 2)
            self._legend.setBrush(_backdrop())
            self._legend.setPen(colours.grid)
            self._legend.setLabelTextColor(colours.text)
            self._legend.setLabelTextSize(size)
            for at, series in listed:
                self._legend.addItem(_Sample(samples[at]()), html.escape(_clipped(series.name)))
            self._legend.setVisible(bool(listed))
        if listed:
            corner = self._emptiest_corner()
            self._legend.anchor(corner, corner, (8 - 16 * corner[0], 6 - 12 * corner[1]))

    def _emptiest_corner(self) -> tuple[int, int]:
        x, y = self._shares()
        corners = ((1, 0), (1, 1), (0, 0), (0, 1))
        return min(corners, key=lambda at: np.count_nonzero((abs(x - at[0]) < 0.3) & (abs(y - at[1]) < 0.4)))


class _Sample(pg.ItemSample):  # type: ignore[misc]
    def mouseClickEvent(self, event: Any) -> None:
        # pyqtgraph would show the curve as hidden, and it is not.
        event.ignore()


def _span(parts: list[Numbers], given: tuple[float, float] | None, log: bool) -> tuple[float, float]:
    if given is not None and np.isfinite(ends := to_view(given, log)).all() and ends[0] != ends[1]:
        return float(ends[0]), float(ends[1])
    places = np.concatenate([to_view(part, log) for part in parts] or [np.empty(0)])
    places = places[np.isfinite(places)]
    if not len(places):
        return 0, 1
    low, high = float(places.min()), float(places.max())
    if high - low <= 1e-13 * max(abs(low), abs(high)):
        return (low - 0.5, high + 0.5) if log else (min(0, low), max(0, high)) if low else (0, 1)
    return max(low, high - _MOST_DECADES) if log else low, high
