"""A chart in the window: with a read-out, log axes, zoom, copy and export."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QGridLayout, QMenu, QToolButton, QWidget

from reldesk.formats.delimited import delimited_text
from reldesk.formats.disk import write_atomically
from reldesk.gui import theme
from reldesk.gui.plots.chart import BLANK, Chart, chart_rows
from reldesk.gui.plots.pictures import chart_image, chart_svg, png_bytes
from reldesk.gui.plots.readout import Readout
from reldesk.gui.plots.view import ChartView
from reldesk.gui.widgets.controls import icon_button
from reldesk.gui.widgets.files import ask_save_path
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.text import Label

_EXPORTS: dict[str, tuple[str, Callable[[Chart], bytes]]] = {
    ".png": ("PNG picture", lambda chart: png_bytes(chart_image(chart))),
    ".svg": ("SVG drawing", chart_svg),
    ".csv": ("CSV table", lambda chart: delimited_text(chart_rows(chart)).encode("utf-8-sig")),
}


class Plot(QWidget):
    # A click, in the units of the data.
    clicked = Signal(float, float)
    redrawn = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.chart = BLANK
        self.stale = False
        self.view = ChartView()
        self.readout = Readout(self.view)
        self.message = Label(wrap=True)
        self.message.setProperty("role", "overlay")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.hide()
        self.log_x, self.log_y = self._switch("log x"), self._switch("log y")
        # The owner's own controls go here, at the left of the plot's.
        self.controls = row(spacing=8)
        self._more = icon_button("export-variant", "Copy or export this plot", self._menu_below_button)
        stack = QGridLayout()
        stack.addWidget(self.view, 0, 0)
        stack.addLayout(column(None, row(None, (self.message, 4), None), None), 0, 0)
        bar = row((self.controls, 1000), None, self.log_x, self.log_y, self._more, spacing=2)
        bar.setContentsMargins(6, 3, 4, 0)
        self.setLayout(column(bar, (stack, 1), spacing=0))
        self.setMinimumSize(220, 130)
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setProperty("role", "surface")
        self.view.setStatusTip("Scroll to zoom, drag to pan, and double-click to see it all again.")
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._menu_at)
        self.view.scene().sigMouseMoved.connect(self._hover)
        self.view.scene().sigMouseClicked.connect(self._click)
        theme.changes.changed.connect(self._redraw)
        self._redraw()

    def show_chart(self, chart: Chart | None, *, stale: bool = False, message: str = "") -> None:
        """A stale chart is dimmed. With None the last one stays, dimmed. The message is shown over it."""
        if chart is not None:
            if chart.log_x != self.chart.log_x:
                self.log_x.setChecked(chart.log_x)
            if chart.log_y != self.chart.log_y:
                self.log_y.setChecked(chart.log_y)
            self.log_x.setVisible(chart.x_ticks is None)
            self.log_y.setVisible(chart.y_ticks is None)
            self.chart = chart
        self.stale = stale or chart is None
        self.message.say(message)
        self._redraw()

    def as_seen(self) -> Chart:
        """The chart with the axes as the user has set them."""
        chart: Chart = self.view.chart
        if not self.view.zoomed:
            return chart
        across, up = self.view.box.viewRange()
        low, high = self._from_view(QPointF(across[0], up[0])), self._from_view(QPointF(across[1], up[1]))
        return replace(chart, x_range=(low[0], high[0]), y_range=(low[1], high[1]))

    def copy_picture(self) -> None:
        QGuiApplication.clipboard().setImage(chart_image(self.as_seen()))

    def copy_data(self) -> None:
        QGuiApplication.clipboard().setText(delimited_text(chart_rows(self.chart), "\t"))

    def export(self, first: str = ".png") -> None:
        kinds = {suffix: _EXPORTS[suffix][0] for suffix in (first, *_EXPORTS)}
        if path := ask_save_path(self, "Export plot", self.chart.y_label or self.chart.x_label, kinds):
            write_atomically(path, _EXPORTS[path.suffix.lower()][1](self.as_seen()))

    @property
    def can_export(self) -> bool:
        # A picture would not show that its curves are out of date.
        return bool(self.chart.series) and not self.stale

    def leaveEvent(self, event: QEvent) -> None:
        self.readout.hide()
        super().leaveEvent(event)

    def _switch(self, text: str) -> QToolButton:
        switch = QToolButton()
        switch.hide()
        switch.setText(text)
        switch.setCheckable(True)
        switch.setProperty("role", "segment")
        switch.setToolTip(f"A logarithmic {'horizontal' if text.endswith('x') else 'vertical'} axis")
        switch.clicked.connect(self._redraw)
        return switch

    def _redraw(self) -> None:
        log_x, log_y = self.log_x.isChecked(), self.log_y.isChecked()
        self.view.draw(replace(self.chart, log_x=log_x, log_y=log_y), dimmed=self.stale)
        self.readout.hide()
        self.redrawn.emit()

    def _from_view(self, point: QPointF) -> tuple[float, float]:
        x, y, chart = point.x(), point.y(), self.view.chart
        return 10 ** min(x, 300) if chart.log_x else x, 10 ** min(y, 300) if chart.log_y else y

    def _hover(self, scene_point: QPointF) -> None:
        if not self.stale:
            self.readout.follow(scene_point)

    def _click(self, event: Any) -> None:
        if event.double():
            self._show_all()
        elif event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(*self._from_view(self.view.box.mapSceneToView(event.scenePos())))

    def _show_all(self) -> None:
        self.view.zoomed = False
        self._redraw()

    def _menu_below_button(self) -> None:
        self._menu_at(self.view.mapFromGlobal(self._more.mapToGlobal(self._more.rect().bottomLeft())))

    def _menu_at(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Copy Picture", self.copy_picture)
        menu.addAction("Copy Data", self.copy_data)
        menu.addSeparator()
        for suffix in _EXPORTS:
            menu.addAction(f"Export as {suffix[1:].upper()}…", partial(self.export, suffix))
        for action in menu.actions():
            action.setEnabled(self.can_export)
        menu.addSeparator()
        menu.addAction("Show All", self._show_all).setEnabled(self.view.zoomed)
        menu.popup(self.view.mapToGlobal(point))
