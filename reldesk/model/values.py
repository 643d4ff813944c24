"""The base of every model value, and the marks that say what a field holds.

A field is declared once, as `Annotated[type, mark]`. Its mark serves evaluation, range checks, renaming, the
inspector's forms and the reports.
"""

import typing
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, NamedTuple, TypeVar

import msgspec

# A number, or an expression in the project's parameters. In an evaluated model it is never text, so read it with
# float() or int().
Number = int | float | str

# The way from a value to one of its parts: field names, positions and keys.
Path = tuple[str | int, ...]

TIME = "{time}"
PER_TIME = "1/{time}"


@dataclass(frozen=True)
class Quantity:
    """Marks a Number, or a tuple or dict of them."""

    label: str
    unit: str = ""
    least: float | None = 0
    most: float | None = None
    positive: bool = False
    whole: bool = False
    # Names that the solver supplies. A field with any stays an expression when its model is evaluated.
    variables: tuple[str, ...] = ()
    help: str = ""

    def unit_in(self, time_unit: str) -> str:
        return self.unit.replace(TIME, time_unit)

    def refusal(self, number: float) -> str | None:
        """Why the number will not do, or None."""
        if self.positive and not number > 0:
            return "must be more than 0"
        if self.least is not None and number < self.least:
            return f"must be at least {self.least:,.10g}"
        if self.most is not None and number > self.most:
            return f"must be at most {self.most:,.10g}"
        if self.whole and abs(number - round(number)) > 1e-9:
            return "must be a whole number"
        return None


@dataclass(frozen=True)
class Reference:
    """Marks a name, or a tuple of them, that follows its target when that is renamed."""

    target: str


MODEL_NAME = Reference("model")
PARAMETER_NAME = Reference("parameter")
ITEM_ID = Reference("item")

Mark = Quantity | Reference


class Fault(NamedTuple):
    """Something wrong at a path inside a value. A warning does not stop the solver."""

    path: Path
    message: str
    warning: bool = False


class Value(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    def faults(self) -> Iterator[Fault]:
        """What is wrong between the fields. It is asked of the evaluated value, once each field is in range."""
        return iter(())

    def title(self) -> str | None:
        """How a message names this value, such as `block "Pump"`; None if its field's name does."""
        return None


V = TypeVar("V", bound=Value)
replace = msgspec.structs.replace


class Field(NamedTuple):
    """A field that has a mark, or (with no mark) one that holds further values."""

    name: str
    mark: Mark | None


def _holds_values(annotation: object) -> bool:
    if isinstance(annotation, type) and issubclass(annotation, Value):
        return True
    return any(map(_holds_values, typing.get_args(annotation)))


@cache
def fields_of(kind: type[Value]) -> tuple[Field, ...]:
    found = []
    for field in msgspec.structs.fields(kind):
        if typing.get_origin(field.type) is Annotated:
            found.append(Field(field.name, field.type.__metadata__[0]))
        elif _holds_values(field.type):
            found.append(Field(field.name, None))
    return tuple(found)


@cache
def quantities_of(kind: type[Value]) -> dict[str, Quantity]:
    return {name: mark for name, mark in fields_of(kind) if isinstance(mark, Quantity)}


def tag_of(kind: type[Value]) -> str:
    """The word that names a law, a node type or a model kind in the file."""
    return str(kind.__struct_config__.tag)


def rewrite(value: V, change: Callable[[Mark, str], str]) -> V:
    """The value with `change` applied to each text in a marked field. Untouched parts stay the same objects."""

    def visit(part: Any, mark: Mark | None) -> Any:
        if isinstance(part, str) and mark is not None:
            text = change(mark, part)
            return part if text == part else text
        if isinstance(part, Value):
            visited = ((name, visit(getattr(part, name), inner)) for name, inner in fields_of(type(part)))
            changes = {name: new for name, new in visited if new is not getattr(part, name)}
            return replace(part, **changes) if changes else part
        if isinstance(part, tuple):
            items = tuple(visit(item, mark) for item in part)
            return part if all(new is old for new, old in zip(items, part, strict=True)) else items
        if isinstance(part, dict):
            entries = {key: visit(item, mark) for key, item in part.items()}
            return part if entries == part else entries
        return part

    return typing.cast(V, visit(value, None))


def rename_references(value: V, reference: Reference, names: dict[str, str]) -> V:
    return rewrite(value, lambda mark, text: names.get(text, text) if mark == reference else text)


def get_at(value: Any, path: Path) -> Any:
    for step in path:
        value = getattr(value, str(step)) if isinstance(value, Value) else value[step]
    return value


def set_at(value: Any, path: Path, new: object) -> Any:
    """A copy of the value with the part at the path replaced."""
    if not path:
        return new
    step, rest = path[0], path[1:]
    part = set_at(get_at(value, (step,)), rest, new) if rest else new
    if isinstance(value, Value):
        return replace(value, **{str(step): part})
    if isinstance(step, int):
        return (*value[:step], part, *value[step + 1 :])
    return {**value, step: part}
