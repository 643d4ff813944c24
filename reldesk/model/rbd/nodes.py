"""The plain nodes and the links of a block diagram."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

import msgspec

from reldesk.model.base import Coordinate
from reldesk.model.errors import quoted
from reldesk.model.laws import Law, Probability, duration_fault
from reldesk.model.values import ITEM_ID, MODEL_NAME, TIME, Fault, Number, Quantity, Value

START = "start"
END = "end"


class NodeBase(Value, frozen=True, kw_only=True, tag_field="type"):
    label: ClassVar[str]

    id: Annotated[str, ITEM_ID]
    # The centre of the node on the canvas.
    x: Coordinate | None = None
    y: Coordinate | None = None

    def title(self) -> str:
        return f"{self.label.lower()} {quoted(self.id)}"


def repair_faults(life: Law, repair: Law | None) -> Iterator[Fault]:
    yield from duration_fault("repair", repair)
    if isinstance(life, Probability):
        yield Fault(("repair",), "has no effect, as a fixed probability is the same at all times.", warning=True)


class Preventive(Value, frozen=True, kw_only=True):
    age: Annotated[Number, Quantity("Age", TIME, positive=True, help="The block is renewed at this age.")]
    cost: Annotated[Number, Quantity("Cost", help="The cost of each preventive replacement.")] = 0
    # None takes no time.
    duration: Law | None = None

    def faults(self) -> Iterator[Fault]:
        return duration_fault("duration", self.duration)


class Block(NodeBase, frozen=True, kw_only=True, tag="block"):
    label: ClassVar[str] = "Block"

    life: Law
    repair: Law | None = None
    repair_cost: Annotated[Number, Quantity("Repair cost", help="Charged at each failure.")] = 0
    preventive: Preventive | None = None

    def faults(self) -> Iterator[Fault]:
        if self.repair is not None:
            yield from repair_faults(self.life, self.repair)
        if self.preventive is not None and isinstance(self.life, Probability):
            yield Fault(("preventive",), "a block with a fixed probability has no age. Remove it, or change the law.")


class Junction(NodeBase, frozen=True, kw_only=True, tag="junction"):
    label: ClassVar[str] = "Junction"

    k: Annotated[Number, Quantity("Inputs needed", least=1, whole=True, help="Above 1 the junction is a vote.")] = 1


class Mirror(NodeBase, frozen=True, kw_only=True, tag="mirror"):
    label: ClassVar[str] = "Mirror"

    of: Annotated[str, ITEM_ID]


class Subdiagram(NodeBase, frozen=True, kw_only=True, tag="subdiagram"):
    label: ClassVar[str] = "Subdiagram"

    model: Annotated[str, MODEL_NAME]


class Link(Value, frozen=True):
    source: Annotated[str, ITEM_ID] = msgspec.field(name="from")
    target: Annotated[str, ITEM_ID] = msgspec.field(name="to")
    two_way: bool = False

    def title(self) -> str:
        return f"link {quoted(self.source)} {'↔' if self.two_way else '→'} {quoted(self.target)}"
