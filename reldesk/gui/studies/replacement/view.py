"""A life and two costs at the left; the cost rate against the age of replacement at the right."""

from reldesk.analysis.studies import measures as m
from reldesk.gui.commands import Command
from reldesk.gui.forms.form import Form
from reldesk.gui.forms.sections import Section
from reldesk.gui.forms.simple import ChoiceEditor
from reldesk.gui.plots.plot import Plot
from reldesk.gui.studies.decision import DecisionView, names
from reldesk.gui.studies.replacement.block_picker import BlockPicker
from reldesk.gui.studies.replacement.charts import cost_chart
from reldesk.model.kinds import Model
from reldesk.model.project import Project
from reldesk.model.studies.examples import wearing_part
from reldesk.model.studies.replacement import Replacement

_POLICIES = (("At an age, or on failure", "age"), ("Periodic, minimal repair", "minimal_repair"))
_POLICY_TIP = "A minimal repair gets the item working, and leaves it as old as it was."


class ReplacementView(DecisionView):
    headline = (m.BEST_COST_RATE, m.BEST_PERIOD, m.RUN_TO_FAILURE_COST_RATE, m.SAVING_OVER_RUN_TO_FAILURE)
    measures = names(m.RECOMMENDATION, *headline, m.COST_CURVES)

    @staticmethod
    def new_model(name: str, project: Project) -> Model:
        return wearing_part(name)

    def build_study(self) -> None:
        self.inputs.add(ChoiceEditor(self.binding.at("policy"), lambda: _POLICIES), "Replace", _POLICY_TIP)
        self.inputs.add(Form(self.binding, Replacement, ("life", "costs")))
        self.picker = BlockPicker(self.binding)
        self.inputs.add(Section("Apply to a block", self.picker))
        self.plot = Plot()
        self.tabs.add_page("Cost", self.plot)

    def commands(self) -> list[Command]:
        tip = "Sets the chosen block's preventive replacement to the best age."
        apply = Command("Analysis", "Apply Age to Block", self.picker.apply, tip=tip, enabled=self.picker.can_apply)
        return [apply]

    def show_study(self) -> None:
        self.draw(self.plot, m.COST_CURVES, cost_chart)
        answer = self.current_answer(m.BEST_PERIOD.name)
        self.picker.offer(answer.value if answer else None)
