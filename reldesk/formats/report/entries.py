"""Reads the inputs off a value, by the marks on its fields."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import msgspec

from reldesk.model.laws import LawBase
from reldesk.model.values import Quantity, Value, quantities_of
from reldesk.model.wording import capitalised

# Places on the canvas, and what a report gives elsewhere.
_NOT_INPUTS = frozenset(("x", "y", "start", "end", "annotations", "name", "notes", "times", "sweep"))

_LABELS = {
    "id": "Name",
    "source": "From",
    "target": "To",
    "of": "Mirror of",
    "two_way": "Two-way",
    "up": "System is up",
    "spare": "Spares from",
    "spares": "Pools of spares",
    "mixing": "Parts may be mixed",
    "arrivals": "Arrival of faults",
    "nodes": "Blocks",
    "options": "Parts",
    "units": "Units of groups",
    "proof_test": "Hidden failures",
}
_CHOICES = {
    "ageing": {"always": "always", "while_system_up": "while the system is up"},
    "rule": {"kijima_1": "Kijima I", "kijima_2": "Kijima II"},
    "policy": {"age": "at an age, or on failure", "minimal_repair": "periodic, with minimal repair"},
    "survival": {"exact": "exact", "mean_hazard": "from the mean hazard"},
}


class Entry(NamedTuple):
    # From the outer field inwards, such as ("Life", "Scale η").
    labels: tuple[str, ...]
    value: object
    unit: str = ""
    # The expression that gave the value.
    expression: str | None = None
    # Its place in a list of numbers, or in a matrix, from 1.
    place: tuple[int, ...] = ()


class _Field(NamedTuple):
    name: str
    label: str
    quantity: Quantity | None
    default: object


@cache
def _fields(kind: type[Value]) -> list[_Field]:
    found = []
    for field in msgspec.structs.fields(kind):
        quantity = quantities_of(kind).get(field.name)
        label = quantity.label if quantity else _LABELS.get(field.name, capitalised(field.name.replace("_", " ")))
        if field.name not in _NOT_INPUTS:
            found.append(_Field(field.name, label, quantity, field.default))
    return found


def _is_list_of_values(part: object) -> bool:
    return isinstance(part, tuple) and bool(part) and isinstance(part[0], Value)


def lists_in(value: Value) -> dict[str, str]:
    """The name and the label of each field that lists further values."""
    return {field.name: field.label for field in _fields(type(value)) if _is_list_of_values(getattr(value, field.name))}


def entries(
    written: Value, evaluated: Value, time_unit: str, outer: tuple[str, ...] = (), *, with_zeros: bool = False
) -> Iterator[Entry]:
    """All but its lists of values. A field that is left at 0 or no is skipped, unless `with_zeros`."""
    for name, label, quantity, default in _fields(type(written)):
        part, plain, labels = getattr(written, name), getattr(evaluated, name), (*outer, label)
        if part is None or part == () or _is_list_of_values(part) or (part == default == 0 and not with_zeros):
            continue
        if isinstance(part, Value):
            if isinstance(part, LawBase):
                yield Entry(labels, part.label)
            yield from entries(part, plain, time_unit, labels)
        elif quantity is not None:
            yield from _numbers(part, plain, Entry(labels, None, quantity.unit_in(time_unit)))
        else:
            yield Entry(labels, ", ".join(part) if isinstance(part, tuple) else _CHOICES.get(name, {}).get(part, part))


def _numbers(written: Any, evaluated: Any, entry: Entry) -> Iterator[Entry]:
    if isinstance(written, tuple):
        for at, (part, plain) in enumerate(zip(written, evaluated, strict=True), 1):
            yield from _numbers(part, plain, entry._replace(place=(*entry.place, at)))
    elif isinstance(written, dict):
        for key, part in written.items():
            yield from _numbers(part, evaluated[key], entry._replace(labels=(*entry.labels, key)))
    elif isinstance(written, str) and not isinstance(evaluated, str):
        yield entry._replace(value=evaluated, expression=written)
    else:
        yield entry._replace(value=written)


class Listing(NamedTuple):
    """One of a model's lists, such as its blocks."""

    label: str
    rows: list[list[Entry]]
    total: int


def listings(written: Value, evaluated: Value, time_unit: str, most: int) -> Iterator[Listing]:
    """Each list's first items. The lists inside its items follow it, joined into one."""
    for name, label in lists_in(written).items():
        items = getattr(written, name)
        pairs = list(zip(items[:most], getattr(evaluated, name)[:most], strict=True))
        is_mixed = len({type(item) for item, _ in pairs}) > 1
        rows = [list(entries(item, plain, time_unit)) for item, plain in pairs]
        for row, (item, _) in zip(rows, pairs, strict=True) if is_mixed else ():
            row.insert(1, Entry(("Type",), item.label))
        yield Listing(label, rows, len(items))
        yield from _inner_listings(pairs, time_unit, most)


def _inner_listings(pairs: list[tuple[Any, Any]], time_unit: str, most: int) -> Iterator[Listing]:
    inner: dict[str, list[list[Entry]]] = {}
    for owner, plain in pairs:
        for name, label in lists_in(owner).items():
            inner.setdefault(label, []).extend(
                [Entry(("In",), owner.id), *entries(item, evaluated, time_unit)]
                for item, evaluated in zip(getattr(owner, name), getattr(plain, name), strict=True)
            )
    return (Listing(label, rows[:most], len(rows)) for label, rows in inner.items())
