"""The tabs of a simulation's results."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from reldesk.analysis import measures as curves
from reldesk.analysis.measures import Measure
from reldesk.analysis.simulation import measures as m
from reldesk.analysis.solution import Solution
from reldesk.formats.figures import figure
from reldesk.gui.live import LiveResults
from reldesk.gui.plots.chart import Chart
from reldesk.gui.plots.plot import Plot
from reldesk.gui.results.on_demand import OnDemand
from reldesk.gui.studies.simulation import charts
from reldesk.gui.view import Panel
from reldesk.gui.widgets.controls import Segments
from reldesk.gui.widgets.layouts import column
from reldesk.gui.widgets.tables import DataTable
from reldesk.gui.widgets.text import ElidedLabel, Label
from reldesk.gui.workspace import Workspace
from reldesk.model.values import TIME

if TYPE_CHECKING:
    from reldesk.gui.studies.simulation.view import SimulationView


def interval_text(estimate: charts.Estimate) -> str:
    return f"{figure(estimate['low'])} to {figure(estimate['high'])}"


class _Page(Panel):
    """It is built when it is first shown, so its view is the one in front."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        view = cast("SimulationView", workspace.view)
        self.results, self.exact = view.results, view.exact
        view.pages_outdated.connect(self.outdate)


class _PlotPage(_Page):
    """A plot with a switch between a few things, and a note."""

    def __init__(self, workspace: Workspace, options: Sequence[tuple[str, str]] = ()) -> None:
        super().__init__(workspace)
        self.plot, self.switch, self.note = Plot(), Segments(options), ElidedLabel(role="muted")
        self.switch.chosen.connect(self.outdate)
        self.plot.controls.addWidget(self.switch)
        self.plot.controls.addWidget(self.note, 1)
        self.setLayout(column(self.plot))

    def draw(self, results: LiveResults, measure: Measure, chart_of: Callable[[Solution], Chart]) -> None:
        solution, reason = results.solution_with(measure.name), results.reason_for_missing(measure.name)
        chart = chart_of(solution) if solution else Chart(x_ticks=(), y_ticks=())
        message = reason or ("" if solution else "Simulating…")
        self.plot.show_chart(chart, stale=results.is_stale(measure.name), message=message)


class _ComparedPage(_PlotPage):
    offered: Sequence[tuple[str, Measure]]

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, [(word, measure.help) for word, measure in self.offered])

    def chosen(self, simulated: Measure | None = None) -> tuple[Measure, Solution | None]:
        """The measure, and the exact answers if they are for the same question as the simulated one."""
        measure = self.offered[self.switch.index][1]
        is_current = self.results.solution_with((simulated or measure).name) is self.results.solution
        exact = self.exact.solution if is_current else None
        lacks = exact is not None and measure.name not in exact.answers and not self.exact.runner.busy
        self.note.setText("Shaded: 95% band. No exact answer to compare." if lacks else "")
        return measure, exact


class CurvesPage(_ComparedPage):
    offered = (
        ("Availability", curves.AVAILABILITY),
        ("Unavailability", curves.UNAVAILABILITY),
        ("Reliability", curves.RELIABILITY_WITH_REPAIR),
        ("Cost", curves.CUMULATIVE_COST),
    )

    def refresh(self) -> None:
        measure, exact = self.chosen()
        self.draw(self.results, measure, lambda solution: charts.over_time(solution, measure.name, exact))


class ConvergencePage(_ComparedPage):
    offered = (
        ("Unavailability", m.MEAN_UNAVAILABILITY),
        ("Failures", m.FAILURES),
        ("Reliability", m.MISSION_RELIABILITY),
        ("Cost", m.COST),
    )

    def refresh(self) -> None:
        measure, exact = self.chosen(m.CONVERGENCE)
        name = m.CONVERGENCE.name
        self.draw(self.results, m.CONVERGENCE, lambda got: charts.convergence(got.answers[name].value, measure, exact))


_BLOCK_COLUMNS = {
    "downtime": (f"Downtime ({TIME})", "The time for which the block is failed or in maintenance, in one history."),
    "failures": ("Failures", "How often the block fails, in one history."),
    "system_failures": ("Outages caused", "How often its failure brings the system down, in one history."),
    "cost": ("Cost", "Its repairs, replacements, tests and spares, in one history."),
}


class BlocksPage(_PlotPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, [(text.split(" (")[0], tip) for text, tip in _BLOCK_COLUMNS.values()])
        self.table = DataTable("Blocks", sortable=True)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.plot)
        splitter.addWidget(self.table)
        splitter.setSizes([300, 180])
        if lines := self.layout():
            lines.addWidget(splitter)

    def refresh(self) -> None:
        answer, unit = self.results.answer(m.BLOCKS.name), self.workspace.project.time_unit
        blocks = answer.value if answer else {}
        names, keys = list(blocks), list(_BLOCK_COLUMNS)
        headings = {key: text.replace(TIME, unit) for key, (text, _) in _BLOCK_COLUMNS.items()}
        chosen = keys[self.switch.index]
        estimates = {name: block[chosen] for name, block in blocks.items()}
        self.draw(self.results, m.BLOCKS, lambda _: charts.by_block(headings[chosen], estimates))
        many = len(names) > charts.MOST_BARS
        self.note.setText(f"the {charts.MOST_BARS} largest of {len(names):,}" if many else "")

        def cell(at: int, column: int) -> object:
            means = (blocks[names[at]][key]["mean"] for key in keys)
            return (names[at], *means, interval_text(estimates[names[at]]))[column]

        titles = ["Block", *headings.values(), f"{headings[chosen]}, 95% interval"]
        tips = ["", *(tip for _, tip in _BLOCK_COLUMNS.values()), ""]
        self.table.show_cells(titles, len(names), cell, tips=tips)
        self.table.setEnabled(not self.results.is_stale(m.BLOCKS.name))


_CREW_ROWS = {
    "busy": "Busy at once, on average",
    "utilisation": "Share of their time at work",
    "jobs_delayed": "Jobs that had to wait",
    "waiting_time": f"Waiting, over all jobs ({TIME})",
}
_SPARE_ROWS = {"used": "Spares used", "stock_outs": "Stock-outs", "waiting_time": f"Waiting for a spare ({TIME})"}


class ResourcesPage(_Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table, self.hint = DataTable("Crews and spares"), Label(role="muted", wrap=True)
        self.hint.setContentsMargins(8, 6, 8, 6)
        self.setLayout(column((self.table, 1), self.hint, spacing=0))

    def refresh(self) -> None:
        unit = self.workspace.project.time_unit
        rows = [
            [owner, text.replace(TIME, unit), estimate["mean"], interval_text(estimate)]
            for owner, text, estimate in self._estimates()
        ]
        self.table.show_rows(["Resource", "In one history", "Estimate", "95% interval"], rows)
        self.table.setEnabled(not self.results.is_stale(m.CREW_USE.name))
        crews, hints = self.results.answer(m.CREW_USE.name), []
        if crews and "utilisation" not in crews.value:
            hints.append(
                "Every block has its own repairer. To limit them, set Repair crews in the diagram's inspector."
            )
        if crews and not self.results.answer(m.SPARE_USE.name):
            hints.append("Spares never run out. To limit them, add a pool of spares in the diagram's inspector.")
        self.hint.say("\n".join(hints))

    def _estimates(self) -> Iterator[tuple[str, str, charts.Estimate]]:
        if crews := self.results.answer(m.CREW_USE.name):
            yield from (("Crews", _CREW_ROWS[key], estimate) for key, estimate in crews.value.items())
        if spares := self.results.answer(m.SPARE_USE.name):
            for pool, use in spares.value.items():
                yield from ((pool, _SPARE_ROWS[key], estimate) for key, estimate in use.items())


class TimelinePage(_PlotPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._sample = OnDemand(workspace, self)
        self._sample.changed.connect(self.outdate)

    def refresh(self) -> None:
        results, unit = self._sample.results_for((m.TIMELINE.name,)), self.workspace.project.time_unit
        self.draw(results, m.TIMELINE, lambda got: charts.timeline(got.answers[m.TIMELINE.name].value, unit))
        notes = ["The first history"]
        if answer := results.answer(m.TIMELINE.name):
            end, blocks = answer.value["end"], len(answer.value["blocks"])
            if blocks > charts.MOST_TRACES:
                notes.append(f"the {charts.MOST_TRACES} busiest of {blocks:,} blocks")
            if answer.about.cut_off:
                notes.append(f"kept up to {figure(end)} {unit}")
            if self.plot.chart.x_range != (0, end):
                notes.append("drag to see later times")
        self.note.setText("  ·  ".join(notes))

    def rest(self) -> None:
        self._sample.rest()
