"""The chart of a sweep."""

import math
from collections.abc import Sequence

import numpy as np

from reldesk.analysis.measures import Shape
from reldesk.analysis.solution import SweepResult
from reldesk.formats.answer_text import headline_value, interval_of
from reldesk.gui.plots.chart import Chart, Marker, Series


def sweep_chart(
    result: SweepResult, name: str, time_unit: str, *, log_x: bool = False, markers: Sequence[Marker] = ()
) -> Chart:
    order = np.argsort(result.values).tolist()
    answers = [result.answers[name][at] for at in order]
    measure = answers[0].measure
    # A swept curve is its value at the mission time, and a point with no answer holds NaN.
    heights = [headline_value(a) if isinstance(a.value, dict) else a.value for a in answers]
    bounds = [(None if isinstance(a.value, float) and math.isnan(a.value) else interval_of(a)) for a in answers]
    band = np.array([bound or (math.nan, math.nan) for bound in bounds]).T if any(bounds) else None
    label = measure.heading(time_unit) + (" at mission" if measure.shape is Shape.CURVE else "")
    series = Series(
        measure.label,
        [result.values[at] for at in order],
        [math.nan if height is None or abs(height) > 1e300 else float(height) for height in heights],
        "line and points",
        band=None if band is None else (band[0], band[1]),
    )
    return Chart(result.parameter, label, [series], markers, log_x=log_x)
