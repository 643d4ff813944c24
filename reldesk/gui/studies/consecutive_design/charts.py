"""The plots and tables of a consecutive-k design."""

from collections.abc import Sequence

import numpy as np

from reldesk.analysis.solution import Answer, Solution
from reldesk.analysis.studies import measures
from reldesk.formats.figures import figure
from reldesk.gui.plots.chart import Chart, Marker, Series
from reldesk.gui.studies.content import Table, Values
from reldesk.model.rounding import to_digits

BY_K = (measures.MEAN_LIFE, measures.MEAN_FAILED, measures.COST_RATE_BY_K)
_LEAST_SHOWN = 25
_MOST_TICKS = 30


def _heading(answer: Answer, time_unit: str) -> str:
    measure = answer.measure
    return f"{measure.label} {measure.symbol}" + (f" ({measure.unit_in(time_unit)})" if measure.unit else "")


def chart_by_k(solution: Solution, name: str) -> Chart:
    """It opens on the part round the best k: a long line's other values would flatten it."""
    answer, best, ties = (solution.answers[key] for key in (name, "best_k", "tied_k"))
    values, k = answer.value, np.arange(1.0, len(answer.value) + 1)
    last = min(len(k), max(_LEAST_SHOWN, 3 * best.value))
    low, high = float(values[:last].min()), float(values[:last].max())
    series = [Series(answer.measure.symbol, k, values, "line and points", band=answer.about.interval)]
    if tied := np.array(ties.value, dtype=np.int64).tolist():
        series.append(Series("Cannot be told from the best", tied, [values[at - 1] for at in tied], "points"))
    return Chart(
        "Failed neighbours that stop the system (k)",
        _heading(answer, solution.time_unit),
        series,
        [Marker(best.value, values[best.value - 1], f"Best: k = {best.value}")],
        x_range=(1, last),
        y_range=(max(low - 0.1 * (high - low), low / 2), high),
        x_ticks=[(at, str(at)) for at in range(1, len(k) + 1)] if len(k) <= _MOST_TICKS else None,
    )


def table_by_k(solution: Solution) -> Table:
    answers = [solution.answers[measure.name] for measure in BY_K]
    headings = ["k"]
    columns: list[Sequence[float]] = [range(1, len(answers[0].value) + 1)]
    for answer in answers:
        headings.append(_heading(answer, solution.time_unit))
        columns.append(answer.value.tolist())
        if answer.about.interval is not None:
            headings.append("± (95%)")
            margins = answer.about.interval[1] - answer.value
            columns.append([to_digits(margin, 2) for margin in np.where(margins > 1e-12 * answer.value, margins, 0)])
    verdicts = dict.fromkeys(solution.answers["tied_k"].value, "as good") | {solution.answers["best_k"].value: "best"}
    return [*headings, ""], [[*row, f"  {verdicts.get(row[0], '')}"] for row in zip(*columns, strict=True)]


def best_k_table(table: Values) -> Table:
    own = table["own_ratios"] or (None, None)
    headings = ["", *(f"θ₂ = {figure(ratio)}{' (yours)' * (ratio == own[1])}" for ratio in table["capacity_ratios"])]
    rows: list[list[object]] = [
        [f"θ₁ = {figure(ratio)}{' (yours)' * (ratio == own[0])}", *map(_best_and_ties, best, tied)]
        for ratio, best, tied in zip(table["replacement_ratios"], table["best_k"], table["tied_k"], strict=True)
    ]
    return headings, rows


def _best_and_ties(best: int, ties: Sequence[int]) -> str:
    others = ", ".join(map(str, ties)) if len(ties) <= 3 else f"{len(ties)} others"
    return f"{best} (or {others})" if ties else str(best)


def paths_table(paths: Sequence[Values], units: int, time_unit: str) -> Table:
    headings = [
        "Path",
        "Units fail in the order",
        "Last state",
        "Failed units",
        "Probability",
        f"Mean time ({time_unit})",
    ]
    rows: list[list[object]] = [
        [
            f"{number}.",
            " → ".join(map(str, path["order"])),
            " ".join("✕" if unit in path["order"] else "●" for unit in range(1, units + 1)),
            len(path["order"]),
            path["probability"],
            path["mean_time"],
        ]
        for number, path in enumerate(paths, 1)
    ]
    return headings, rows
