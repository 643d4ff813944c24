"""Redundancy allocation: how many units of which parts to put in each subsystem."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

from reldesk.model.base import ModelBase, id_faults
from reldesk.model.errors import quoted, suggestion
from reldesk.model.laws import Law
from reldesk.model.values import TIME, Fault, Number, Quantity, Value

MOST_UNITS = 1000
_MOST_AMOUNT = 1e100


class Option(Value, frozen=True, kw_only=True):
    """A part that a subsystem may be built from."""

    id: str
    life: Law
    # Never changed in place.
    uses: Annotated[dict[str, Number], Quantity("Uses", most=_MOST_AMOUNT, help="What one unit takes.")] = {}  # noqa: RUF012

    def title(self) -> str:
        return f"option {quoted(self.id)}"


class Subsystem(Value, frozen=True, kw_only=True):
    id: str
    k: Annotated[Number, Quantity("Must work (k)", least=1, most=MOST_UNITS, whole=True)] = 1
    max_units: Annotated[Number, Quantity("Max units", least=1, most=MOST_UNITS, whole=True)]
    options: tuple[Option, ...] = ()

    def title(self) -> str:
        return f"subsystem {quoted(self.id)}"

    def faults(self) -> Iterator[Fault]:
        if not self.options:
            yield Fault(("options",), "there is no part to choose from. Add one, or remove the subsystem.")
        if int(self.k) > int(self.max_units):
            yield Fault(("k",), f"k is {self.k}, but max_units is only {self.max_units}. Lower k, or allow more units.")


class Allocation(ModelBase, frozen=True, kw_only=True, tag="allocation"):
    label: ClassVar[str] = "Redundancy allocation"

    time: Annotated[Number, Quantity("Time", TIME, help="The reliability at this time is maximised.")]
    mixing: bool = False
    # Never changed in place.
    limits: Annotated[dict[str, Number], Quantity("Limit", help="The most that the whole design may use.")] = {}  # noqa: RUF012
    # The resource that the budget curve varies and the target spares; None takes `budget_resource`'s choice.
    budget: str | None = None
    target: Annotated[
        Number | None, Quantity("Target", positive=True, most=1, help="The reliability to reach at the least cost.")
    ] = None
    subsystems: tuple[Subsystem, ...] = ()

    def resources(self) -> list[str]:
        """Those that parts use, then any that only have a limit."""
        used = (name for subsystem in self.subsystems for option in subsystem.options for name in option.uses)
        return list(dict.fromkeys((*used, *self.limits)))

    def budget_resource(self) -> str | None:
        if self.budget is not None:
            return self.budget
        resources = self.resources()
        return next((name for name in resources if name.casefold() == "cost"), next(iter(resources), None))

    def identity_faults(self) -> Iterator[Fault]:
        yield from id_faults("subsystems", [subsystem.id for subsystem in self.subsystems])
        for at, subsystem in enumerate(self.subsystems):
            for fault in id_faults("options", [option.id for option in subsystem.options]):
                yield fault._replace(path=("subsystems", at, *fault.path))

    def faults(self) -> Iterator[Fault]:
        if not self.subsystems:
            yield Fault(("subsystems",), "there is no subsystem. Add one, with the parts that it may be built from.")
            return
        used = {name for subsystem in self.subsystems for option in subsystem.options for name in option.uses}
        if self.budget is not None and self.budget not in self.resources():
            yield Fault(("budget",), f"no part uses {quoted(self.budget)}.{suggestion(self.budget, used)}")
        for name in self.limits:
            if name in used:
                yield from self._missing_amounts(name)
            elif cure := suggestion(name, used - self.limits.keys()):
                yield Fault(("limits", name), f"no part uses {quoted(name)}.{cure}")
            else:
                yield Fault(("limits", name), f"no part uses {quoted(name)}, so it limits nothing.", warning=True)

    def _missing_amounts(self, resource: str) -> Iterator[Fault]:
        """A misspelt resource would otherwise make a part free without a word."""
        for at, subsystem in enumerate(self.subsystems):
            for place, option in enumerate(subsystem.options):
                if resource not in option.uses:
                    message = f"has no amount of {quoted(resource)}, so it is taken as 0."
                    yield Fault(("subsystems", at, "options", place, "uses"), message, warning=True)
