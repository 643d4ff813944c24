"""The table of views. Classes are named as text and loaded on first use, which keeps the start quick."""

from dataclasses import dataclass
from pkgutil import resolve_name

from reldesk.analysis import measures
from reldesk.analysis.measures import Measure
from reldesk.gui.chores import Steps
from reldesk.gui.view import ModelView
from reldesk.model.kinds import Model
from reldesk.model.markov import MarkovModel
from reldesk.model.values import tag_of

# A tab's title and its Panel class.
Pages = tuple[tuple[str, str], ...]

SWEEP = ("Sweep", "reldesk.gui.results.sweep:SweepPanel")
PROBLEMS = ("Problems", "reldesk.gui.results.problems:ProblemsPanel")
IMPORTANCE = ("Importance", "reldesk.gui.explain.importance:ImportancePanel")
CUT_SETS = ("Cut sets", "reldesk.gui.explain.sets:SetsPanel")
WHAT_IF = ("What-if", "reldesk.gui.explain.what_if:WhatIfPanel")
WORKING = ("Working", "reldesk.gui.explain.working:WorkingPanel")
COMPARE = ("Compare", "reldesk.gui.explain.compare:ComparePanel")
_AVAILABILITY = ("Availability", "reldesk.gui.results.curves:AvailabilityPanel")
_COST = ("Cost", "reldesk.gui.results.curves:CostPanel")

MOST_STATES_DRAWN = 500
MOST_TRANSITIONS_DRAWN = 3000
_CHAIN_TABLES = "reldesk.gui.markov.tables:ChainTables"


def is_too_large_to_draw(model: Model | None) -> bool:
    return isinstance(model, MarkovModel) and (
        len(model.states) > MOST_STATES_DRAWN or len(model.transitions) > MOST_TRANSITIONS_DRAWN
    )


@dataclass(frozen=True)
class Kind:
    view: str
    icon: str
    # A diagram has these below it, and the inspector beside it. A study's view holds all that it shows.
    headline: tuple[Measure, ...] = ()
    pages: Pages = ()

    @property
    def is_diagram(self) -> bool:
        return bool(self.pages)

    def view_class(self, model: Model | None = None) -> type[ModelView]:
        found: type[ModelView] = resolve_name(_CHAIN_TABLES if is_too_large_to_draw(model) else self.view)
        return found


VIEWS = {
    "rbd": Kind(
        "reldesk.gui.rbd.editor:DiagramEditor",
        "sitemap-outline",
        (
            measures.RELIABILITY,
            measures.MTTF,
            measures.B10_LIFE,
            measures.STEADY_AVAILABILITY,
            measures.MEAN_UP_TIME,
            measures.MEAN_DOWN_TIME,
        ),
        (
            ("Reliability", "reldesk.gui.results.curves:ReliabilityPanel"),
            _AVAILABILITY,
            _COST,
            IMPORTANCE,
            CUT_SETS,
            WHAT_IF,
            WORKING,
            COMPARE,
            SWEEP,
            PROBLEMS,
        ),
    ),
    "markov": Kind(
        "reldesk.gui.markov.editor:StateEditor",
        "state-machine",
        (
            measures.STEADY_AVAILABILITY,
            measures.MEAN_UP_TIME,
            measures.MEAN_DOWN_TIME,
            measures.MTTF,
            measures.RELIABILITY,
        ),
        (
            _AVAILABILITY,
            ("Reliability", "reldesk.gui.results.curves:FirstFailurePanel"),
            ("States", "reldesk.gui.results.curves:StatesPanel"),
            _COST,
            ("Generator", "reldesk.gui.markov.generator:GeneratorPanel"),
            COMPARE,
            SWEEP,
            PROBLEMS,
        ),
    ),
    "simulation": Kind("reldesk.gui.studies.simulation.view:SimulationView", "dice-multiple-outline"),
    "allocation": Kind("reldesk.gui.studies.allocation.view:AllocationView", "scale-balance"),
    "consecutive_design": Kind("reldesk.gui.studies.consecutive_design.view:ConsecutiveDesignView", "pipe"),
    "inspection": Kind("reldesk.gui.studies.inspection.view:InspectionView", "clipboard-search-outline"),
    "replacement": Kind("reldesk.gui.studies.replacement.view:ReplacementView", "autorenew"),
    "life_data": Kind("reldesk.gui.studies.life_data.view:LifeDataView", "chart-scatter-plot"),
}

# Functions from the Workspace to the commands that a feature adds to the menus. They load at the start, so their
# modules import the rest of the feature only when a command runs.
FEATURES = (
    "reldesk.gui.importing.commands:commands",
    "reldesk.gui.export.commands:commands",
    "reldesk.gui.explain.commands:commands",
    "reldesk.gui.markov.commands:commands",
    "reldesk.gui.groups.commands:commands",
    "reldesk.gui.studies.commands:commands",
    "reldesk.gui.studies.simulation.commands:commands",
)


def load_views() -> Steps:
    """Loads every view and page ahead of its first use."""
    for kind in VIEWS.values():
        for name in (kind.view, *(panel for _, panel in kind.pages)):
            resolve_name(name)
            yield


def kind_of(model: Model) -> Kind:
    return VIEWS[tag_of(type(model))]
