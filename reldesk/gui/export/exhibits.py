"""The diagrams, plots and tables that a report takes from the window's own builders."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from reldesk.analysis import measures as m
from reldesk.analysis.measures import Measure, Shape
from reldesk.analysis.simulation import measures as simulated
from reldesk.analysis.solution import Solution
from reldesk.formats.figures import figure
from reldesk.formats.report.blocks import MOST_ROWS, Block, Figure, Figures, Paragraph, Table
from reldesk.formats.report.content import Exhibits
from reldesk.formats.report.findings import Findings
from reldesk.formats.report.sweeps import swept_names
from reldesk.gui.canvas.picture import Picture
from reldesk.gui.export.drawings import ChartDrawing, DiagramDrawing
from reldesk.gui.export.pictures import node_count
from reldesk.gui.kinds import is_too_large_to_draw
from reldesk.gui.plots.chart import Chart
from reldesk.gui.plots.curves import MOST_CURVES, curve_chart
from reldesk.gui.plots.sweeps import sweep_chart
from reldesk.gui.studies.allocation import charts as allocation
from reldesk.gui.studies.consecutive_design import charts as consecutive
from reldesk.gui.studies.inspection import charts as inspection
from reldesk.gui.studies.life_data.paper import probability_chart
from reldesk.gui.studies.replacement import charts as replacement
from reldesk.gui.studies.simulation import charts as simulation
from reldesk.model.laws import LAWS
from reldesk.model.project import Project
from reldesk.model.values import tag_of

MOST_NODES_DRAWN = 500

_WIDE, _HALF = (780, 370), (400, 250)
_CURVES = (m.RELIABILITY, m.UNRELIABILITY, m.AVAILABILITY, m.UNAVAILABILITY, m.HAZARD, m.RELIABILITY_WITH_REPAIR)

Captioned = tuple[str, Chart]


def exhibits_of(project: Project, found: Findings) -> Exhibits:
    if not found.solution.answers:
        return Exhibits(list(_diagram(project, found)))
    results = _RESULTS[tag_of(type(found.model))](found, found.model)
    return Exhibits(list(_diagram(project, found)), list(results), list(_sweep(found)))


def _wide(caption: str, chart: Chart) -> Figures:
    return Figures([Figure(caption, ChartDrawing(chart, *_WIDE))])


def _in_pairs(charts: Sequence[Captioned]) -> Iterator[Figures]:
    for at in range(0, len(charts), 2):
        pair = charts[at : at + 2]
        size = _HALF if len(pair) == 2 else (_WIDE[0], _HALF[1])
        yield Figures([Figure(caption, ChartDrawing(chart, *size)) for caption, chart in pair])


def _table(title: str, table: tuple[list[str], list[list[object]]], note: str = "") -> Table:
    return Table(title, *table, note).cut(MOST_ROWS)


def _diagram(project: Project, found: Findings) -> Iterator[Block]:
    model, solution = found.written, found.on_nodes or found.solution
    if not (count := node_count(model)):
        return
    if count > MOST_NODES_DRAWN or is_too_large_to_draw(model):
        yield Paragraph(f"With {count:,} nodes and the arrows between them, the diagram is too large to draw.", "aside")
        return
    picture = Picture(project, model.name, solution)
    caption = f"{model.name}."
    if picture.scene.values:
        shown = solution.answers[picture.scene.value_measure].measure.label.lower()
        caption += f" The nodes show the {shown} at {figure(solution.mission_time, 6)} {solution.time_unit}."
    yield Figures([Figure(caption, DiagramDrawing(picture))])


def _plotted(found: Findings, measure: Measure) -> Solution | None:
    """The solution that has the measure at the best times for a plot, if any has enough to draw."""
    solutions = (found.transient, found.filled_in, found.solution)
    solution = next((one for one in solutions if one and measure.name in one.answers), None)
    if solution is None or solution.times is None or len(solution.times) < 2:
        return None
    return (
        solution if measure.shape is Shape.CURVES or np.isfinite(solution.answers[measure.name].value).any() else None
    )


def _curve(solution: Solution, measure: Measure, *, is_transient: bool) -> Captioned:
    answer, chart = solution.answers[measure.name], curve_chart(solution, measure.name)
    is_log = measure == m.UNRELIABILITY and bool((answer.value > 0).any())
    remarks = {
        f", for the {MOST_CURVES} likeliest states": measure.shape is Shape.CURVES and len(answer.value) > MOST_CURVES,
        ", with its 95% band": answer.about.interval is not None,
        ", on a log scale": is_log,
        ", until the availability settles": is_transient,
    }
    caption = measure.label + "".join(remark for remark, applies in remarks.items() if applies)
    markers = [marker for marker in chart.markers if (marker.x or 0) <= chart.series[0].x[-1]]
    return f"{caption}.", replace(chart, log_y=is_log, markers=markers)


def _of_diagram(found: Findings, _: object) -> Iterator[Block]:
    def curves(*measures: Measure) -> list[Captioned]:
        plotted = ((measure, _plotted(found, measure)) for measure in measures)
        return [_curve(one, measure, is_transient=one is found.transient) for measure, one in plotted if one]

    yield from _in_pairs(curves(*_CURVES, m.CUMULATIVE_COST))
    yield from (_wide(*captioned) for captioned in curves(m.STATE_PROBABILITIES))


def _of_simulation(found: Findings, _: object) -> Iterator[Block]:
    charts = [
        (f"{one.label}, with its 95% band.", simulation.over_time(found.solution, one.name, found.exact))
        for one in (m.AVAILABILITY, m.RELIABILITY_WITH_REPAIR, m.CUMULATIVE_COST)
        if _plotted(found, one) and np.any(found.values[one.name] > 0)
    ]
    if len(trace := found.values.get(simulated.CONVERGENCE.name, ())) > 1:
        settling = simulation.convergence(trace, simulated.MEAN_UNAVAILABILITY, found.exact)
        charts.append(("The estimate as the histories came in.", settling))
    return _in_pairs(charts)


def _of_allocation(found: Findings, study: Any) -> Iterator[Block]:
    values, resource = found.values, study.budget_resource()
    titles = {"Best": "The best design within the limits", "On target": "The cheapest design that reaches the target"}
    named = zip(titles, ("mixed_design" if study.mixing else "unmixed_design", "target_design"), strict=True)
    designs = [(name, values[key]) for name, key in named if key in values]
    for name, design in designs:
        note = f"Reliability {allocation.chance_text(design)}, {allocation.usage_text(design)}".rstrip(", ")
        yield _table(titles[name], allocation.design_table(design), f"{note}.")
    if curve := values.get("budget_curve"):
        chart = allocation.budget_chart(curve, designs, resource, study.limits.get(resource), failure=False)
        yield _wide(f"The best reliability for each budget of {resource}.", chart)
    if values.get("mpi"):
        yield _table("What mixing gains", allocation.comparison_table(values["unmixed_design"], values["mixed_design"]))


def _of_consecutive_design(found: Findings, _: object) -> Iterator[Block]:
    solution, values = found.solution, found.values
    if not all(one.name in values for one in consecutive.BY_K):
        return
    yield _wide("The cost rate for each k.", consecutive.chart_by_k(solution, "cost_rate"))
    yield _table("By k", consecutive.table_by_k(solution))
    if ratios := values.get("best_k_table"):
        note = "θ₁ is the cost of a system failure and θ₂ that of capacity, each over the cost of a failed unit."
        yield _table("The best k for other costs", consecutive.best_k_table(ratios), note)


def _of_inspection(found: Findings, _: object) -> Iterator[Block]:
    values, unit = found.values, found.solution.time_unit
    if "cost_curves" in values and "best_cost_rate" in values:
        yield _wide("The cost rate by period, for several numbers of inspections.", inspection.cost_chart(values, unit))
    schedules = values.get("schedules", {})
    for name, schedule in schedules.items():
        yield _table(f"The {name} plan", inspection.schedule_table(schedule, unit))
    if best := schedules.get("best"):
        hazard, split = inspection.ageing_chart(best, "hazard", unit), inspection.split_chart(best, unit)
        yield from _in_pairs([("The hazard under the best plan.", hazard), ("Its cost, by cause.", split)])


def _of_replacement(found: Findings, _: object) -> Iterator[Block]:
    if "cost_curves" in found.values:
        yield _wide("The cost rate, and its two parts.", replacement.cost_chart(found.values, found.solution.time_unit))


def _of_life_data(found: Findings, _: object) -> Iterator[Block]:
    if plot := found.values.get("probability_plot"):
        best = next(iter(plot["laws"]))
        chart = probability_chart(plot, best, found.solution.time_unit, every_law=True)
        yield _wide(f"The failures and the fitted laws. {LAWS[best].label} fits best.", chart)


def _sweep(found: Findings) -> Iterable[Block]:
    if (sweep := found.solution.sweep) is None:
        return ()
    is_log = min(sweep.values) > 0 and max(sweep.values) >= 100 * min(sweep.values)
    charts = (sweep_chart(sweep, name, found.solution.time_unit, log_x=is_log) for name in swept_names(found, sweep))
    # What the parameter does not move is left to the table.
    moving = [chart for chart in charts if len({y for y in chart.series[0].y if np.isfinite(y)}) > 1]
    return _in_pairs([(f"{chart.series[0].name} by {sweep.parameter}.", chart) for chart in moving[:4]])


_RESULTS: dict[str, Callable[[Findings, Any], Iterable[Block]]] = {
    "rbd": _of_diagram,
    "markov": _of_diagram,
    "simulation": _of_simulation,
    "allocation": _of_allocation,
    "consecutive_design": _of_consecutive_design,
    "inspection": _of_inspection,
    "replacement": _of_replacement,
    "life_data": _of_life_data,
}
