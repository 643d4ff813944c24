"""The ids of a diagram's nodes, states and common causes."""

from collections.abc import Iterable
from typing import TypeVar

from reldesk.model.base import ModelBase, unique_name
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.rbd import END, START, Diagram
from reldesk.model.values import ITEM_ID, rename_references, replace

M = TypeVar("M", bound=ModelBase)


def ids_of(model: ModelBase) -> set[str]:
    """Every id that is in use. Nodes and common causes share one set, as both appear in cut sets."""
    ids = {item.id for field in ("nodes", "states", "common_causes") for item in getattr(model, field, ())}
    return ids | {START, END} if isinstance(model, Diagram) else ids


def fresh_ids(wanted: Iterable[str], taken: set[str]) -> list[str]:
    """A free id like each wanted one. Those that are free already are kept."""
    wanted = list(wanted)
    used = set(taken)
    spoken_for = used | set(wanted)
    latest: dict[str, str] = {}
    fresh = []
    for name in wanted:
        # Counting on from the last of the family keeps a paste of thousands linear.
        family = name.rstrip("0123456789")
        new = name
        if name in used:
            new = latest[family] = unique_name(latest.get(family, name), spoken_for)
        used.add(new)
        spoken_for.add(new)
        fresh.append(new)
    return fresh


def rename_item(model: M, old: str, new: str) -> M:
    """The model with a node, state or common cause renamed, and all that refers to it."""
    new = new.strip()
    if new == old:
        return model
    if isinstance(model, Diagram) and {old, new} & {START, END}:
        raise RelDeskError(f"{quoted(START)} and {quoted(END)} always name the two ends of the diagram.")
    ids = ids_of(model)
    if old not in ids:
        raise RelDeskError(f"There is nothing named {quoted(old)} in {quoted(model.name)}.")
    if not new:
        raise RelDeskError("A name is needed.")
    if new in ids:
        raise RelDeskError(f"The name {quoted(new)} is already in use. Choose another.")
    model = rename_references(model, ITEM_ID, {old: new})
    if isinstance(model, Diagram):
        causes = tuple(replace(cause, id=new) if cause.id == old else cause for cause in model.common_causes)
        return replace(model, common_causes=causes)
    return model
