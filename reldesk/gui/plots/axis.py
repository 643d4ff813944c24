"""An axis whose numbers read as they do everywhere else in RelDesk."""

import math
from typing import Any

import pyqtgraph as pg
from PySide6.QtGui import QFontMetricsF, QGuiApplication

from reldesk.formats.figures import figure
from reldesk.model.rounding import to_digits

_MOST_TICKS = 14


class Axis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str, box: Any) -> None:
        super().__init__(side, linkView=box)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, tickTextOffset=4, hideOverlappingLabels=False, textFillLimits=[(0, 1)])

    def _updateWidth(self) -> None:
        super()._updateWidth()
        if self.label.isVisible():
            # pyqtgraph lets the label touch the numbers.
            width = self.maximumWidth() + 7
            self.setMaximumWidth(width)
            self.setMinimumWidth(width)

    def boundingRect(self) -> Any:
        # Otherwise a number at either end is dropped for reaching past the axis.
        return super().boundingRect().adjusted(*((0, -10, 0, 10) if self.orientation == "left" else (-40, 0, 40, 0)))

    def tickValues(self, low: float, high: float, size: float) -> Any:
        low, high = sorted((max(low, -300), min(high, 300))) if self.logMode else (low, high)
        line = QFontMetricsF(QGuiApplication.font()).height()
        room = min(_MOST_TICKS, max(3, size / (line * (1.5 if self.orientation == "left" else 4.5))))
        if not self.logMode:
            step = _round_step((high - low) / room)
            return [(step, [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)])]
        if high - low < 0.9:
            step = _round_step((10**high - 10**low) / room)
            multiples = range(math.ceil(10**low / step), math.floor(10**high / step) + 1)
            return [(step, [math.log10(step * count) for count in multiples if count > 0])]
        every = max(1, math.ceil((high - low) / room))
        leads = (1, 2, 5) if 3 * (high - low) <= room else (1,)
        decades = range(math.floor(low / every) * every, math.ceil(high) + 1, every)
        ticks = (decade + math.log10(lead) for decade in decades for lead in leads)
        return [(every, [tick for tick in ticks if low <= tick <= high])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.logMode:
            return [_shortest(10**value, 10) for value in values]
        largest = max(map(abs, values), default=0)
        if not 1e-3 <= largest < 1e7:
            return [_shortest(0 if abs(value) < spacing / 1e6 else value, 12) for value in values]
        decimals = next((count for count in range(16) if abs(round(spacing, count) - spacing) < spacing / 1e6), 16)
        return [f"{round(value, decimals) + 0:,.{decimals}f}" for value in values]


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(max(least, 1e-300)))
    return next(lead * power for lead in (1, 2, 5, 10, 20) if lead * power >= least)


def _shortest(value: float, digits: int) -> str:
    return figure(to_digits(value, digits), digits, grouped=abs(value) >= 1)
