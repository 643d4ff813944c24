"""A time cursor on a plot of curves, which can be dragged or played."""

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QElapsedTimer, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QWidget

from reldesk.formats.figures import figure
from reldesk.gui import theme
from reldesk.gui.icons import set_icon
from reldesk.gui.plots.chart import floats
from reldesk.gui.plots.plot import Plot
from reldesk.gui.plots.view import to_view
from reldesk.gui.widgets.controls import icon_button
from reldesk.gui.widgets.layouts import row

_FRAME_MS = 35
_FILM_MS = 7000


class TimeCursor(QWidget):
    """Its buttons are this widget. It stops only at computed times, so nothing that follows it is interpolated."""

    moved = Signal()

    def __init__(self, plot: Plot) -> None:
        super().__init__()
        self._plot = plot
        self._times: NDArray[np.float64] = np.empty(0)
        self._unit, self._home = "", 0.0
        # Where the user put it; None while it rests at the mission time.
        self._wanted: float | None = None
        self._playing = QTimer(self, interval=_FRAME_MS)
        self._clock = QElapsedTimer()
        self._playing.timeout.connect(self._advance)
        self._play = icon_button("play", "Play through time. The diagram follows the cursor.", self.play_or_pause)
        self._back = icon_button("backup-restore", "Put the time cursor back", self.put_back)
        self.setLayout(row(self._play, self._back, spacing=0))
        self.line = pg.InfiniteLine(movable=True)
        self.line.addMarker("^", 0.0, 11)
        self.line.setCursor(Qt.CursorShape.SizeHorCursor)
        self._label = pg.InfLineLabel(self.line, position=0.16, anchors=[(-0.06, 0.5), (1.06, 0.5)])
        self.line.setZValue(50)
        self.line.sigDragged.connect(self._follow_drag)
        plot.view.box.addItem(self.line, ignoreBounds=True)
        plot.clicked.connect(self._follow_click)
        plot.redrawn.connect(self._draw)
        self._draw()

    @property
    def place(self) -> int | None:
        """Where it stands among the times on offer; None while it rests."""
        if self._wanted is None or not len(self._times):
            return None
        return int(np.argmin(np.abs(self._times - self._wanted)))

    @property
    def time(self) -> float | None:
        return None if (place := self.place) is None else float(self._times[place])

    @property
    def is_playing(self) -> bool:
        return self._playing.isActive()

    def offer(self, times: NDArray[np.float64], unit: str, mission: float | None) -> None:
        if times is not self._times:
            self._times, self._unit, self._home = times, unit, float(times.min()) if mission is None else mission
            self._draw()

    def withdraw(self) -> None:
        """There are no present curves to stand on. It keeps its time for when there are."""
        self._times = np.empty(0)
        self._draw()

    def move_to(self, time: float | None) -> None:
        self._wanted = time
        self._draw()
        self.moved.emit()

    def put_back(self) -> None:
        self._set_playing(False)
        self.move_to(None)

    def step(self, count: int) -> None:
        """Moves on by so many computed times, or back."""
        if len(times := np.unique(self._times)):
            here = int(np.argmin(np.abs(times - (self._home if self._wanted is None else self._wanted))))
            self.move_to(float(times[np.clip(here + count, 0, len(times) - 1)]))

    def play_or_pause(self) -> None:
        self._set_playing(not self.is_playing and len(self._times) > 0)
        if self.is_playing and self.time in (None, self._times.max()):
            self.move_to(float(self._times.min()))

    def hideEvent(self, event: QHideEvent) -> None:
        self._set_playing(False)
        if not event.spontaneous():
            self._wanted = None
            self._draw()

    def _set_playing(self, playing: bool) -> None:
        self._playing.start() if playing else self._playing.stop()
        self._clock.start()
        set_icon(self._play, "pause" if playing else "play")

    def _advance(self) -> None:
        # By the clock, so that a slow canvas skips frames and does not slow the film.
        self.step(max(1, round(len(self._times) * self._clock.restart() / _FILM_MS)))
        if len(self._times) and self.time == self._times.max():
            self._set_playing(False)

    def _follow_drag(self) -> None:
        at = float(self.line.value())
        self._follow_click(10 ** min(at, 300) if self._plot.view.chart.log_x else at)

    def _follow_click(self, time: float) -> None:
        if len(self._times):
            self._set_playing(False)
            self.move_to(float(np.clip(time, self._times.min(), self._times.max())))

    def _draw(self) -> None:
        time, colours = self.time, theme.current()
        self._play.setEnabled(len(self._times) > 0)
        self._back.setEnabled(time is not None)
        at = float(to_view([self._home if time is None else time], self._plot.view.chart.log_x)[0])
        self.line.setVisible(len(self._times) > 0)
        self.line.setPos(at if np.isfinite(at) else self._plot.view.box.viewRange()[0][0])
        self.line.setPen(pg.mkPen(colours.accent, width=1 if time is None else 2))
        self.line.setHoverPen(pg.mkPen(colours.accent, width=3))
        self._label.fill = pg.mkBrush(colours.accent_soft)
        self._label.setFont(self.font())
        self._label.setColor(colours.text)
        # The label takes its text as a format, and shows it plain.
        self._label.setVisible(time is not None)
        self._label.setFormat("" if time is None else self._reading(time).replace("{", "{{").replace("}", "}}"))

    def _reading(self, time: float) -> str:
        text, series = f"{figure(time, 6)} {self._unit}", self._plot.chart.series
        lines = [each for each in series if each.style == "line"]
        if len(lines) == 1 and not self._plot.stale and len(found := floats(lines[0].y)[floats(lines[0].x) == time]):
            return f"{text}: {figure(float(found[0]))}"
        return text
