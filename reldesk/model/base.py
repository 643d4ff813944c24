"""What every kind of model has."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, ClassVar

from reldesk.model.errors import quoted
from reldesk.model.values import PARAMETER_NAME, TIME, Fault, Number, Quantity, Value

MOST_TIMES = 100_000
MOST_SWEEP_VALUES = 10_000
# The file's reader refuses a place beyond this, where drawing would lose its precision.
MOST_COORDINATE = 1e8

Coordinate = int | float


class Point(Value, frozen=True):
    x: Coordinate
    y: Coordinate


class Annotation(Value, frozen=True, kw_only=True):
    """A text note on a canvas."""

    text: str
    x: Coordinate
    y: Coordinate


class Sweep(Value, frozen=True, kw_only=True):
    parameter: Annotated[str, PARAMETER_NAME]
    values: Annotated[tuple[Number, ...], Quantity("Values", least=None)]

    def faults(self) -> Iterator[Fault]:
        if not 1 <= len(self.values) <= MOST_SWEEP_VALUES:
            yield Fault(("values",), f"needs from 1 to {MOST_SWEEP_VALUES:,} values, but has {len(self.values):,}.")


class ModelBase(Value, frozen=True, kw_only=True, tag_field="kind"):
    label: ClassVar[str]

    name: str
    notes: str = ""
    times: Annotated[tuple[Number, ...] | None, Quantity("Times", TIME)] = None
    mission_time: Annotated[
        Number | None, Quantity("Mission time", TIME, help="The time that the headline figures are for.")
    ] = None
    sweep: Sweep | None = None

    def identity_faults(self) -> Iterator[Fault]:
        """Twin ids and ids that name nothing. No edit makes these, and a file that has one is not opened."""
        return iter(())

    def uses(self) -> set[str]:
        """The names of the models that this one is built from."""
        return set()

    def faults_among(self, models: Mapping[str, "ModelBase"]) -> Iterator[Fault]:
        """What is wrong with its use of the project's other models, which are given unevaluated."""
        return iter(())


def id_faults(field: str, ids: list[str]) -> Iterator[Fault]:
    """Empty and repeated ids in the list at `field`."""
    if len(set(ids)) == len(ids) and all(map(str.strip, ids)):
        return
    counts = Counter(ids)
    for at, name in enumerate(ids):
        if not name.strip():
            yield Fault((field, at, "id"), "must not be empty.")
        elif counts.pop(name, 0) > 1:
            yield Fault((field, at, "id"), f"{quoted(name)} is used more than once. Give each its own id.")


def unique_name(wanted: str, taken: Iterable[str]) -> str:
    """The wanted name, or the next free one like it: "Pump 2" after "Pump", "P10" after "P9"."""
    used = taken if isinstance(taken, (set, frozenset, dict)) else set(taken)
    if wanted not in used:
        return wanted
    stem = wanted.rstrip("0123456789")
    digits = wanted[len(stem) :]
    if not 0 < len(digits) < 10:
        stem, digits = f"{wanted} ", "1"
    number = int(digits) + 1
    while (name := f"{stem}{number:0{len(digits)}}") in used:
        number += 1
    return name
