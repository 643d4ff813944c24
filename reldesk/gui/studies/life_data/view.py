"""Observations at the left; the ranked laws over the chosen one's probability plot at the right."""

from typing import Any, ClassVar

from PySide6.QtWidgets import QCheckBox, QTableView

from reldesk.analysis.life_data import measures
from reldesk.analysis.studies.measures import RECOMMENDATION
from reldesk.formats.figures import figure
from reldesk.formats.tables.observations import tally
from reldesk.gui.commands import Command
from reldesk.gui.forms.value_table import Column, ValueTable
from reldesk.gui.importing.commands import ask_and_import, paste_table
from reldesk.gui.kinds import PROBLEMS, Pages
from reldesk.gui.plots.chart import BLANK
from reldesk.gui.plots.plot import Plot
from reldesk.gui.studies.base import StudyView
from reldesk.gui.studies.life_data.paper import probability_chart
from reldesk.gui.studies.life_data.use_for_block import choose_blocks
from reldesk.gui.widgets.controls import button, icon_button
from reldesk.gui.widgets.layouts import column, holder
from reldesk.gui.widgets.tables import DataTable
from reldesk.gui.widgets.text import Label
from reldesk.model.kinds import Model
from reldesk.model.laws import LAWS
from reldesk.model.project import Project
from reldesk.model.studies.life_data import LifeData, Observation
from reldesk.model.values import quantities_of

_COLUMNS = (
    Column("Time ({time})", ("time",), tip="The age at failure, or when the unit was last seen working."),
    Column("Failed", ("failed",), "switch", "Clear this for a suspension: a unit that still worked at that age."),
    Column("Count", ("count",), tip="How many such units."),
)
_HEADINGS = {
    "Law": "The best fit comes first. Select one to plot it.",
    "Estimates (95% interval)": "The most likely value of each field, and its approximate confidence interval.",
    "": "",
    "AIC": measures.AIC.help,
    "ΔAIC": "How far behind the best. Below 2 the data cannot tell the two apart; above 10 the law is ruled out.",
}
_SHOWN = (measures.FITS, measures.AIC, measures.INTERVALS, measures.UNFITTED, measures.PROBABILITY_PLOT)
_NAMES = tuple(measure.name for measure in (*_SHOWN, RECOMMENDATION))
_HOW_TO_START = "Paste times from a spreadsheet into the table at the left, import a file, or add rows with +."


class LifeDataView(StudyView):
    measures: ClassVar[tuple[str, ...]] = _NAMES
    inputs_width: ClassVar[int] = 300
    # No measure here is a single figure that could be swept.
    last_pages: ClassVar[Pages] = (PROBLEMS,)

    @staticmethod
    def new_model(name: str, project: Project) -> Model:
        return LifeData(name=name)

    def build(self) -> None:
        # The law that the user picked. Until then, the best is shown.
        self._picked: str | None = None
        self._values: dict[str, Any] = {}
        self._filling = False
        self.observations = ValueTable(self.binding.at("observations"), _COLUMNS, _next_observation, self._paste)
        self.observations.buttons.insertWidget(3, icon_button("table-arrow-left", "Add from a file", self._import))
        self._tally = Label(role="muted", wrap=True)
        self.inputs.lines.addWidget(Label("Observations", "heading"))
        self.inputs.lines.addWidget(self._tally)
        self.inputs.add(self.observations, stretch=1)
        self.fits = DataTable("Fitted laws", digits=5)
        self.fits.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.fits.row_selected.connect(self._pick)
        self.unfitted = Label(role="muted", wrap=True)
        self.unfitted.setContentsMargins(8, 4, 8, 4)
        self.plot = Plot()
        self.every_law = QCheckBox("Compare all laws")
        self.every_law.toggled.connect(self._draw)
        self.use_button = button("Use for block…", lambda: self.workspace.attempt(self.use_for_block), primary=True)
        self.plot.controls.addWidget(self.use_button)
        self.plot.controls.addWidget(self.every_law)
        self.plot.controls.addStretch(1)
        self.tabs.add_page("Fits", holder(column(self.fits, self.unfitted, (self.plot, 1), spacing=0)))

    def commands(self) -> list[Command]:
        tip = "Gives the selected law to blocks of a diagram."
        return [
            Command("Analysis", "Use for Block…", self.use_for_block, tip=tip, enabled=self._is_current, section=10),
            Command("Edit", "Add Observation", self.observations.add_row, icon="plus"),
            Command("Edit", "Remove Observations", self.observations.remove_rows, icon="minus"),
            Command("Edit", "Paste Observations…", self.observations.paste_clipboard, icon="content-paste"),
            Command("Edit", "Add Observations from File…", self._import, icon="table-arrow-left"),
        ]

    def refresh(self) -> None:
        super().refresh()
        self._tally.setText(tally(self.observations.binding.value()))

    def use_for_block(self) -> None:
        if self._is_current():
            law = self._law()
            choose_blocks(self.workspace, measures.fitted_law(law, self._values["fits"][law]))

    def show_results(self) -> None:
        answers = {measure.name: self.current_answer(measure.name) for measure in _SHOWN}
        if all(answers.values()):
            self._values = {name: answer.value for name, answer in answers.items() if answer}
        elif self.results.refusal:
            self._values = {}
        self._fill_table()
        self._draw()
        self.use_button.setEnabled(self._is_current())
        self.workspace.commands_outdated.emit()

    def _is_current(self) -> bool:
        return bool(self._values) and all(self.current_answer(measure.name) for measure in _SHOWN)

    def _law(self) -> str:
        laws: list[str] = list(self._values["fits"])
        return self._picked if self._picked in laws else laws[0]

    def _fill_table(self) -> None:
        aic = self._values.get("aic", {})
        rows = [
            [LAWS[law].label, *self._estimates(law), aic[law], round(aic[law] - min(aic.values()), 2)] for law in aic
        ]
        self._filling = True
        self.fits.show_rows(list(_HEADINGS), rows, list(_HEADINGS.values()))
        if rows:
            self.fits.select_row(list(aic).index(self._law()))
        self._filling = False
        lines = len(rows) * self.fits.verticalHeader().defaultSectionSize()
        self.fits.setFixedHeight(lines + self.fits.horizontalHeader().sizeHint().height() + 4)
        self.fits.setVisible(bool(rows))
        self.fits.setEnabled(not self.results.is_stale("fits"))
        unfitted = self._values.get("unfitted", {})
        same = {
            reason: [LAWS[law].label for law in unfitted if unfitted[law] == reason] for reason in unfitted.values()
        }
        self.unfitted.say("\n".join(f"{', '.join(laws)}: {reason}" for reason, laws in same.items()))

    def _estimates(self, law: str) -> list[str]:
        quantities, time_unit, texts = quantities_of(LAWS[law]), self.binding.time_unit, []
        for field, ends in self._values["intervals"][law].items():
            value = f"{figure(self._values['fits'][law][field])} {measures.field_unit(law, field, time_unit)}"
            texts.append(
                f"{quantities[field].label} {value.strip()} ({figure(ends['low'], 3)} to {figure(ends['high'], 3)})"
            )
        return [*texts, ""][:2]

    def _draw(self) -> None:
        if not self._values:
            self.plot.show_chart(BLANK, message="" if self.observations.binding.value() else _HOW_TO_START)
            return
        plot, every_law = self._values["probability_plot"], self.every_law.isChecked()
        chart = probability_chart(plot, self._law(), self.binding.time_unit, every_law=every_law)
        self.plot.show_chart(chart, stale=self.results.is_stale("probability_plot"))

    def _pick(self, row: int) -> None:
        if row >= 0 and not self._filling:
            self._picked = list(self._values["fits"])[row]
            self._draw()

    def _paste(self, text: str) -> None:
        paste_table(self.workspace, text, self.name)

    def _import(self) -> None:
        ask_and_import(self.workspace, self.name)


def _next_observation(observations: tuple[Observation, ...]) -> Observation:
    return Observation(time=observations[-1].time if observations else 1000)
