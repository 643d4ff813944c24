"""How a block is looked after: preventive replacement, proof tests, imperfect repair, priorities and spares."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from reldesk.model.errors import quoted
from reldesk.model.laws import Law, duration_fault
from reldesk.model.values import TIME, Fault, Number, Quantity, Reference, Value

MOST_PRIORITY = 1000
MOST_STOCK = 10_000

SPARE_POOL = Reference("spare_pool")
PRIORITY = Quantity(
    "Priority",
    least=-MOST_PRIORITY,
    most=MOST_PRIORITY,
    whole=True,
    help="A higher priority gets the next free crew or spare first. Work in hand is never interrupted.",
)


class Preventive(Value, frozen=True, kw_only=True):
    label: ClassVar[str] = "Preventive replacement"

    age: Annotated[Number | None, Quantity("At age", TIME, positive=True, help="The block is renewed at this age.")] = (
        None
    )
    period: Annotated[
        Number | None,
        Quantity("Every", TIME, positive=True, help="The block is renewed by the calendar, whatever its age."),
    ] = None
    cost: Annotated[Number, Quantity("Cost", help="The cost of each preventive replacement.")] = 0
    # None takes no time.
    duration: Law | None = None

    def faults(self) -> Iterator[Fault]:
        if self.age is None and self.period is None:
            yield Fault(("age",), "a preventive replacement needs an age, or a period by the calendar. Give one.")
        yield from duration_fault("duration", self.duration)


class ProofTest(Value, frozen=True, kw_only=True):
    """The block's failures are hidden: its repair is called for only at the next test."""

    label: ClassVar[str] = "Hidden failures"

    period: Annotated[
        Number, Quantity("Test every", TIME, positive=True, help="A failure stays hidden until the next test.")
    ]
    first: Annotated[
        Number | None, Quantity("First test", TIME, help="Staggers the tests. Leave empty for one whole period.")
    ] = None
    cost: Annotated[Number, Quantity("Test cost", help="The cost of each test.")] = 0


class ImperfectRepair(Value, frozen=True, kw_only=True):
    """Kijima's virtual age. Rule 1 keeps a share of the age gained since the last repair, and rule 2 of all of it."""

    label: ClassVar[str] = "Imperfect repair"

    age_kept: Annotated[
        Number,
        Quantity("Age kept", most=1, help="The share of age that a repair leaves: 0 is as new, 1 is as bad as old."),
    ]
    rule: Literal["kijima_1", "kijima_2"] = "kijima_1"


class SparePool(Value, frozen=True, kw_only=True):
    """A store of spares. Each demand orders one more, which comes after the lead time."""

    label: ClassVar[str] = "Pool of spares"

    id: Annotated[str, SPARE_POOL]
    stock: Annotated[Number, Quantity("Stock", most=MOST_STOCK, whole=True, help="The spares in store at the start.")]
    # None is never restocked.
    lead_time: Law | None = None
    cost: Annotated[Number, Quantity("Cost each", help="Charged for each spare that is taken.")] = 0

    def title(self) -> str:
        return f"pool of spares {quoted(self.id)}"

    def faults(self) -> Iterator[Fault]:
        return duration_fault("lead_time", self.lead_time)
