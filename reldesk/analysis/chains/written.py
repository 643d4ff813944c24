"""Numbers that remember their expressions, so that a generated chain still follows the project's parameters."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace as replace_field
from typing import Any, cast

from reldesk.analysis.chains.places import plain
from reldesk.analysis.rbd.flat_diagram import FlatDiagram, StandbyLine
from reldesk.model.base import ModelBase
from reldesk.model.expressions import MOST_CHARACTERS, is_name
from reldesk.model.laws import Exponential
from reldesk.model.rbd import Block, Diagram, Standby, Subdiagram
from reldesk.model.values import Number, Value, fields_of, replace

_PRODUCT = re.compile(r"[\w.*/^ ]+")


class Written(float):
    """Has only the arithmetic that generating a chain needs. Two are equal only if their expressions are."""

    text: str

    def __new__(cls, value: float, text: str) -> "Written":
        number = super().__new__(cls, value)
        number.text = text.strip()
        return number

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Written) and self.text == other.text

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.text)

    def __mul__(self, other: float) -> float:
        return _product(self, other) if isinstance(other, Written) else _product(other, self)

    __rmul__ = __mul__

    def __add__(self, other: float) -> float:
        return _sum(self, other)

    def __radd__(self, other: float) -> float:
        return _sum(other, self)

    def __rsub__(self, other: float) -> float:
        return Written(other - float(self), f"{_text(other)} - {_factor(self)}")

    def __rtruediv__(self, other: float) -> float:
        return Written(other / float(self), f"{_text(other)}/{self.text if is_name(self.text) else f'({self.text})'}")


def as_typed(number: float) -> Number:
    """For a field of the new model."""
    if isinstance(number, Written) and len(number.text) <= MOST_CHARACTERS:
        return number.text
    rounded = float(f"{float(number):.15g}")
    return int(rounded) if rounded.is_integer() and abs(rounded) < 1e15 else rounded


def _text(number: float) -> str:
    return str(as_typed(number))


def _factor(number: float) -> str:
    text = _text(number)
    return text if not isinstance(number, Written) or _PRODUCT.fullmatch(text) else f"({text})"


def _product(left: float, right: Written) -> float:
    if not isinstance(left, Written) and left in (0, 1):
        return right if left else 0
    after = _factor(right)
    return Written(float(left) * float(right), _factor(left) + (after[1:] if after.startswith("1/") else f"*{after}"))


def _sum(left: float, right: float) -> float:
    if left == 0 or right == 0:
        return right if left == 0 else left
    return 2 * left if left == right else Written(float(left) + float(right), f"{_text(left)} + {_text(right)}")


def remembering(typed: Any, evaluated: Any) -> Any:
    """The evaluated value, with a Written wherever the typed one has an expression."""
    if isinstance(typed, str) and isinstance(evaluated, float):
        return Written(evaluated, typed)
    if isinstance(typed, tuple):
        return tuple(map(remembering, typed, evaluated))
    if not isinstance(typed, Value):
        return evaluated
    names = (field.name for field in fields_of(type(typed)))
    return replace(evaluated, **{name: remembering(getattr(typed, name), getattr(evaluated, name)) for name in names})


def restored(flat: FlatDiagram, diagram: Diagram, models: Mapping[str, ModelBase]) -> FlatDiagram:
    """Puts back the expressions that flattening turns into numbers: those of common causes and of switches."""
    uses = list(_uses(diagram, models, ""))
    # An id with a slash can make two paths the same.
    if any("/" in part.id for _, inner in uses for part in (*inner.nodes, *inner.common_causes)):
        return flat
    lives: dict[str, Exponential] = {}
    switches: dict[str, float] = {}
    for prefix, inner in uses:
        nodes = {node.id: node for node in inner.nodes}
        switches |= {prefix + node.id: plain(node.switch) for node in inner.nodes if isinstance(node, Standby)}
        for cause in inner.common_causes:
            beta, rates = plain(cause.beta), [_rate(cast(Block, nodes[name])) for name in cause.members]
            shares = [beta * rates[0], *((1 - beta) * rate for rate in rates)]
            for name, rate in zip((cause.id, *cause.members), shares, strict=True):
                lives[prefix + name] = Exponential(rate=rate)
    units = (
        unit._replace(block=replace(unit.block, life=lives.get(unit.block.id, unit.block.life))) for unit in flat.units
    )
    assemblies = (
        part._replace(switch=switches[part.id]) if isinstance(part, StandbyLine) else part for part in flat.assemblies
    )
    return replace_field(flat, units=tuple(units), assemblies=tuple(assemblies))


def _rate(block: Block) -> float:
    life = cast(Exponential, block.life)
    return plain(life.rate or 0) if life.mean is None else 1 / plain(life.mean)


def _uses(diagram: Diagram, models: Mapping[str, ModelBase], prefix: str) -> Iterator[tuple[str, Diagram]]:
    yield prefix, diagram
    for node in diagram.nodes:
        if isinstance(node, Subdiagram) and isinstance(inner := models[node.model], Diagram):
            yield from _uses(inner, models, f"{prefix}{node.id}/")
