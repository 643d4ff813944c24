"""The economic design of a consecutive k-out-of-n:F system: how many failed neighbours it should bear."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

from reldesk.model.base import ModelBase
from reldesk.model.expressions import evaluate
from reldesk.model.rbd.groups import LOAD, load_faults
from reldesk.model.values import PER_TIME, Fault, Number, Quantity, Value

MOST_UNITS = 1000
MOST_EXACT_UNITS = 22
MOST_UNITS_FOR_PATHS = 5


class DesignCosts(Value, frozen=True, kw_only=True):
    replacement: Annotated[Number, Quantity("System failure", help="The fixed cost of restoring the system.")]
    unit: Annotated[Number, Quantity("Failed unit", help="The part of a unit's price that is the same for any k.")]
    capacity: Annotated[Number, Quantity("Capacity, per k", help="What each step of k adds to a unit's price.")]


class ConsecutiveDesign(ModelBase, frozen=True, kw_only=True, tag="consecutive_design"):
    label: ClassVar[str] = "Consecutive-k design"

    n: Annotated[Number, Quantity("Units (n)", least=1, most=MOST_UNITS, whole=True, help="They stand in a line.")]
    rate: Annotated[Number, Quantity("Failure rate", PER_TIME, positive=True, help="Of one unit, before its load.")]
    load: Annotated[Number, LOAD] = 1
    costs: DesignCosts
    histories: Annotated[
        Number,
        Quantity("Histories", least=100, most=1e9, whole=True, help=f"Simulated when n is above {MOST_EXACT_UNITS}."),
    ] = 100_000
    seed: Annotated[Number, Quantity("Seed", most=2**53, whole=True, help="The same seed gives the same answer.")] = 1

    def faults(self) -> Iterator[Fault]:
        if faults := list(load_faults(self.load, int(self.n))):
            yield from faults
        elif idle := [failed for failed in range(int(self.n)) if evaluate(self.load, {"j": failed}) == 0]:
            yield Fault(("load",), f"must be more than 0, or the system might never fail, but is 0 at j = {idle[0]}.")
