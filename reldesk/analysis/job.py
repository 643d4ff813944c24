"""One solving of one model, and the form in which a model kind offers its measures."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, Generic, NamedTuple, TypeVar, cast

import numpy as np

from reldesk.analysis.context import Context
from reldesk.analysis.measures import Measure
from reldesk.analysis.solution import About
from reldesk.engine.arrays import Floats
from reldesk.engine.errors import EngineError
from reldesk.model.base import ModelBase
from reldesk.model.errors import RelDeskError
from reldesk.model.kinds import Model
from reldesk.model.problems import Checked

M = TypeVar("M", bound=ModelBase)
T = TypeVar("T")


class NotApplicableError(Exception):
    """The measure means nothing for this model. It is left out by default, and refused when asked for."""


class NotSolvableError(Exception):
    """The measure has a meaning, but no method here honours the model. By default it is left out with a warning.

    An EngineError is treated in the same way. A RelDeskError refuses the whole model.
    """


# The ways in which one measure can go unanswered, though the model is sound.
NO_ANSWER = (NotApplicableError, NotSolvableError, EngineError)


class Found(NamedTuple):
    value: Any
    about: About


class Job(Generic[M]):
    """The model and those that it uses are evaluated and free of errors: every Number is a plain number."""

    def __init__(
        self, checked: Checked, name: str, time_unit: str, context: Context, choose_times: Callable[["Job[M]"], Floats]
    ) -> None:
        self.model = cast(M, checked.models[name])
        self.models: Mapping[str, Model] = checked.models
        self.time_unit = time_unit
        self.context = context
        self.warnings: list[str] = []
        self._choose_times = choose_times
        self._shared: dict[object, tuple[Any, Exception | None]] = {}

    @cached_property
    def curve_times(self) -> Floats:
        """The times of the result's curves, in the order in which they were asked for."""
        return self._choose_times(self)

    @cached_property
    def times(self) -> Floats:
        """Where to evaluate curves: ascending, distinct, and with the mission time among them."""
        mission = self.model.mission_time
        return np.unique(self.curve_times if mission is None else np.append(self.curve_times, float(mission)))

    def once(self, build: Callable[["Job[M]"], T]) -> T:
        if build not in self._shared:
            try:
                self._shared[build] = (build(self), None)
            except (RelDeskError, *NO_ANSWER) as refusal:
                self._shared[build] = (None, refusal)
        value, error = self._shared[build]
        if error is not None:
            raise error
        return cast(T, value)


def shared(build: Callable[[Job[M]], T]) -> Callable[[Job[M]], T]:
    """Marks work that several measures need. It is done, or refused, once a job."""

    @wraps(build)
    def once(job: Job[M]) -> T:
        return job.once(build)

    return once


@dataclass(frozen=True)
class Provider(Generic[M]):
    measure: Measure
    compute: Callable[[Job[M]], Found]
    # Whether it is cheap and telling enough to give when no measures are named. That may depend on the model.
    usual: bool | Callable[[Job[M]], bool] = True

    def is_usual(self, job: Job[M]) -> bool:
        try:
            return self.usual(job) if callable(self.usual) else self.usual
        except NO_ANSWER:
            # Computing the measure meets the same refusal, and reports it.
            return True


@dataclass(frozen=True)
class Analysis(Generic[M]):
    """What a model kind's module offers as ANALYSIS."""

    # Cheap ones first.
    providers: Sequence[Provider[M]]
    # About 200 times that show the whole curve; None for a kind that has no curves over time.
    automatic_times: Callable[[Job[M]], Floats] | None = None
