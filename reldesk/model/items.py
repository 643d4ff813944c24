"""Names for the things drawn in a diagram that stay the same while others come and go."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import repeat
from typing import Any, NamedTuple

from reldesk.model.base import ModelBase
from reldesk.model.values import Path


class ItemKey(NamedTuple):
    # The model's field that lists the item, such as "nodes", "links" or "annotations".
    field: str
    # The id; for an arrow its source, its target and how many like it come before; for a note its position.
    name: Hashable


def keys_of(field: str, names: Iterable[Hashable]) -> list[ItemKey]:
    """Three times as quick as calling the class for each."""
    return list(map(tuple.__new__, repeat(ItemKey), zip(repeat(field), names)))


def names_of(items: Sequence[Any]) -> list[Hashable]:
    """The `ItemKey.name` of each item in one of a model's lists."""
    if not items or hasattr(items[0], "id"):
        return [item.id for item in items]
    if not hasattr(items[0], "source"):
        return list(range(len(items)))
    names: list[Hashable] = [(arrow.source, arrow.target, 0) for arrow in items]
    if len(set(names)) == len(names):
        return names
    seen: dict[tuple[str, str], int] = {}
    for at, arrow in enumerate(items):
        ends = (arrow.source, arrow.target)
        seen[ends] = earlier = seen.get(ends, -1) + 1
        names[at] = (*ends, earlier)
    return names


def paths_of(model: ModelBase, keys: Iterable[ItemKey]) -> dict[ItemKey, Path]:
    """Where each key's item is. Keys that name nothing are left out."""
    places: dict[str, dict[Hashable, int]] = {}
    paths: dict[ItemKey, Path] = {}
    keys = list(keys)
    for key in keys:
        if len(keys) == 1 and isinstance(key.name, tuple):
            source, target, earlier = key.name
            twins = _arrows_between(getattr(model, key.field, ()), source, target)
            return {key: (key.field, twins[earlier])} if earlier < len(twins) else {}
        if len(keys) == 1 and isinstance(key.name, str):
            ids = [getattr(item, "id", None) for item in getattr(model, key.field, ())]
            return {key: (key.field, ids.index(key.name))} if key.name in ids else {}
        if key.field not in places:
            places[key.field] = {name: at for at, name in enumerate(names_of(getattr(model, key.field, ())))}
        if (at := places[key.field].get(key.name)) is not None:
            paths[key] = (key.field, at)
    return paths


def key_at(model: ModelBase, path: Path) -> ItemKey | None:
    """The item that a path, such as a problem's, leads into."""
    if len(path) < 2 or not isinstance(path[1], int):
        return None
    field, at = str(path[0]), path[1]
    items = getattr(model, field) or ()
    if at >= len(items):
        return None
    if not hasattr(item := items[at], "source"):
        return ItemKey(field, getattr(item, "id", at))
    return ItemKey(field, (item.source, item.target, _arrows_between(items, item.source, item.target).index(at)))


def _arrows_between(arrows: Sequence[Any], source: str, target: str) -> list[int]:
    """Far quicker than naming them all, where a chain has a million."""
    return [at for at, arrow in enumerate(arrows) if arrow.source == source and arrow.target == target]
