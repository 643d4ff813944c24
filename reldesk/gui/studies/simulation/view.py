"""A simulation: its settings at the left, and at the right its estimates, which sharpen as the histories come in."""

from typing import ClassVar, cast

from PySide6.QtCore import Qt, Signal

from reldesk.analysis.measures import Measure
from reldesk.analysis.simulation import measures as m
from reldesk.formats.figures import figure
from reldesk.gui.commands import Command
from reldesk.gui.forms.form import Form
from reldesk.gui.live import LiveResults
from reldesk.gui.results.headline import Figure
from reldesk.gui.runner import Lane
from reldesk.gui.studies.base import StudyView
from reldesk.gui.studies.simulation import pages
from reldesk.gui.studies.simulation.commands import new_study
from reldesk.gui.widgets.controls import button
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.text import ElidedLabel, Label
from reldesk.model.kinds import Model
from reldesk.model.project import Project
from reldesk.model.rbd import Diagram
from reldesk.model.studies.simulation import Simulation

_EXACT_TASK = "reldesk.analysis.simulation.exact:exact_answers"
_FIGURES = (m.MEAN_AVAILABILITY, m.FAILURES, m.MISSION_RELIABILITY, m.COST)
_PAGES = {
    "Over time": "CurvesPage",
    "Convergence": "ConvergencePage",
    "Blocks": "BlocksPage",
    "Crews and spares": "ResourcesPage",
    "Timeline": "TimelinePage",
}
_WHERE_THE_REST_IS = (
    "Crews, spares and the cost of downtime are set in the diagram's inspector. "
    "Priorities, tests and replacements are under each block's Maintenance."
)


class SimulationView(StudyView):
    pages_outdated = Signal()

    measures: ClassVar[tuple[str, ...]] = tuple(measure.name for measure in m.OF_A_RUN)
    inputs_width: ClassVar[int] = 270
    stop_text: ClassVar[str] = "Stop and keep"

    @staticmethod
    def new_model(name: str, project: Project) -> Model:
        return new_study(name, next((model for model in project.models if isinstance(model, Diagram)), None))

    def build(self) -> None:
        self.exact = LiveResults(self.workspace.workers, Lane.DETAIL, self.name, self)
        self.exact.task = _EXACT_TASK
        self.exact.changed.connect(self.show_results, Qt.ConnectionType.QueuedConnection)
        # Whether the present results are those of a whole run.
        self._complete = False
        self.results.runner.finished.connect(lambda: setattr(self, "_complete", True))
        self.results.runner.busy_changed.connect(self._follow_run)
        self._build_inputs()
        self.figures = {measure.name: (Figure(measure.label), ElidedLabel(role="muted")) for measure in _FIGURES}
        line = row(*((column(*pair, spacing=0), 1) for pair in self.figures.values()), spacing=14)
        line.setContentsMargins(10, 2, 4, 0)
        self.above_tabs.addLayout(line)
        self.tabs.add_panels(tuple((title, f"{pages.__name__}:{page}") for title, page in _PAGES.items()))

    def commands(self) -> list[Command]:
        return [
            Command("Analysis", "Next Seed", self.next_seed, icon="dice-5-outline", tip="Draws other histories."),
            Command("Analysis", "Open Simulated Diagram", self.open_diagram, enabled=self._has_diagram),
        ]

    def next_seed(self) -> None:
        self.binding.at("seed").update(lambda seed: f"{seed} + 1" if isinstance(seed, str) else seed + 1)

    def open_diagram(self) -> None:
        self.workspace.show_model(self._study().model)

    def leave(self) -> None:
        self.exact.pause()

    def recommendation(self) -> str:
        histories, down = self.current_answer(m.HISTORIES.name), self.current_answer(m.MEAN_UNAVAILABILITY.name)
        if histories is None or down is None:
            waiting = "Simulating… The very first run takes about ten seconds to prepare."
            return waiting if self.results.runner.busy else self.results.refusal or "Stopped before the first result."
        count = f"{histories.value:,} {'history' if histories.value == 1 else 'histories'}"
        lead = f"{count} so far" if self.results.runner.busy else count if self._complete else f"Stopped after {count}"
        estimate = down.value
        if not estimate["mean"]:
            return f"{lead}: no downtime was seen, so the unavailability is below {figure(estimate['high'], 2)}."
        percent = figure(100 * m.precision_of(estimate), 2)
        found = f"{lead}: the unavailability is {figure(estimate['mean'])}, give or take {percent}% of that."
        warnings = self.results.solution.warnings if self.results.solution else []
        missed = any(m.TARGET_MISSED in warning for warning in warnings)
        return f"{found} The target precision needs more histories." if missed else found

    def show_results(self) -> None:
        if self.workspace.view is not self:
            return
        self.exact.follow_like(self.results)
        for measure in _FIGURES:
            self._show_figure(measure)
        self.pages_outdated.emit()
        self._again.setVisible(self._is_stopped())
        self._open.setEnabled(self._has_diagram())

    def _build_inputs(self) -> None:
        self.inputs.add(Form(self.binding, Simulation, ("model", "horizon", "histories", "precision", "seed")))
        self._again = button("Solve again", self.results.restart, primary=True)
        self._again.hide()
        self._open = button("Open diagram", self.open_diagram)
        self.inputs.lines.addSpacing(4)
        self.inputs.lines.addLayout(row(self._open, button("Next seed", self.next_seed)))
        self.inputs.lines.addWidget(self._again)
        self.inputs.lines.addWidget(Label(_WHERE_THE_REST_IS, "muted", wrap=True))

    def _show_figure(self, measure: Measure) -> None:
        (number, interval), answer = self.figures[measure.name], self.results.answer(measure.name)
        stale = answer is None or self.results.is_stale(measure.name)
        tip = measure.help
        if answer and not stale:
            tip += f"\n\n95% interval: {pages.interval_text(answer.value)}\n{answer.about.method.capitalize()}"
            if self.exact.solution and (exact := self.exact.solution.answers.get(measure.name)):
                tip += f"\n\nExact: {figure(exact.value, 6)}"
        number.show_figure(figure(answer.value["mean"]) if answer else "—", tip, stale=stale)
        interval.setText(f"95%: {pages.interval_text(answer.value)}" if answer and not stale else " ")

    def _follow_run(self, busy: bool) -> None:
        if busy:
            self._complete = False

    def _is_stopped(self) -> bool:
        return not (self.results.runner.busy or self._complete or self.results.refusal)

    def _study(self) -> Simulation:
        return cast(Simulation, self.binding.model)

    def _has_diagram(self) -> bool:
        return self._study().model in self.workspace.project.names()
