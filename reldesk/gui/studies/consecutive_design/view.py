"""A line of units and its costs at the left; the cost, life and failures for every k at the right."""

from PySide6.QtWidgets import QHeaderView, QWidget

from reldesk.analysis.measures import Measure
from reldesk.analysis.studies import measures as m
from reldesk.formats.figures import figure
from reldesk.gui.forms.form import Form
from reldesk.gui.forms.sections import Section
from reldesk.gui.plots.chart import BLANK
from reldesk.gui.plots.plot import Plot
from reldesk.gui.studies.consecutive_design import charts
from reldesk.gui.studies.content import Values
from reldesk.gui.studies.decision import DecisionView, names
from reldesk.gui.widgets.controls import Choice, Segments
from reldesk.gui.widgets.layouts import column, holder, row
from reldesk.gui.widgets.tables import DataTable
from reldesk.gui.widgets.text import Label
from reldesk.model.kinds import Model
from reldesk.model.project import Project
from reldesk.model.studies.consecutive_design import MOST_EXACT_UNITS, ConsecutiveDesign
from reldesk.model.studies.examples import pipeline

_PLOTTED = (m.COST_RATE_BY_K, m.MEAN_LIFE, m.MEAN_FAILED)
_IDEA = (
    "The units stand in a line, like pumps on a pipeline, and the system stops at k failed neighbours. "
    "A larger k needs larger units. Load multiplies a unit's rate when the j units after it have failed."
)
_RATIOS = (
    "The best k for other costs. θ₁ is the cost of a system failure and θ₂ that of capacity, each over the cost of a "
    "failed unit. A k in brackets cannot be told from the best."
)


class ConsecutiveDesignView(DecisionView):
    headline = (m.BEST_COST_RATE, m.BEST_K)
    measures = names(m.RECOMMENDATION, *headline, m.TIED_K, *charts.BY_K, m.BEST_K_TABLE, m.FAILURE_PATHS)
    inputs_width = 300

    @staticmethod
    def new_model(name: str, project: Project) -> Model:
        return pipeline(name)

    def build_study(self) -> None:
        self.inputs.add(Form(self.binding, ConsecutiveDesign, ("n", "rate", "load")))
        self.inputs.lines.addWidget(Label(_IDEA, "muted", wrap=True))
        self.inputs.add(Form(self.binding, ConsecutiveDesign, ("costs",)))
        simulation = Form(self.binding, ConsecutiveDesign, ("histories", "seed"))
        self.inputs.add(Section(f"Simulation, above {MOST_EXACT_UNITS} units", simulation))
        self.plot = Plot()
        self.plotted = Segments([(f"{measure.label} {measure.symbol}", measure.help) for measure in _PLOTTED])
        self.plotted.chosen.connect(self.show_study)
        self.plot.controls.addWidget(self.plotted)
        self.plot.controls.addStretch(1)
        self.by_k, self.ratios = DataTable("Figures by k", digits=5), DataTable("Best k", by_row=False)
        self.ratios.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.tabs.add_page("Curves", self.plot)
        self.tabs.add_page("Table", self.by_k)
        note = row(Label(_RATIOS, "muted", wrap=True), margin=8)
        self.tabs.add_page("Best k by costs", holder(column(note, (self.ratios, 1), spacing=0)))
        self.tabs.add_page("Failure paths", self._paths_page())

    def figure_text(self, measure: Measure, values: Values) -> str | None:
        return str(values[measure.name]) if measure is m.BEST_K else None

    def show_study(self) -> None:
        solution, plotted = self.results.solution_with(m.COST_RATE_BY_K.name), _PLOTTED[self.plotted.index].name
        self.draw(self.plot, m.COST_RATE_BY_K, lambda *_: charts.chart_by_k(solution, plotted) if solution else BLANK)
        self.fill(self.by_k, m.COST_RATE_BY_K, lambda *_: charts.table_by_k(solution) if solution else ([], []))
        self.fill(self.ratios, m.BEST_K_TABLE, lambda values, _: charts.best_k_table(values[m.BEST_K_TABLE.name]))
        self._show_paths()

    def _paths_page(self) -> QWidget:
        # The k that the user picked. Until then, the best is shown.
        self._picked: int | None = None
        self.paths_k, self.paths_note = Choice(), Label(role="muted", wrap=True)
        self.paths_k.setAccessibleName("Paths for")
        self.paths_k.setMinimumWidth(self.fontMetrics().horizontalAdvance("k = 5") + 50)
        self.paths_k.chosen.connect(self._pick)
        self.paths = DataTable("Failure paths", digits=5)
        return holder(column(row(self.paths_k, (self.paths_note, 1), margin=8, spacing=10), (self.paths, 1), spacing=0))

    def _pick(self, k: int) -> None:
        self._picked = k
        self._show_paths()

    def _show_paths(self) -> None:
        values = self.values_with(m.FAILURE_PATHS)
        paths = values.get(m.FAILURE_PATHS.name, [])
        k = self._picked if self._picked and self._picked <= len(paths) else values.get(m.BEST_K.name, 0)
        self.paths_k.set_options([(f"k = {at + 1}", at + 1) for at in range(len(paths))])
        self.paths_k.show_value(k)
        self.paths_k.setVisible(bool(paths))
        self.fill(self.paths, m.FAILURE_PATHS, lambda _, unit: charts.paths_table(paths[k - 1], len(paths), unit))
        self.paths_note.setEnabled(not paths or self.paths.isEnabled())
        if not paths:
            self.paths_note.setText(self.results.reason_for_missing(m.FAILURE_PATHS.name) or "")
            return
        life, failed = (figure(float(values[measure.name][k - 1]), 5) for measure in (m.MEAN_LIFE, m.MEAN_FAILED))
        sums = f"L({k}) = {life} {self.binding.time_unit} and N({k}) = {failed}"
        self.paths_note.setText(f"Weighted by their probabilities, the paths give {sums}.")
