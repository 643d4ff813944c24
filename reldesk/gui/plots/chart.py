"""What a plot shows, as plain values. The window, the exports and the reports all draw from these."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64] | Sequence[float]
Style = Literal["line", "dashed", "dotted", "steps", "points", "line and points", "bars"]


@dataclass(frozen=True, eq=False)
class Series:
    name: str
    x: Numbers
    y: Numbers
    # "steps" holds each y until the next x. "bars" run from 0 to x, at the height y.
    style: Style = "line"
    # An index into the theme's colours; by default its place in the chart.
    colour: int | None = None
    # The low and the high end of an interval around y.
    band: tuple[Numbers, Numbers] | None = None
    in_legend: bool = True


@dataclass(frozen=True)
class Marker:
    """A ringed point, such as an optimum. Without y it is a vertical line, and without x a horizontal one."""

    x: float | None
    y: float | None = None
    text: str = ""


@dataclass(frozen=True, eq=False)
class Chart:
    x_label: str = ""
    y_label: str = ""
    series: Sequence[Series] = ()
    markers: Sequence[Marker] = ()
    log_x: bool = False
    log_y: bool = False
    # By default all the data is shown.
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    # Positions and their labels, in place of the numbers on an axis.
    x_ticks: Sequence[tuple[float, str]] | None = None
    y_ticks: Sequence[tuple[float, str]] | None = None
    # What a height stands for, on an axis with a scale of its own such as probability paper's.
    y_value: Callable[[float], float] | None = None

    def meant(self, heights: Numbers) -> list[float]:
        """The values that the read-out and the exported data give for these heights."""
        plain: list[float] = floats(heights).tolist()
        return plain if self.y_value is None else list(map(self.y_value, plain))


BLANK = Chart(x_ticks=(), y_ticks=())


def bar_chart(x_label: str, bars: Sequence[tuple[str, float]]) -> Chart:
    """Horizontal bars, the first at the top."""
    heights = [-float(at) for at in range(len(bars))]
    series = Series(x_label, [value for _, value in bars], heights, "bars")
    ticks = [(height, name) for height, (name, _) in zip(heights, bars, strict=True)]
    return Chart(x_label, "", [series], y_ticks=ticks, y_range=(0.4 - len(bars), 0.6))


def floats(numbers: Numbers) -> NDArray[np.float64]:
    return np.asarray(numbers, dtype=np.float64)


def chart_rows(chart: Chart) -> Iterator[list[object]]:
    """The chart's data as a table. Series over the same x share that column."""
    columns: list[tuple[str, Sequence[object]]] = []
    shared: NDArray[np.float64] | None = None
    for series in chart.series:
        if series.style == "bars":
            names = dict(chart.y_ticks or ())
            columns += [("Name", [names.get(y, y) for y in series.y]), (series.name, floats(series.x).tolist())]
            continue
        if shared is None or not np.array_equal(shared, series.x):
            shared = floats(series.x)
            columns.append((chart.x_label, shared.tolist()))
        columns.append((series.name, chart.meant(series.y)))
        for end, bound in zip(("low", "high"), series.band or (), strict=False):
            columns.append((f"{series.name}, {end}", chart.meant(bound)))
    yield [heading for heading, _ in columns]
    for at in range(max((len(values) for _, values in columns), default=0)):
        yield [values[at] if at < len(values) else "" for _, values in columns]
