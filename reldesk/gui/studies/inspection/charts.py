"""The plots and tables of an inspection study."""

import math

import numpy as np

from reldesk.analysis.studies import measures
from reldesk.analysis.studies.recommendations import percent
from reldesk.gui.plots.chart import Chart, Marker, Series, bar_chart
from reldesk.gui.studies.content import Table, Values
from reldesk.gui.studies.replacement.charts import optimum_markers
from reldesk.model.wording import counted

_CAUSES = {"failure": "Failures", "preventive": "Replacements", "inspection": "Inspections", "repair": "Repairs"}
_MOST_LINES = 20


def _cost_label(time_unit: str) -> str:
    return f"Cost rate ({measures.BEST_COST_RATE.unit_in(time_unit)})"


def cost_chart(values: Values, time_unit: str) -> Chart:
    """It opens on the valley of the curves, whose sides would otherwise flatten it."""
    curves, least = values["cost_curves"], values["best_cost_rate"]
    series = [_cost_series(curve, values["best_inspections"], at) for at, curve in enumerate(curves, 1)]
    top = max(1.3 * least, 1.15 * min(series[0].y))
    if given := values.get("schedules", {}).get("given"):
        rate = sum(given["cost_split"].values())
        series.append(Series("Your plan", [given["period"]], [rate], "points", colour=6))
        top = max(top, 1.05 * rate)
    seen = [x for each in series for x, y in zip(each.x, each.y, strict=True) if y <= 1.1 * top]
    margin = 0.03 * (max(seen) - min(seen))
    return Chart(
        f"Period ({time_unit})",
        _cost_label(time_unit),
        series,
        [marker for marker in optimum_markers(values, time_unit) if marker.y is not None and marker.y < top],
        x_range=(min(seen) - margin, max(seen) + margin),
        y_range=(least - 0.1 * (top - least), top),
    )


def _cost_series(curve: Values, best: int, colour: int) -> Series:
    count = curve["inspections"]
    name = counted(count, "inspection") if count else "No inspection"
    if count == best:
        return Series(name, curve["periods"], curve["cost_rate"], colour=0)
    return Series(name, curve["periods"], curve["cost_rate"], "dashed", colour)


def ageing_chart(schedule: Values, curve: str, time_unit: str) -> Chart:
    """`curve` is "hazard" or "survival"."""
    times, ages = schedule["times"], schedule["ages"][:-1]
    series = [Series("No inspection", times, schedule[f"{curve}_without_inspection"], "dashed", colour=1)]
    if len(ages):
        marked = Series("Inspections", ages, np.interp(ages, times, schedule[curve]), "points", colour=0)
        series = [Series("With inspections", times, schedule[curve]), marked, *series]
    markers = [Marker(age) for age in ages] if len(ages) <= _MOST_LINES else []
    label = f"Hazard (1/{time_unit})" if curve == "hazard" else "Survival"
    return Chart(f"Age ({time_unit})", label, series, markers)


def split_chart(schedule: Values, time_unit: str) -> Chart:
    split = schedule["cost_split"]
    total = sum(split.values()) or 1
    return bar_chart(
        _cost_label(time_unit), [(f"{_CAUSES[cause]}, {percent(rate / total)}", rate) for cause, rate in split.items()]
    )


def schedule_table(schedule: Values, time_unit: str) -> Table:
    headings = ["Event", f"Age ({time_unit})", f"Gap ({time_unit})", "Chance of reaching it", "Mean faults found"]
    if math.isinf(schedule["period"]):
        return headings, [["Replace on failure", None, None, None, None]]
    ages = schedule["ages"]
    events = [*(f"Inspection {at}" for at in range(1, len(ages))), "Replacement"]
    columns = ages.tolist(), np.diff(ages, prepend=0).tolist(), schedule["survival_at_ages"].tolist()
    return headings, [
        list(row) for row in zip(events, *columns, [*schedule["faults_found"].tolist(), None], strict=True)
    ]
