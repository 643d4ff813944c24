"""What solving a model gives. These values cross from the worker to the window, so they import no engine."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from reldesk.analysis.measures import Measure, Shape


@dataclass(frozen=True)
class About:
    """How a value was obtained."""

    method: str
    accuracy: Literal["exact", "numerical", "simulated"] = "exact"
    # The relative error of a numerical value.
    tolerance: float | None = None
    # The 95% interval of a simulated value: a low and a high, each in the shape of the value.
    interval: tuple[Any, Any] | None = None
    cut_off: bool = False

    def accuracy_in_words(self) -> str:
        if self.accuracy == "simulated":
            return "simulated, with a 95% interval"
        if self.tolerance is None:
            return self.accuracy
        return f"{self.accuracy}, to {self.tolerance:.0e}".replace("e-0", "e-")

    def as_mapping(self) -> dict[str, Any]:
        mapping: dict[str, Any] = {"method": self.method, "accuracy": self.accuracy, "cut_off": self.cut_off}
        if self.tolerance is not None:
            mapping["tolerance"] = self.tolerance
        if self.interval is not None:
            mapping["interval"] = _interval_mapping(self.interval)
        return mapping


def _interval_mapping(interval: tuple[Any, Any]) -> dict[str, Any]:
    return {"level": 0.95, "low": interval[0], "high": interval[1]}


@dataclass(frozen=True)
class Answer:
    """One measure's value. An undefined number is NaN."""

    measure: Measure
    value: Any
    about: About
    # A curve's value at the mission time, if there is one.
    at_mission: Any = None
    # The 95% interval of that value, if the curve is simulated.
    mission_interval: tuple[float, float] | None = None


@dataclass
class SweepResult:
    parameter: str
    # The values solved so far, and for each measure its answer at each of them.
    values: list[float] = field(default_factory=list)
    answers: dict[str, list[Answer]] = field(default_factory=dict)


@dataclass
class Solution:
    model: str
    time_unit: str
    times: NDArray[np.float64] | None = None
    mission_time: float | None = None
    answers: dict[str, Answer] = field(default_factory=dict)
    # Why a measure has no answer: it means nothing for this model, or it could not be had.
    not_applicable: dict[str, str] = field(default_factory=dict)
    failed: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    sweep: SweepResult | None = None

    def reason_for_missing(self, name: str) -> str | None:
        return self.failed.get(name) or self.not_applicable.get(name)

    def as_mapping(self) -> dict[str, Any]:
        """The form that the Python API returns and the command line prints."""
        mapping = {name: answer.value for name, answer in self.answers.items()}
        curves = {name: a for name, a in self.answers.items() if a.measure.shape in (Shape.CURVE, Shape.CURVES)}
        if curves:
            mapping["times"] = self.times
        if curves and self.mission_time is not None:
            mapping["mission"] = {"time": self.mission_time} | {name: a.at_mission for name, a in curves.items()}
        mapping["about"] = {name: answer.about.as_mapping() for name, answer in self.answers.items()}
        for name, answer in curves.items():
            if answer.mission_interval is not None:
                mapping["about"][name]["mission_interval"] = _interval_mapping(answer.mission_interval)
        if self.sweep is not None:
            swept = self.sweep.answers.items()
            mapping["sweep"] = {"values": self.sweep.values} | {name: [a.value for a in row] for name, row in swept}
            mapping["about"]["sweep"] = {name: [a.about.as_mapping() for a in row] for name, row in swept}
        return mapping
