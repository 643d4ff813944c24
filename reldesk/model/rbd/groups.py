"""Nodes that stand for a whole group of redundant units."""

from collections.abc import Iterator, Sequence
from typing import Annotated, ClassVar

from reldesk.model.expressions import ExpressionError, evaluate
from reldesk.model.laws import Exponential, Law, duration_fault
from reldesk.model.rbd.maintenance import PRIORITY, SPARE_POOL
from reldesk.model.rbd.nodes import NodeBase, repair_faults
from reldesk.model.values import Fault, Number, Quantity, Value

MOST_UNITS = 100_000


class Unit(Value, frozen=True, kw_only=True):
    life: Law
    repair: Law | None = None
    count: Annotated[Number, Quantity("Count", least=1, most=MOST_UNITS, whole=True)] = 1

    def faults(self) -> Iterator[Fault]:
        if self.repair is not None:
            yield from repair_faults(self.life, self.repair)


class StandbyUnit(Unit, frozen=True, kw_only=True):
    dormant_life: Law | None = None

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        yield from duration_fault("dormant_life", self.dormant_life)


def _size_faults(k: Number, units: Sequence[Unit]) -> Iterator[Fault]:
    total = sum(int(unit.count) for unit in units)
    if total > MOST_UNITS:
        yield Fault(("units",), f"a group has at most {MOST_UNITS:,} units, but this one has {total:,}.")
    if int(k) > total:
        yield Fault(("k",), f"k is {k}, but the group has only {total} units. Lower k, or add units.")


class KOutOfN(NodeBase, frozen=True, kw_only=True, tag="k_out_of_n"):
    label: ClassVar[str] = "k-out-of-n group"

    k: Annotated[Number, Quantity("Must work (k)", least=1, whole=True)]
    units: tuple[Unit, ...]
    priority: Annotated[Number, PRIORITY] = 0
    spare: Annotated[str | None, SPARE_POOL] = None

    def faults(self) -> Iterator[Fault]:
        return _size_faults(self.k, self.units)


class Standby(NodeBase, frozen=True, kw_only=True, tag="standby"):
    label: ClassVar[str] = "Standby group"

    k: Annotated[Number, Quantity("Running (k)", least=1, whole=True, help="The other units wait, in order.")] = 1
    units: tuple[StandbyUnit, ...]
    switch: Annotated[Number, Quantity("Switch works", most=1, help="The chance that a switch-over succeeds.")] = 1
    priority: Annotated[Number, PRIORITY] = 0
    spare: Annotated[str | None, SPARE_POOL] = None

    def faults(self) -> Iterator[Fault]:
        return _size_faults(self.k, self.units)


LOAD = Quantity(
    "Load",
    variables=("j",),
    help="Multiplies a unit's rate when the j units after it have failed, such as 1 + j/2.",
)


def load_faults(load: Number, count: int) -> Iterator[Fault]:
    """Checks an evaluated `load` for each j below `count`."""
    for failed in range(count):
        try:
            factor = evaluate(load, {"j": failed})
        except ExpressionError as error:
            yield Fault(("load",), f"at j = {failed}, {error}")
            return
        if factor < 0:
            yield Fault(("load",), f"must not be negative, but is {factor:.10g} at j = {failed}.")
            return


class Consecutive(NodeBase, frozen=True, kw_only=True, tag="consecutive"):
    label: ClassVar[str] = "Consecutive group"

    n: Annotated[Number, Quantity("Units (n)", least=1, most=MOST_UNITS, whole=True)]
    k: Annotated[Number, Quantity("Fails at (k)", least=1, whole=True, help="This many failed neighbours fail it.")]
    life: Law
    repair: Law | None = None
    circular: bool = False
    load: Annotated[Number | None, LOAD] = None
    priority: Annotated[Number, PRIORITY] = 0
    spare: Annotated[str | None, SPARE_POOL] = None

    def faults(self) -> Iterator[Fault]:
        if self.repair is not None:
            yield from repair_faults(self.life, self.repair)
        if int(self.k) > int(self.n):
            yield Fault(("k",), f"k is {self.k}, but n is only {self.n}. Lower k, or add units.")
        elif self.load is not None and not isinstance(self.life, Exponential):
            yield Fault(("load",), "needs an exponential life, whose rate it multiplies. Change the law, or remove it.")
        elif self.load is not None:
            # A row under repair goes on failing while it is down, so longer runs come about.
            yield from load_faults(self.load, int(self.k if self.repair is None else self.n))
