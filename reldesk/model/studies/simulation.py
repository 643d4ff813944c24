"""A study that plays out many histories of a block diagram."""

from collections.abc import Iterator, Mapping
from typing import Annotated, ClassVar

from reldesk.model.base import ModelBase
from reldesk.model.errors import quoted, suggestion
from reldesk.model.rbd import Diagram
from reldesk.model.values import MODEL_NAME, TIME, Fault, Number, Quantity

MOST_HISTORIES = 10**12
# Every whole number up to here is exact as a float.
MOST_SEED = 2**53


class Simulation(ModelBase, frozen=True, kw_only=True, tag="simulation"):
    label: ClassVar[str] = "Simulation"

    model: Annotated[str, MODEL_NAME]
    horizon: Annotated[Number, Quantity("Horizon", TIME, positive=True, help="The length of each history, from new.")]
    histories: Annotated[
        Number,
        Quantity("Histories", least=1, most=MOST_HISTORIES, whole=True, help="With a target precision, the most."),
    ] = 10_000
    seed: Annotated[
        Number, Quantity("Seed", most=MOST_SEED, whole=True, help="The same seed gives the same result.")
    ] = 1
    precision: Annotated[
        Number | None,
        Quantity(
            "Target precision",
            positive=True,
            most=1,
            help="Stop once the unavailability is known to within this share of itself: 0.01 is ±1%.",
        ),
    ] = None

    def uses(self) -> set[str]:
        return {self.model}

    def faults(self) -> Iterator[Fault]:
        latest = {"times": max(map(float, self.times or ()), default=0), "mission_time": float(self.mission_time or 0)}
        for field, time in latest.items():
            if time > float(self.horizon):
                message = (
                    f"{time:.10g} is past the horizon, {float(self.horizon):.10g}, so the curves have no value there."
                )
                yield Fault((field,), message, warning=True)

    def faults_among(self, models: Mapping[str, ModelBase]) -> Iterator[Fault]:
        diagrams = [name for name, model in models.items() if isinstance(model, Diagram)]
        if self.model in diagrams:
            return
        if not self.model:
            yield Fault(("model",), "no diagram is chosen. Choose the block diagram to simulate.")
        elif self.model in models:
            cure = "Choose one; a state diagram can be its subdiagram."
            yield Fault(("model",), f"{quoted(self.model)} is not a block diagram. {cure}")
        else:
            cure = suggestion(self.model, diagrams) or " Choose one of the project's block diagrams."
            yield Fault(("model",), f"there is no model {quoted(self.model)}.{cure}")
