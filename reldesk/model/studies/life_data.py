"""Life data: the ages at which units failed, or were last seen working."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

from reldesk.model.base import ModelBase
from reldesk.model.values import TIME, Fault, Number, Quantity, Value

LEAST_FAILURES = 2


class Observation(Value, frozen=True, kw_only=True, gc=False):
    time: Annotated[Number, Quantity("Time", TIME, help="The age at failure, or when last seen working.")]
    # False for a suspension: the unit still worked at that age.
    failed: bool = True
    count: Annotated[Number, Quantity("Count", least=1, most=1e12, whole=True, help="How many such units.")] = 1


class LifeData(ModelBase, frozen=True, kw_only=True, tag="life_data"):
    label: ClassVar[str] = "Life data"

    observations: tuple[Observation, ...] = ()

    def faults(self) -> Iterator[Fault]:
        for at, observation in enumerate(self.observations):
            if observation.failed and observation.time == 0:
                cure = "Give its age, or leave out a unit that was dead on arrival."
                yield Fault(("observations", at, "time"), f"a failure's time must be more than 0. {cure}")
        failures = sum(int(observation.count) for observation in self.observations if observation.failed)
        if failures < LEAST_FAILURES:
            need = f"a fit needs at least {LEAST_FAILURES}, and the data has {failures or 'none'}"
            yield Fault(("observations",), f"too few failures: {need}. Add the times of more failures.")
