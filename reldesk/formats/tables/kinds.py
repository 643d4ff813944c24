"""The kinds of table: the columns that each may have, and what it becomes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from reldesk.formats.tables import adjacency, blocks, chains, observations, parts
from reldesk.formats.tables.roles import LIFE, REPAIR
from reldesk.formats.tables.table import Table
from reldesk.model.kinds import Model
from reldesk.model.markov import MarkovModel
from reldesk.model.rbd import Diagram
from reldesk.model.studies.allocation import Allocation
from reldesk.model.studies.life_data import LifeData

_ANY_LIFE = tuple(role for role in LIFE if role not in ("location", "phases"))


@dataclass(frozen=True)
class TableKind:
    label: str
    makes: type[Model]
    # A table with no headings has the first few of these, in this order.
    roles: tuple[str, ...]
    unheaded: int
    # A row of headings shows the kind if it has a role from each of these groups.
    signs: tuple[tuple[str, ...], ...]
    # These give the model, and a few words on what is in it.
    create: Callable[[Table, str], tuple[Model, str]]
    update: Callable[[Table, Any], tuple[Model, str]] | None = None
    # The update in words, with {} for the model's name.
    update_label: str = ""

    @property
    def product(self) -> str:
        return self.makes.label.lower() + ("" if self.makes in (Diagram, MarkovModel) else " study")


# The first that a row of headings shows is taken.
TABLE_KINDS = {
    "parts": TableKind(
        "Parts for allocation",
        Allocation,
        ("subsystem", "option", "name", "k", "max_units", *LIFE, "resource"),
        2,
        (("subsystem",), ("option", "max_units"), _ANY_LIFE),
        parts.new_allocation,
        parts.with_parts,
        "Replace the parts of {}",
    ),
    "transitions": TableKind(
        "Markov transitions",
        MarkovModel,
        ("from", "to", "transition_rate", "mean_time", "cost", "from_up", "to_up"),
        3,
        (("from",), ("to",), ("transition_rate", "mean_time")),
        chains.chain_from_list,
    ),
    "blocks": TableKind(
        "Blocks",
        Diagram,
        ("name", *LIFE, *REPAIR, "repair_cost", "quantity", "k", "after", "other"),
        1,
        (("name",), (*_ANY_LIFE, "other")),
        blocks.new_diagram,
        blocks.updated_diagram,
        "Update the blocks of {}",
    ),
    "life": TableKind(
        "Life data",
        LifeData,
        ("time", "status", "count", "censored", "failures", "suspensions"),
        3,
        (("time",), ("status", "count", "censored", "failures", "suspensions")),
        observations.new_life_data,
        observations.extended_life_data,
        "Add to {}",
    ),
    "generator": TableKind(
        "Generator matrix", MarkovModel, ("state", "rates", "up", "initial"), 0, (), chains.chain_from_matrix
    ),
    "adjacency": TableKind(
        "Adjacency matrix", Diagram, ("name", "links", *LIFE, *REPAIR), 0, (), adjacency.diagram_from_matrix
    ),
}
MATRICES = ("generator", "adjacency")


def kind_that_updates(model: Model | None) -> str | None:
    return next((key for key, kind in TABLE_KINDS.items() if kind.update and isinstance(model, kind.makes)), None)
