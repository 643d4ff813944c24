"""Replaces the expressions in a value by their numbers, and checks each number against its field's range."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from operator import attrgetter
from types import NoneType
from typing import Any, cast

from reldesk.model.errors import quoted
from reldesk.model.expressions import ExpressionError, evaluate, names_in, substitute
from reldesk.model.values import Fault, Number, Path, Quantity, Reference, V, Value, fields_of, replace

_LONG_LIST = 64


class SoundValues(tuple[V, ...]):
    """Values whose maker has seen that each number is plain and in range. Any edit gives an ordinary tuple."""


def evaluated(value: V, parameters: Mapping[str, float]) -> tuple[V, list[Fault]]:
    """The value in plain numbers, and its faults. It is fit to solve only if every fault is a warning."""
    walk = _Walk(parameters)
    return cast(V, walk.value(value, ())), walk.faults


def are_sound(values: Sequence[Value]) -> bool:
    """Whether they hold no expression and no fault."""
    return not _to_walk(values, None)


def checked_number(number: Number, quantity: Quantity, parameters: Mapping[str, float]) -> Number:
    """The number that one field stands for. Raises ExpressionError if it has none, or is out of range."""
    if quantity.variables and isinstance(number, str):
        used = names_in(number) - set(quantity.variables)
        return substitute(number, {name: f"({evaluate(name, parameters)!r})" for name in used})
    plain = number if type(number) is float and math.isfinite(number) else evaluate(number, parameters)
    if refusal := quantity.refusal(plain):
        origin = f"{quoted(number)} gives" if isinstance(number, str) else "it is"
        raise ExpressionError(f"{refusal}, but {origin} {plain:.10g}.")
    if quantity.whole:
        return round(plain)
    return plain if isinstance(number, str) else number


@cache
def _numeric_fields(kind: type[Value]) -> tuple[tuple[str, Quantity | None], ...]:
    return tuple((name, mark) for name, mark in fields_of(kind) if not isinstance(mark, Reference))


class _Walk:
    def __init__(self, parameters: Mapping[str, float]) -> None:
        self.parameters = parameters
        self.faults: list[Fault] = []
        self.errors = 0
        # Thousands of blocks may share one expression.
        self.expressions: dict[tuple[str, int], Number] = {}

    def add(self, fault: Fault) -> None:
        self.faults.append(fault)
        self.errors += not fault.warning

    def value(self, value: Value, path: Path) -> Value:
        errors_before = self.errors
        for name, quantity in _numeric_fields(type(value)):
            old = getattr(value, name)
            if old is not None and (new := self.part(old, quantity, (*path, name))) is not old:
                value = replace(value, **{name: new})
        if self.errors == errors_before and type(value).faults is not Value.faults:
            for fault in value.faults():
                self.add(fault._replace(path=path + fault.path))
        return value

    def part(self, part: Any, quantity: Quantity | None, path: Path) -> Any:
        if isinstance(part, Value):
            return self.value(part, path)
        if isinstance(part, SoundValues):
            return part
        if isinstance(part, tuple):
            items = list(part)
            for at in _to_walk(part, quantity) if len(part) >= _LONG_LIST else range(len(part)):
                items[at] = self.part(items[at], quantity, (*path, at))
            return tuple(items)
        if isinstance(part, dict):
            return {key: self.part(item, quantity, (*path, key)) for key, item in part.items()}
        try:
            return part if quantity is None else self.number(part, quantity)
        except ExpressionError as error:
            self.add(Fault(path, str(error)))
            return part

    def number(self, number: Number, quantity: Quantity) -> Number:
        if not isinstance(number, str):
            return checked_number(number, quantity, self.parameters)
        if (key := (number, id(quantity))) not in self.expressions:
            self.expressions[key] = checked_number(number, quantity, self.parameters)
        return self.expressions[key]


def _to_walk(items: Sequence[Any], quantity: Quantity | None) -> Sequence[int]:
    """The places of those items that may hold an expression or a fault.

    The rest are cleared a column at a time, since a diagram has 10,000 blocks and a chain a million transitions.
    """
    kinds = set(map(type, items))
    if kinds <= {NoneType} or (quantity is not None and _plain_and_in_range(items, kinds, quantity)):
        return ()
    if len(kinds) > 1:
        places: dict[type, list[int]] = {kind: [] for kind in kinds}
        for at, item in enumerate(items):
            places[type(item)].append(at)
        return sorted(alike[at] for alike in places.values() for at in _to_walk([items[at] for at in alike], quantity))
    kind = kinds.pop()
    if not issubclass(kind, Value):
        return range(len(items))
    found: set[int] = set()
    for name, inner in _numeric_fields(kind):
        found.update(_to_walk(list(map(attrgetter(name), items)), inner))
    if kind.faults is not Value.faults:
        found.update([at for at, item in enumerate(items) if at not in found and any(item.faults())])
    return sorted(found)


def _plain_and_in_range(numbers: Sequence[Any], kinds: set[type], quantity: Quantity) -> bool:
    if not kinds <= ({int} if quantity.whole else {int, float}):
        return False
    try:
        return math.isfinite(sum(numbers, 0.0)) and not (
            quantity.refusal(min(numbers)) or quantity.refusal(max(numbers))
        )
    except OverflowError:
        return False
