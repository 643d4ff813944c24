"""A parts table as the subsystems of a redundancy allocation study."""

import re
from dataclasses import dataclass, field

from reldesk.formats.tables.law_columns import LawColumns
from reldesk.formats.tables.names import loose
from reldesk.formats.tables.roles import LIFE
from reldesk.formats.tables.sheet import Row, column_letter
from reldesk.formats.tables.table import Table
from reldesk.model.errors import quoted
from reldesk.model.studies.allocation import Allocation, Option, Subsystem
from reldesk.model.values import Number, replace
from reldesk.model.wording import counted, listed

_USUAL_TIME = 1000
_USUAL_SPARES = 3


@dataclass
class _Draft:
    name: str
    # k and max_units, as far as they are given.
    sizes: dict[str, Number] = field(default_factory=dict)
    options: dict[str, Option] = field(default_factory=dict)


def new_allocation(table: Table, name: str) -> tuple[Allocation, str]:
    start = f"The study's time starts as {_USUAL_TIME} {table.project.time_unit}, with no limits."
    table.notes.append(f"{start} Set both in the study.")
    return with_parts(table, Allocation(name=name, time=_USUAL_TIME))


def with_parts(table: Table, study: Allocation) -> tuple[Allocation, str]:
    """The table's subsystems replace the study's. One of the same name keeps the sizes that the table leaves out."""
    table.require("subsystem")
    table.require(*LIFE)
    drafts = _drafts(table, _resources(table, study))
    old = {loose(each.id): {"k": each.k, "max_units": each.max_units} for each in study.subsystems}
    subsystems, unbounded = [], []
    for key, draft in drafts.items():
        sizes = {"k": 1, **old.get(key, {}), **draft.sizes}
        if "max_units" not in sizes:
            k = sizes["k"]
            sizes["max_units"] = f"{k} + {_USUAL_SPARES}" if isinstance(k, str) else k + _USUAL_SPARES
            unbounded.append(quoted(draft.name))
        options = tuple(draft.options.values())
        subsystems.append(Subsystem(id=draft.name, k=sizes["k"], max_units=sizes["max_units"], options=options))
    if unbounded:
        table.notes.append(f"No Max units is given for {listed(unbounded)}, so it is taken as k + {_USUAL_SPARES}.")
    summary = f"{counted(len(table.rows), 'part')} in {counted(len(subsystems), 'subsystem')}"
    return replace(study, subsystems=tuple(subsystems)), summary


def _resources(table: Table, study: Allocation) -> dict[str, int]:
    """Each resource's column. A name is spelt as the study's limit is, so that the limit still holds."""
    known = {loose(name): name for name in study.resources()}
    columns: dict[str, int] = {}
    for at in table.columns_of("resource"):
        bare = loose(re.split(r"[(\[]", table.layout.heading(at))[0]) or f"resource {column_letter(at)}"
        name = known.get(loose(table.layout.heading(at))) or known.get(bare, bare)
        if columns.setdefault(name, at) != at:
            raise table.layout.error(table.layout.headings, at, f"two columns give {quoted(name)}. Remove one.")
    return columns


def _drafts(table: Table, resources: dict[str, int]) -> dict[str, _Draft]:
    lives, name = LawColumns.life(table), ""
    option_role = "option" if "option" in table.places else "name"
    drafts: dict[str, _Draft] = {}
    for row in table.each_row():
        # A merged cell, or one left empty for tidiness, continues the subsystem above.
        name = table.text(row, "subsystem") or name or table.required_text(row, "subsystem")
        draft = drafts.setdefault(loose(name), _Draft(name))
        for role in ("k", "max_units"):
            if (size := table.number(row, role)) is not None and draft.sizes.setdefault(role, size) != size:
                raise table.error(row, role, f"an earlier row gives {draft.sizes[role]} for {quoted(name)}. Use one.")
        option = table.required_text(row, option_role) if option_role in table.places else str(len(draft.options) + 1)
        if option in draft.options:
            raise table.error(row, option_role, f"{quoted(name)} already has a part {quoted(option)}. Rename one.")
        uses = {resource: _amount(table, row, at) for resource, at in resources.items()}
        draft.options[option] = Option(id=option, life=lives.required(row), uses=uses)
    return drafts


def _amount(table: Table, row: Row, at: int) -> Number:
    if (amount := table.number_at(row, at)) is None:
        raise table.layout.error(row, at, "the cell is empty. Write 0 if the part uses none.")
    return amount
