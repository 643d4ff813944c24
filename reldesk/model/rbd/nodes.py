"""The plain nodes and the links of a block diagram."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

import msgspec

from reldesk.model.base import Coordinate
from reldesk.model.errors import quoted
from reldesk.model.laws import Law, Probability, duration_fault
from reldesk.model.rbd.maintenance import PRIORITY, SPARE_POOL, ImperfectRepair, Preventive, ProofTest
from reldesk.model.values import ITEM_ID, MODEL_NAME, Fault, Number, Quantity, Value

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


class Block(NodeBase, frozen=True, kw_only=True, tag="block"):
    label: ClassVar[str] = "Block"

    life: Law
    repair: Law | None = None
    repair_cost: Annotated[Number, Quantity("Repair cost", help="Charged at each failure.")] = 0
    preventive: Preventive | None = None
    priority: Annotated[Number, PRIORITY] = 0
    spare: Annotated[str | None, SPARE_POOL] = None
    proof_test: ProofTest | None = None
    imperfect_repair: ImperfectRepair | None = None

    def faults(self) -> Iterator[Fault]:
        if self.repair is not None:
            yield from repair_faults(self.life, self.repair)
        if self.preventive is not None and isinstance(self.life, Probability):
            yield Fault(("preventive",), "a block with a fixed probability has no age. Remove it, or change the law.")
        if self.repair is None or isinstance(self.life, Probability):
            for field in ("proof_test", "imperfect_repair", *(() if self.preventive else ("spare",))):
                if getattr(self, field) is not None:
                    yield Fault((field,), "changes nothing about a block that is never repaired.", warning=True)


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
