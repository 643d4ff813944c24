"""How a headline figure has changed from a baseline's."""

import math
from typing import NamedTuple

from reldesk.analysis import measures
from reldesk.analysis.measures import Measure, Shape
from reldesk.analysis.solution import Solution
from reldesk.formats.answer_text import OTHER_TAIL, headline_value
from reldesk.formats.figures import figure

_CHANCES = (measures.RELIABILITY, measures.STEADY_AVAILABILITY)
_ROUNDING = 1e-13


class Change(NamedTuple):
    text: str
    # None if it is neither better nor worse, or chance may be the cause.
    is_better: bool | None


def with_other_tails(wanted: tuple[Measure, ...]) -> tuple[str, ...]:
    return (*(one.name for one in wanted), *(OTHER_TAIL[one.name] for one in wanted if one in _CHANCES))


def _number(solution: Solution, name: str | None) -> float:
    answer = solution.answers.get(name) if name else None
    return math.nan if answer is None or (value := headline_value(answer)) is None else float(value)


def change_in(measure: Measure, before: Solution, now: Solution) -> Change | None:
    """A chance changes by a difference, taken in its smaller tail. A time changes by a percentage, or a factor."""
    old, new = _number(before, measure.name), _number(now, measure.name)
    is_other_mission = measure.shape is Shape.CURVE and before.mission_time != now.mission_time
    if math.isnan(old) or math.isnan(new) or is_other_mission:
        return None
    other = OTHER_TAIL[measure.name] if measure in _CHANCES else None
    if _number(before, other) < 0.5 and _number(now, other) < 0.5:
        old, new = -_number(before, other), -_number(now, other)
    abouts = [solution.answers[measure.name].about for solution in (before, now)]
    is_simulated = any(about.accuracy == "simulated" for about in abouts)
    if math.isclose(old, new, rel_tol=_ROUNDING + sum(about.tolerance or 0 for about in abouts)):
        return Change("same", None)
    sign = "+" if new > old else "−"
    if other is not None:
        text = sign + figure(abs(new - old), 3, grouped=False)
    elif old == 0 or math.isinf(old) or math.isinf(new):
        text = f"was {figure(old)}"
    elif 0.1 < new / old < 10:
        text = f"{sign}{figure(100 * abs(new / old - 1), 3)}%"
    else:
        text = f"×{figure(new / old, 3)}"
    if is_simulated:
        return Change(f"≈ {text}", None)
    return Change(text, (new > old) != (measure is measures.MEAN_DOWN_TIME))
