"""A solution as tables of plain text, for the command line."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from reldesk.analysis.measures import Shape
from reldesk.analysis.solution import Answer, Solution
from reldesk.formats.answer_text import interval_of
from reldesk.formats.figures import figure

_DIGITS = 6
_MOST_ROWS = 25
_MOST_COLUMNS = 6


def results_text(solution: Solution, *, every_time: bool) -> str:
    """With `every_time` false, long curves are thinned to a screenful."""
    parts = [f"{solution.model}\n{'=' * len(solution.model)}", *_sections(solution, every_time)]
    return "\n\n".join(filter(None, parts))


def _sections(solution: Solution, every_time: bool) -> Iterator[str]:
    yield from (answer.value for answer in _of_shape(solution, Shape.OTHER) if isinstance(answer.value, str))
    yield _figures(solution)
    yield from _curves(solution, every_time)
    yield from _listings(solution)
    yield from _sweep(solution)


def _of_shape(solution: Solution, *shapes: Shape) -> list[Answer]:
    return [answer for shape in shapes for answer in solution.answers.values() if answer.measure.shape is shape]


def _figures(solution: Solution) -> str:
    unit, rows = solution.time_unit, []
    if solution.mission_time is not None:
        when = f"at {_cell(solution.mission_time)} {unit}"
        rows = [
            _figure_row(a, f"{a.measure.label} {when}", a.at_mission, unit) for a in _of_shape(solution, Shape.CURVE)
        ]
    rows += [_figure_row(a, a.measure.label, a.value, unit) for a in _of_shape(solution, Shape.SCALAR, Shape.ESTIMATE)]
    return _table(rows)


def _curves(solution: Solution, every_time: bool) -> Iterator[str]:
    if solution.times is None:
        return
    unit, curves = solution.time_unit, _of_shape(solution, Shape.CURVE)
    step = 1 if every_time else math.ceil(len(solution.times) / _MOST_ROWS)
    times = (f"Time ({unit})", solution.times[::step])
    yield from _columns(times, [column for a in curves for column in _curve_columns(a, unit, step)])
    yield _table([[f"{a.measure.label}:", a.about.accuracy_in_words()] for a in curves])
    for answer in _of_shape(solution, Shape.CURVES):
        yield f"{answer.measure.heading(unit)}: {answer.about.accuracy_in_words()}"
        yield from _columns(times, [(name, curve[::step]) for name, curve in answer.value.items()])


def _listings(solution: Solution) -> Iterator[str]:
    for answer in _of_shape(solution, Shape.VALUES, Shape.OTHER):
        note = answer.about.accuracy_in_words() + (", cut off" if answer.about.cut_off else "")
        if not isinstance(answer.value, str):
            yield f"{answer.measure.heading(solution.time_unit)}: {note}\n{_listing(_with_interval(answer)) or 'none'}"


def _sweep(solution: Solution) -> Iterator[str]:
    if (sweep := solution.sweep) is not None:
        unit = solution.time_unit
        swept = [(row[0].measure.heading(unit), list(map(_with_interval, row))) for row in sweep.answers.values()]
        yield from _columns((sweep.parameter, sweep.values), swept)


def _with_interval(answer: Answer) -> Any:
    """The value, with each simulated number in it as an estimate."""

    def joined(value: Any, low: Any, high: Any) -> Any:
        if isinstance(value, dict):
            return {key: joined(item, low[key], high[key]) for key, item in value.items()}
        if np.ndim(value):
            return list(map(joined, value, low, high))
        return {"mean": value, "low": np.min(low), "high": np.max(high)}

    interval = None if answer.measure.shape is Shape.ESTIMATE else answer.about.interval
    return answer.value if interval is None else joined(answer.value, *interval)


def _figure_row(answer: Answer, label: str, value: Any, time_unit: str) -> list[str]:
    interval = None if answer.measure.shape is Shape.ESTIMATE else interval_of(answer)
    bounds = "" if interval is None else f" ({_cell(interval[0])} to {_cell(interval[1])})"
    return [label, f"{_cell(value)}{bounds} {answer.measure.unit_in(time_unit)}", answer.about.accuracy_in_words()]


def _curve_columns(answer: Answer, time_unit: str, step: int) -> Iterator[tuple[str, Any]]:
    yield answer.measure.heading(time_unit), answer.value[::step]
    for name, bound in zip(("low", "high"), answer.about.interval or (), strict=False):
        yield f"{answer.measure.label}, {name}", bound[::step]


def _columns(first: tuple[str, Any], columns: Sequence[tuple[str, Any]]) -> Iterator[str]:
    for at in range(0, len(columns), _MOST_COLUMNS):
        headings, values = zip(first, *columns[at : at + _MOST_COLUMNS], strict=True)
        yield _table([headings, *([_cell(value) for value in row] for row in zip(*values, strict=True))])


def _listing(value: Any) -> str:
    if isinstance(value, dict):
        return _table([[str(key), _cell(item)] for key, item in value.items()])
    return _table([[f"{at}.", _cell(item)] for at, item in enumerate(value, 1)])


def _cell(value: Any) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        if value.keys() == {"mean", "low", "high"}:
            return f"{_cell(value['mean'])} ({_cell(value['low'])} to {_cell(value['high'])})"
        return ", ".join(f"{key}: {_cell(item)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(map(_cell, value))
    return figure(value, _DIGITS, grouped=False)


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
