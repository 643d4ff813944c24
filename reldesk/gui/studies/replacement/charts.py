"""The cost curve of a replacement study."""

import math

import numpy as np

from reldesk.analysis.studies import measures
from reldesk.formats.figures import figure
from reldesk.gui.plots.chart import Chart, Marker, Series
from reldesk.gui.studies.content import Values


def optimum_markers(values: Values, time_unit: str) -> list[Marker]:
    """The best period, and the cost of running to failure."""
    period, never = values["best_period"], values["run_to_failure_cost_rate"]
    best = [Marker(period, values["best_cost_rate"], f"Best: {figure(period)} {time_unit}")]
    return (best if math.isfinite(period) else []) + (
        [Marker(None, never, "Run to failure")] if math.isfinite(never) else []
    )


def cost_chart(values: Values, time_unit: str) -> Chart:
    curves, never = values["cost_curves"], values["run_to_failure_cost_rate"]
    periods, total = curves["periods"], curves["cost_rate"]
    series = [
        Series("Total", periods, total),
        Series("Failures", periods, curves["failure"], "dashed"),
        Series("Planned replacements", periods, curves["preventive"], "dashed"),
    ]
    # The cost of very short periods is without bound, and would flatten the rest.
    least = float(total[np.isfinite(total)].min(initial=math.inf))
    top = max(2.5 * least, 1.2 * never if never < 6 * least else 0)
    return Chart(
        f"Replacement age or period ({time_unit})",
        f"Cost rate ({measures.BEST_COST_RATE.unit_in(time_unit)})",
        series,
        optimum_markers(values, time_unit),
        y_range=(0, top),
    )
