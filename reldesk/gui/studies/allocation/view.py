"""Limits and parts at the left; at the right the best reliability by budget, over the design that is chosen on it."""

from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from reldesk.analysis.measures import Measure
from reldesk.analysis.studies import measures as m
from reldesk.analysis.studies.recommendations import percent
from reldesk.gui.commands import Command
from reldesk.gui.forms.editor import Stack
from reldesk.gui.forms.form import Form
from reldesk.gui.forms.simple import ChoiceEditor, SwitchEditor
from reldesk.gui.plots.chart import Chart
from reldesk.gui.plots.plot import Plot
from reldesk.gui.studies.allocation import charts
from reldesk.gui.studies.allocation.charts import Design
from reldesk.gui.studies.allocation.limits import LimitsEditor
from reldesk.gui.studies.allocation.parts_table import PartsTable
from reldesk.gui.studies.content import Values
from reldesk.gui.studies.decision import DecisionView, names
from reldesk.gui.widgets.controls import Choice, Segments, button
from reldesk.gui.widgets.layouts import column, holder, row
from reldesk.gui.widgets.tables import DataTable
from reldesk.gui.widgets.text import ElidedLabel, Label
from reldesk.model.expressions import ExpressionError, evaluate
from reldesk.model.kinds import Model
from reldesk.model.layout.placing import placed
from reldesk.model.project import Project
from reldesk.model.studies.allocation import Allocation
from reldesk.model.studies.allocation_diagram import design_diagram
from reldesk.model.studies.examples import cooling_plant
from reldesk.model.wording import capitalised

_BEST, _ON_TARGET, _CLICKED = "Best", "On target", "Chosen"
_TITLES = {_BEST: "Best within the limits", _ON_TARGET: "Cheapest on target", _CLICKED: "Chosen on the curve"}
_BUDGET_TIP = "The resource that the curve varies, and of which the target should take least."


class AllocationView(DecisionView):
    headline = (m.BEST_RELIABILITY, m.MPI, m.LEAST_BUDGET)
    measures = names(
        m.RECOMMENDATION,
        m.BEST_UNRELIABILITY,
        m.BEST_RELIABILITY,
        m.UNMIXED_DESIGN,
        m.MIXED_DESIGN,
        m.MPI,
        m.LEAST_BUDGET,
        m.TARGET_DESIGN,
        m.BUDGET_CURVE,
    )
    inputs_width = 560

    @staticmethod
    def new_model(name: str, project: Project) -> Model:
        return cooling_plant(name)

    def build_study(self) -> None:
        self._chosen = _BEST
        self._clicked: Design | None = None
        # The study that each query was for: an old answer is read with its own mixing and budget.
        self._answered = self._study()
        self.results.query_changed.connect(self._forget_click)
        self._build_inputs()
        self.tabs.add_page("Design", self._design_page())
        self.gain, self.comparison = Label(role="muted", wrap=True), DataTable("Mixed and unmixed")
        self.comparison.horizontalHeader().setStretchLastSection(True)
        self.tabs.add_page(
            "Mixed and unmixed", holder(column(row(self.gain, margin=8), (self.comparison, 1), spacing=0))
        )

    def commands(self) -> list[Command]:
        tip = "Draws the design that is shown, as a new diagram with the same reliability."
        opening = Command("Analysis", "Open as Block Diagram", self.open_diagram, tip=tip, enabled=self._is_current)
        return [opening, *self.parts.commands()]

    def figure_text(self, measure: Measure, values: Values) -> str | None:
        if measure is m.BEST_RELIABILITY:
            return charts.chance_text(
                {"reliability": values[measure.name], "unreliability": values["best_unreliability"]}
            )
        return percent(values[measure.name]) if measure is m.MPI else None

    def show_study(self) -> None:
        if self.current_answer(m.RECOMMENDATION.name) or self.current_answer(m.BUDGET_CURVE.name):
            self._answered = self._study()
        self.figures[m.LEAST_BUDGET.name].caption.setText(
            f"Least {self._answered.budget_resource() or 'cost'} on target"
        )
        self.draw(self.plot, m.BUDGET_CURVE, self._chart)
        self._show_design()
        self.fill(self.comparison, m.MPI, lambda v, _: charts.comparison_table(v["unmixed_design"], v["mixed_design"]))
        self.gain.setText(self._gain_in_words())
        has_target = self._study().target is not None and self.current_answer(m.RECOMMENDATION.name)
        solution = self.results.solution
        missed = solution.failed.get(m.LEAST_BUDGET.name, "") if solution and has_target else ""
        self.missed.say(capitalised(missed))

    def open_diagram(self) -> None:
        if self._is_current():
            design = self._designs()[self._shown()]["design"]
            self.workspace.add_model("Open as Block Diagram", placed(design_diagram(self._study(), design)))

    def _build_inputs(self) -> None:
        goal, limits = Stack(self.binding), Stack(self.binding)
        goal.add(Form(self.binding, Allocation, ("time", "target")))
        goal.add(_BudgetEditor(self.binding.at("budget"), self._resource_options), "Budget", _BUDGET_TIP)
        limits.add(LimitsEditor(self.binding))
        limits.add(SwitchEditor(self.binding.at("mixing"), "A subsystem may mix parts"))
        self.inputs.editors += [goal, limits]
        self.inputs.lines.addLayout(row((column(goal, None), 1), (column(limits, None), 1), spacing=16))
        self.missed = Label(role="warning", wrap=True)
        self.inputs.lines.addWidget(self.missed)
        self.inputs.lines.addWidget(Label("Parts", "heading"))
        self.parts = PartsTable(self.binding)
        self.inputs.add(self.parts, stretch=1)

    def _design_page(self) -> QWidget:
        self.plot = Plot()
        self.plot.clicked.connect(self._click)
        self.tail = Segments((("Reliability", ""), ("Unreliability", "The last small gains can be seen here.")))
        self.tail.chosen.connect(self.show_study)
        self.plot.controls.addWidget(self.tail)
        self.plot.controls.addWidget(ElidedLabel("Click a point for its design", "muted"), 1)
        self.which, self.summary, self.design = Choice(), Label(role="muted", wrap=True), DataTable("Design", digits=5)
        self.which.setAccessibleName("Design shown")
        self.which.chosen.connect(self._choose)
        self._open = button("Open as block diagram", self.open_diagram, "sitemap-outline")
        head = column(row((self.which, 1), self._open), self.summary, margin=6, spacing=4)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.plot)
        splitter.addWidget(holder(column(head, (self.design, 1), spacing=0)))
        splitter.setSizes([260, 210])
        return splitter

    def _study(self) -> Allocation:
        return cast(Allocation, self.binding.model)

    def _resource_options(self) -> list[tuple[str, object]]:
        return [(name, name) for name in self._study().resources()]

    def _best_measure(self) -> Measure:
        return m.MIXED_DESIGN if self._answered.mixing else m.UNMIXED_DESIGN

    def _designs(self) -> dict[str, Design]:
        """Those that can be shown."""
        answers = {
            _BEST: self.results.answer(self._best_measure().name),
            _ON_TARGET: self.results.answer(m.TARGET_DESIGN.name),
        }
        designs = {name: answer.value for name, answer in answers.items() if answer}
        return designs | ({_CLICKED: self._clicked} if self._clicked else {})

    def _shown(self) -> str:
        return self._chosen if self._chosen in self._designs() else next(iter(self._designs()), _BEST)

    def _shown_measure(self) -> Measure:
        return {_BEST: self._best_measure(), _ON_TARGET: m.TARGET_DESIGN, _CLICKED: m.BUDGET_CURVE}[self._shown()]

    def _is_current(self) -> bool:
        return self._answered == self._study() and self.current_answer(self._shown_measure().name) is not None

    def _chart(self, values: Values, _: str) -> Chart:
        resource = self._answered.budget_resource() or ""
        try:
            limit = evaluate(self._answered.limits.get(resource, ""), self.results.parameters)
        except ExpressionError:
            limit = None
        named = {
            _BEST: values.get(self._best_measure().name),
            _ON_TARGET: values.get(m.TARGET_DESIGN.name),
            _CLICKED: self._clicked,
        }
        # Only one is named, as they may lie close together.
        marked = [(name * (name == self._shown()), design) for name, design in named.items() if design]
        return charts.budget_chart(values[m.BUDGET_CURVE.name], marked, resource, limit, failure=bool(self.tail.index))

    def _show_design(self) -> None:
        designs = self._designs()
        self.which.set_options([(_TITLES[name], name) for name in designs])
        self.which.show_value(self._shown(), "No design")
        self.fill(self.design, self._shown_measure(), lambda *_: charts.design_table(designs[self._shown()]))
        self._open.setEnabled(self._is_current())
        self.summary.setEnabled(self.design.isEnabled())
        if design := designs.get(self._shown()):
            proof = "proven optimal" if design["optimal"] else "not proven optimal"
            facts = f"Reliability {charts.chance_text(design)}", charts.usage_text(design), proof
            self.summary.setText("  ·  ".join(filter(None, facts)))
        else:
            self.summary.clear()

    def _gain_in_words(self) -> str:
        if (answer := self.current_answer(m.MPI.name)) is None:
            return self.results.reason_for_missing(m.MPI.name) or ""
        if answer.value == 0:
            return "Mixing parts gains nothing under these limits: the MPI is 0."
        return f"Mixing parts removes {percent(answer.value)} of the chance of failure. That share is the MPI."

    def _choose(self, name: str) -> None:
        self._chosen = name
        self.show_study()

    def _click(self, budget: float, _: float) -> None:
        if (answer := self.current_answer(m.BUDGET_CURVE.name)) is None:
            return
        resource, designs = self._study().budget_resource(), self._designs()
        designs.pop(_CLICKED, None)
        choices = [*designs.items(), *((_CLICKED, design) for design in answer.value)]
        self._chosen, nearest = min(choices, key=lambda choice: abs(choice[1]["used"][resource] - budget))
        self._clicked = nearest if self._chosen == _CLICKED else None
        self.show_study()

    def _forget_click(self) -> None:
        self._clicked = None


class _BudgetEditor(ChoiceEditor):
    def refresh(self) -> None:
        super().refresh()
        resource = cast(Allocation, self.binding.model).budget_resource()
        self.choice.show_value(resource, resource or "none")
