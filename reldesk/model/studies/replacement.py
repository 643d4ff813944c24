"""When to replace an item: at an age, or periodically with minimal repair in between."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from reldesk.model.base import ModelBase
from reldesk.model.laws import Law, duration_fault
from reldesk.model.values import Fault, Number, Quantity, Value


class ReplacementCosts(Value, frozen=True, kw_only=True):
    failure: Annotated[Number, Quantity("Failure", help="The whole cost of a failure: replacement or minimal repair.")]
    preventive: Annotated[Number, Quantity("Preventive", help="The cost of a planned replacement.")]


class Replacement(ModelBase, frozen=True, kw_only=True, tag="replacement"):
    label: ClassVar[str] = "Replacement policy"

    policy: Literal["age", "minimal_repair"] = "age"
    life: Law
    costs: ReplacementCosts

    def faults(self) -> Iterator[Fault]:
        return duration_fault("life", self.life)
