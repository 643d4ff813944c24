"""One answer as a few words, for the window and the reports."""

import math
from collections.abc import Mapping

from reldesk.analysis.measures import Shape
from reldesk.analysis.solution import Answer
from reldesk.formats.figures import figure
from reldesk.model.wording import after_a_number

OTHER_TAIL = {
    "reliability": "unreliability",
    "availability": "unavailability",
    "steady_availability": "steady_unavailability",
}
# A chance that is nearer to 1 than this is written as 1 less its other tail.
NEAREST_WRITTEN = 1e-10


def headline_value(answer: Answer) -> float | None:
    """The answer as one number: a curve's is that at the mission time, and an estimate's its mean."""
    shape = answer.measure.shape
    if shape is Shape.ESTIMATE:
        return float(answer.value["mean"])
    value: float | None = answer.at_mission if shape is Shape.CURVE else answer.value if shape is Shape.SCALAR else None
    return value


def interval_of(answer: Answer) -> tuple[float, float] | None:
    """The 95% interval of `headline_value`, if it is simulated."""
    # In a sweep, an estimate that does not apply is a bare NaN.
    if answer.measure.shape is Shape.ESTIMATE and isinstance(answer.value, dict):
        return answer.value["low"], answer.value["high"]
    return answer.about.interval if answer.measure.shape is Shape.SCALAR else answer.mission_interval


def written_tail(answer: Answer, among: Mapping[str, Answer] | None) -> Answer:
    """The answer itself, or its other tail if it is a chance too near 1 to write out."""
    other = (among or {}).get(OTHER_TAIL.get(answer.measure.name, ""))
    return other if other is not None and 0 < (headline_value(other) or 0) < NEAREST_WRITTEN else answer


def answer_text(answer: Answer, time_unit: str, digits: int = 4, among: Mapping[str, Answer] | None = None) -> str:
    """The number with its unit, and any interval. A chance too near 1 to write out is 1 less its other tail."""
    if (tail := written_tail(answer, among)) is not answer:
        text, bounds = f"1 − {figure(headline_value(tail), digits)}", interval_of(tail)
        return f"{text} (1 − {figure(bounds[1], digits)} to 1 − {figure(bounds[0], digits)})" if bounds else text
    unit = after_a_number(answer.measure.unit_in(time_unit).removeprefix("cost"))
    value = headline_value(answer)
    is_undefined = value is None or (isinstance(value, float) and math.isnan(value))
    text = figure(value) if is_undefined else f"{figure(value, digits)} {unit}".rstrip()
    interval = interval_of(answer)
    return text if interval is None else f"{text} ({figure(interval[0], digits)} to {figure(interval[1], digits)})"
