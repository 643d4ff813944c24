"""Faults and costs at the left; the cost curves, the ageing and the schedule of the best plan at the right."""

import math
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox

from reldesk.analysis.studies import measures as m
from reldesk.formats.figures import figure
from reldesk.gui.commands import Command
from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor
from reldesk.gui.forms.form import Form
from reldesk.gui.forms.sections import Section
from reldesk.gui.forms.simple import ChoiceEditor
from reldesk.gui.plots.chart import Chart
from reldesk.gui.plots.plot import Plot
from reldesk.gui.studies.content import Values
from reldesk.gui.studies.decision import DecisionView, names
from reldesk.gui.studies.inspection import charts
from reldesk.gui.widgets.controls import Segments
from reldesk.gui.widgets.layouts import column, holder
from reldesk.gui.widgets.tables import DataTable
from reldesk.gui.widgets.text import Label
from reldesk.model.kinds import Model
from reldesk.model.project import Project
from reldesk.model.rounding import to_digits
from reldesk.model.studies.examples import inspected_machine
from reldesk.model.studies.inspection import FaultArrivals, Inspection, Plan

_SURVIVALS = (("Exact", "exact"), ("From the mean hazard", "mean_hazard"))
_SURVIVAL_TIP = "Chung and Kim put the mean hazard in the exponent, which understates survival."
_USUAL_PERIOD = 1000


class _PlanEditor(Editor):
    """A plan of the user's own, to compare with the best."""

    wide = True

    def __init__(self, binding: Binding, first_plan: Callable[[], Plan]) -> None:
        super().__init__(binding)
        self._first_plan = first_plan
        self.box = QCheckBox("Compare with your own plan")
        self.box.setProperty("role", "heading")
        self.box.clicked.connect(self.flip)
        self._form = Form(binding, Plan)
        self.verdict = Label(role="muted", wrap=True)
        lines = column(self.box, self._form, self.verdict, spacing=5)
        lines.setContentsMargins(0, 8, 0, 0)
        self.setLayout(lines)

    def has_plan(self) -> bool:
        return isinstance(self.binding.value(), Plan)

    def flip(self) -> None:
        self.binding.set(None if self.has_plan() else self._first_plan())

    def refresh(self) -> None:
        self.box.setChecked(self.has_plan())
        self._form.setVisible(self.has_plan())
        self._form.refresh()


class InspectionView(DecisionView):
    headline = (
        m.BEST_COST_RATE,
        m.BEST_PERIOD,
        m.BEST_INSPECTIONS,
        m.SAVING_OVER_NO_INSPECTION,
        m.SAVING_OVER_RUN_TO_FAILURE,
    )
    measures = names(
        m.RECOMMENDATION, *headline, m.RUN_TO_FAILURE_COST_RATE, m.PLAN_COST_RATE, m.SCHEDULES, m.COST_CURVES
    )
    inputs_width = 300

    @staticmethod
    def new_model(name: str, project: Project) -> Model:
        return inspected_machine(name)

    def build_study(self) -> None:
        self.inputs.add(Form(self.binding, Inspection, ("base_rate", "damage")))
        self.inputs.add(ChoiceEditor(self.binding.at("survival"), lambda: _SURVIVALS), "Survival", _SURVIVAL_TIP)
        self.inputs.add(Section("Arrival of hidden faults", Form(self.binding.at("arrivals"), FaultArrivals)))
        self.inputs.add(Form(self.binding, Inspection, ("costs",)))
        self.plan = _PlanEditor(self.binding.at("plan"), self._first_plan)
        self.inputs.add(self.plan)
        self.cost, self.hazard, self.survival, self.split = Plot(), Plot(), Plot(), Plot()
        self.schedule = DataTable("Schedule")
        self.tabs.add_page("Cost", self.cost)
        self.tabs.add_page("Hazard and survival", holder(column(self.hazard, self.survival, spacing=0)))
        self.tabs.add_page("Schedule", self.schedule)
        self.tabs.add_page("Split of the cost", self.split)
        self.shown_plan = Segments((("Best plan", ""), ("Your plan", "")))
        self.shown_plan.chosen.connect(self.show_study)
        self.tabs.setCornerWidget(self.shown_plan)

    def commands(self) -> list[Command]:
        compare = Command("Analysis", "Compare with Your Own Plan", self.plan.flip, checked=self.plan.has_plan)
        return [compare]

    def show_study(self) -> None:
        self.shown_plan.setVisible(self.plan.has_plan())
        self.plan.verdict.say(self._verdict())
        self.draw(self.cost, m.COST_CURVES, charts.cost_chart)
        for plot, chart in (
            (self.hazard, partial(charts.ageing_chart, curve="hazard")),
            (self.survival, partial(charts.ageing_chart, curve="survival")),
            (self.split, charts.split_chart),
        ):
            self.draw(plot, m.SCHEDULES, partial(self._of_the_shown_plan, chart))
        self.fill(self.schedule, m.SCHEDULES, lambda values, unit: charts.schedule_table(self._schedule(values), unit))

    def _of_the_shown_plan(self, chart: Callable[..., Chart], values: Values, time_unit: str) -> Chart:
        return chart(self._schedule(values), time_unit=time_unit)

    def _schedule(self, values: Values) -> Values:
        schedules: dict[str, Values] = values[m.SCHEDULES.name]
        return schedules.get("given" if self.shown_plan.index else "best", schedules["best"])

    def _verdict(self) -> str:
        values = self.values_with(m.PLAN_COST_RATE)
        if not values or self.results.is_stale(m.PLAN_COST_RATE.name):
            return ""
        rate, least = values[m.PLAN_COST_RATE.name], values.get(m.BEST_COST_RATE.name)
        excess = (
            f", {figure(round(100 * (rate / least - 1), 2), 3)}% more than the best" if least and rate >= least else ""
        )
        return f"It costs {figure(rate)} per {self.binding.time_unit}{excess}."

    def _first_plan(self) -> Plan:
        """The best plan, in round numbers."""
        values = self.values_with(m.BEST_INSPECTIONS)
        period = values.get(m.BEST_PERIOD.name, math.inf)
        rounded = to_digits(period, 2) if math.isfinite(period) else _USUAL_PERIOD
        return Plan(period=rounded, inspections=values.get(m.BEST_INSPECTIONS.name, 0))
