"""What a simulation's plots show."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from reldesk.analysis.measures import Measure
from reldesk.analysis.simulation import measures as m
from reldesk.analysis.solution import Solution
from reldesk.gui.plots.chart import Chart, Series, bar_chart
from reldesk.gui.plots.curves import curve_chart, time_label

Estimate = Mapping[str, float]
Spells = Sequence[tuple[float, str]]

MOST_BARS = 12
MOST_TRACES = 14
_SIMULATED, _EXACT = "Simulated, with its 95% band", "Exact"
_BLUE, _RED, _GREEN, _PURPLE, _AMBER, _SKY, _GREY, _VIOLET = range(8)
# Each state's colour, and how far below the line of a working block it is drawn.
_STATES = {
    m.UP: (_GREEN, 0.0),
    m.STANDING_BY: (_SKY, 0.2),
    m.DOWN: (_RED, 0.55),
    m.WAITING_FOR_SPARE: (_PURPLE, 0.55),
    m.WAITING_FOR_CREW: (_AMBER, 0.55),
    m.UNDER_REPAIR: (_GREY, 0.55),
    m.IN_MAINTENANCE: (_BLUE, 0.55),
}
# More spells than this in a trace run together on the screen.
_SPELLS_IN_VIEW = 120


def over_time(solution: Solution, name: str, exact: Solution | None) -> Chart:
    chart = curve_chart(solution, name)
    series = [replace(chart.series[0], name=_SIMULATED)]
    if exact is not None and exact.times is not None and name in exact.answers:
        series.append(Series(_EXACT, exact.times, exact.answers[name].value, "dashed"))
    return replace(chart, series=series)


def convergence(trace: Sequence[Mapping[str, Any]], measure: Measure, exact: Solution | None) -> Chart:
    histories = [float(point["histories"]) for point in trace]
    mean, low, high = ([point[measure.name][end] for point in trace] for end in ("mean", "low", "high"))
    series = [Series(_SIMULATED, histories, mean, "line" if len(trace) > 10 else "line and points", band=(low, high))]
    if exact is not None and measure.name in exact.answers:
        series.append(Series(_EXACT, histories, [exact.answers[measure.name].value] * len(trace), "dashed"))
    return Chart("Histories", measure.label, series, log_x=True)


def by_block(heading: str, estimates: Mapping[str, Estimate]) -> Chart:
    """The largest, as bars with their intervals."""
    largest = sorted(estimates, key=lambda name: -abs(estimates[name]["mean"]))[:MOST_BARS]
    chart = bar_chart(heading, [(name, estimates[name]["mean"]) for name in largest])
    bars = replace(chart.series[0], in_legend=False)
    ends = [end for name in largest for end in (estimates[name]["low"], estimates[name]["high"], math.nan)]
    whiskers = Series("95% interval", ends, np.repeat(bars.y, 3), colour=_GREY, in_legend=False)
    return replace(chart, series=[bars, whiskers])


def timeline(history: Mapping[str, Any], time_unit: str) -> Chart:
    """A trace for the system and for the blocks that change most. It dips while they are not running."""
    blocks: Mapping[str, Spells] = history["blocks"]
    busiest = set(sorted(blocks, key=lambda name: -len(blocks[name]))[:MOST_TRACES])
    traces = [("System", history["system"]), *((name, blocks[name]) for name in blocks if name in busiest)]
    points: dict[str, list[tuple[float, float]]] = {state: [] for state in _STATES}
    for at, (_, spells) in enumerate(traces):
        _trace(spells, history["end"], 0.3 - at, points)
    series = [
        Series(state.capitalize(), [x for x, _ in line], [y for _, y in line], colour=_STATES[state][0])
        for state, line in points.items()
        if line
    ]
    crowded = [spells[_SPELLS_IN_VIEW][0] for _, spells in traces if len(spells) > _SPELLS_IN_VIEW]
    # The space below the traces is for the legend.
    bottom = 0.3 - len(traces) * (1.05 + 0.06 * (len(series) if len(series) <= 6 else 4))
    return Chart(
        time_label(time_unit),
        series=series,
        x_range=(0, min(crowded, default=0) or history["end"]),
        y_range=(bottom, 0.5),
        y_ticks=[(-float(at), name) for at, (name, _) in enumerate(traces)],
    )


def _trace(spells: Spells, end: float, top: float, points: dict[str, list[tuple[float, float]]]) -> None:
    """A step between two levels is drawn in the colour of the lower."""
    levels = [top - _STATES[state][1] for _, state in spells]
    ends = [*(time for time, _ in spells[1:]), end]
    for at, ((start, state), stop, level) in enumerate(zip(spells, ends, levels, strict=True)):
        before, after = (max(level, levels[min(max(other, 0), len(levels) - 1)]) for other in (at - 1, at + 1))
        points[state] += [(start, before), (start, level), (stop, level), (stop, after), (math.nan, math.nan)]
