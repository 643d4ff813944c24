"""Charts of the curves in a solution."""

from dataclasses import replace

import numpy as np

from reldesk.analysis.measures import Shape
from reldesk.analysis.solution import Solution
from reldesk.gui.plots.chart import Chart, Marker, Series, Style

MOST_CURVES = 12


def time_label(time_unit: str) -> str:
    return f"Time ({time_unit})"


def named_curve(solution: Solution, name: str, label: str, style: Style = "line") -> Series:
    """The one curve of a measure, to share a plot with others."""
    return replace(curve_chart(solution, name).series[0], name=label, style=style)


def curve_chart(solution: Solution, name: str) -> Chart:
    """One measure over time, with the mission time marked. Of many curves it shows those that rise highest."""
    answer = solution.answers[name]
    assert solution.times is not None
    order = np.argsort(solution.times)
    times = solution.times[order]
    if answer.measure.shape is Shape.CURVES:
        curves = answer.value
        highest = set(sorted(curves, key=lambda key: -np.nan_to_num(curves[key]).max())[:MOST_CURVES])
        shown = [key for key in curves if key in highest]
        series = [
            Series(key, times, curves[key][order], "line" if at < 8 else "dashed") for at, key in enumerate(shown)
        ]
    else:
        interval = answer.about.interval
        band = None if interval is None else (interval[0][order], interval[1][order])
        series = [Series(answer.measure.label, times, answer.value[order], band=band)]
    markers = [] if solution.mission_time is None else [Marker(solution.mission_time, text="mission")]
    return Chart(time_label(solution.time_unit), answer.measure.heading(solution.time_unit), series, markers)
