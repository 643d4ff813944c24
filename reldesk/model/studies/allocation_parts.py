"""Edits to an allocation's parts, seen as one flat table, and to its resources."""

from collections.abc import Iterable

from reldesk.model.base import unique_name
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.laws import Exponential
from reldesk.model.studies.allocation import Allocation, Option, Subsystem
from reldesk.model.values import Number, Value, replace


class Part(Value, frozen=True, kw_only=True):
    """A row of the table. A subsystem's sizes are repeated on each of its rows."""

    subsystem: str
    k: Number
    max_units: Number
    option: Option


def parts_of(study: Allocation) -> tuple[Part, ...]:
    return tuple(
        Part(subsystem=subsystem.id, k=subsystem.k, max_units=subsystem.max_units, option=option)
        for subsystem in study.subsystems
        for option in subsystem.options
    )


def with_parts(study: Allocation, parts: Iterable[Part]) -> Allocation:
    """A subsystem takes its place and its sizes from its first row."""
    groups: dict[str, list[Part]] = {}
    for part in parts:
        if not part.subsystem or not part.option.id:
            raise RelDeskError("A subsystem and a part each need a name.")
        siblings = groups.setdefault(part.subsystem, [])
        if any(sibling.option.id == part.option.id for sibling in siblings):
            raise RelDeskError(f"{quoted(part.subsystem)} already has a part named {quoted(part.option.id)}.")
        siblings.append(part)
    subsystems = (
        Subsystem(id=name, k=rows[0].k, max_units=rows[0].max_units, options=tuple(row.option for row in rows))
        for name, rows in groups.items()
    )
    return replace(study, subsystems=tuple(subsystems))


def with_row(study: Allocation, at: int, new: Part) -> Allocation:
    """The name of another subsystem moves the part there. Any other change to a subsystem is made on all its rows."""
    parts = list(parts_of(study))
    old = parts[at].subsystem
    if new.subsystem != old and any(part.subsystem == new.subsystem for part in parts):
        return with_parts(study, [*parts[:at], *parts[at + 1 :], new])
    parts[at] = new
    return with_parts(study, (replace(new, option=part.option) if part.subsystem == old else part for part in parts))


def with_new_part(study: Allocation, like: int) -> Allocation:
    """Adds a copy of a row below it."""
    parts = parts_of(study)
    if not parts:
        return with_new_subsystem(study)
    model = parts[like]
    name = unique_name(model.option.id, [part.option.id for part in parts if part.subsystem == model.subsystem])
    return with_parts(
        study, (*parts[: like + 1], replace(model, option=replace(model.option, id=name)), *parts[like + 1 :])
    )


def with_new_subsystem(study: Allocation) -> Allocation:
    parts = parts_of(study)
    life = parts[-1].option.life if parts else Exponential(mean=10_000)
    option = Option(id="Part 1", life=life, uses=dict.fromkeys(study.resources() or ["cost"], 1))
    name = unique_name(f"Subsystem {len(study.subsystems) + 1}", [subsystem.id for subsystem in study.subsystems])
    return replace(study, subsystems=(*study.subsystems, Subsystem(id=name, max_units=4, options=(option,))))


def with_resource(study: Allocation, old: str | None, new: str | None) -> Allocation:
    """Adds a resource (no old name), renames one, or removes one (no new name)."""
    if new is not None and new != old and (not new or new in study.resources()):
        raise RelDeskError(f"{quoted(new)} cannot name a resource: each needs a name of its own.")

    def renamed(amounts: dict[str, Number]) -> dict[str, Number]:
        named = ((new if name == old else name, amount) for name, amount in amounts.items())
        return {name: amount for name, amount in named if name is not None}

    added: dict[str, Number] = {new: 0} if old is None and new else {}
    subsystems = tuple(
        replace(subsystem, options=tuple(replace(each, uses=renamed(each.uses) | added) for each in subsystem.options))
        for subsystem in study.subsystems
    )
    budget = new if old is not None and study.budget == old else study.budget
    return replace(study, subsystems=subsystems, limits=renamed(study.limits), budget=budget)
