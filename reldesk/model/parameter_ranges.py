"""A range worth exploring around a parameter's value, for its slider and for a new sweep."""

import contextlib
import math

from reldesk.model.expressions import ExpressionError, names_in
from reldesk.model.project import Project
from reldesk.model.rounding import to_digits
from reldesk.model.values import Mark, Quantity, rewrite


def values_around(project: Project, name: str, value: float, count: int, factor: float) -> list[float]:
    """About `count` ascending values, from `value` / `factor` to `value` * `factor`, that suit the fields it is in."""
    fields = _fields_using(project, name)
    if value == round(value) and any(field.whole for field in fields):
        first, last = min(1, round(value)), max(round(value) + 4, 2 * round(value))
        return [*range(first, last + 1, math.ceil((last - first) / count))]
    powers = [factor ** (2 * step / (count - 1) - 1) for step in range(count)]
    is_chance = any(field.most == 1 for field in fields) and 0 <= value <= 1
    if value == 0 or (is_chance and value == 1):
        return [round(step / (count - 1), 6) for step in range(count)]
    if is_chance and value > 0.5:
        values = {round(1 - min(1, to_digits((1 - value) * power)), 15) for power in powers}
    else:
        values = {min(1, to_digits(value * power)) if is_chance else to_digits(value * power) for power in powers}
    return sorted(number for number in values if math.isfinite(number))


def _fields_using(project: Project, name: str) -> list[Quantity]:
    fields = []

    def note(mark: Mark, text: str) -> str:
        with contextlib.suppress(ExpressionError):
            if isinstance(mark, Quantity) and name in names_in(text):
                fields.append(mark)
        return text

    rewrite(project, note)
    return fields
