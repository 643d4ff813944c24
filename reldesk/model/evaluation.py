"""Replaces the expressions in a value by their numbers, and checks each number against its field's range."""

import math
from collections.abc import Mapping
from functools import cache
from operator import attrgetter
from typing import Any, cast

from reldesk.model.errors import quoted
from reldesk.model.expressions import ExpressionError, evaluate, names_in, substitute
from reldesk.model.values import Fault, Number, Path, Quantity, Reference, V, Value, fields_of, replace

_LONG_LIST = 64


def evaluated(value: V, parameters: Mapping[str, float]) -> tuple[V, list[Fault]]:
    """The value in plain numbers, and its faults. It is fit to solve only if every fault is a warning."""
    walk = _Walk(parameters)
    return cast(V, walk.value(value, ())), walk.faults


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
        if isinstance(part, tuple):
            if len(part) >= _LONG_LIST and quantity is None and _plain_and_in_range(part):
                return part
            return tuple([self.part(item, quantity, (*path, at)) for at, item in enumerate(part)])
        if isinstance(part, dict):
            return {key: self.part(item, quantity, (*path, key)) for key, item in part.items()}
        try:
            return part if quantity is None else checked_number(part, quantity, self.parameters)
        except ExpressionError as error:
            self.add(Fault(path, str(error)))
            return part


def _plain_and_in_range(items: tuple[Value, ...]) -> bool:
    """Checks a list of like values a column at a time: an imported chain has a million transitions."""
    kind = type(items[0])
    if len(set(map(type, items))) > 1 or kind.faults is not Value.faults:
        return False
    for name, quantity in _numeric_fields(kind):
        if quantity is None or quantity.whole:
            return False
        column = list(map(attrgetter(name), items))
        try:
            if not math.isfinite(sum(column)):
                return False
        except (TypeError, OverflowError):
            return False
        if quantity.refusal(min(column)) or (quantity.most is not None and quantity.refusal(max(column))):
            return False
    return True
