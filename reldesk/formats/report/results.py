"""A solution's figures and curves, as tables for reading."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reldesk.analysis import measures as m
from reldesk.analysis.measures import Shape
from reldesk.analysis.solution import Answer, Solution
from reldesk.analysis.studies import measures as study
from reldesk.analysis.studies.recommendations import percent
from reldesk.formats.answer_text import NEAREST_WRITTEN, answer_text, headline_value, interval_of
from reldesk.formats.figures import figure
from reldesk.formats.report.blocks import DIGITS, Numeral, Table, with_interval
from reldesk.formats.report.findings import Findings
from reldesk.formats.report.kinds import kind_of

MOST_TIMES = 12

_SHARES = (study.MPI, study.SAVING_OVER_NO_INSPECTION, study.SAVING_OVER_RUN_TO_FAILURE)
_WITHOUT_REPAIR = (m.RELIABILITY, m.UNRELIABILITY, m.MTTF, m.B10_LIFE)
_NOT_TABULATED = (m.DENSITY, m.HAZARD)


class Single(NamedTuple):
    """An answer as one number."""

    answer: Answer
    label: str
    value: float
    # It and the other answers, at the same time.
    solution: Solution

    @property
    def interval(self) -> tuple[float, float] | None:
        return interval_of(self.answer)


def _at_one_time(solution: Solution) -> Solution:
    """With no mission time, a model's only time serves. So does any, if its chances never change."""
    times, fails = solution.times, solution.answers.get(m.UNRELIABILITY.name)
    if solution.mission_time is not None or times is None:
        return solution
    if len(times) > 1 and (fails is None or np.ptp(fails.value) or m.AVAILABILITY.name in solution.answers):
        return solution
    curves = {name: a for name, a in solution.answers.items() if a.measure.shape is Shape.CURVE}
    pinned = {
        name: replace(answer, at_mission=float(answer.value[-1]), mission_interval=_interval_at(answer, -1))
        for name, answer in curves.items()
    }
    return replace(solution, mission_time=float(times[-1]), answers=solution.answers | pinned)


def singles(found: Findings) -> dict[str, Single]:
    """A curve counts by its value at the mission time."""
    solution, have = _at_one_time(found.solution), {}
    for name, answer in solution.answers.items():
        if (value := headline_value(answer)) is None:
            continue
        label = answer.measure.label
        if answer.measure.shape is Shape.CURVE:
            label += f" at {figure(solution.mission_time, 6)} {solution.time_unit}"
        label += ", without repair" * (found.is_repaired and answer.measure in _WITHOUT_REPAIR)
        have[name] = Single(answer, label, value, solution)
    return have


def _interval_at(answer: Answer, at: int) -> tuple[float, float] | None:
    bounds = answer.about.interval
    return bounds and (float(bounds[0][at]), float(bounds[1][at]))


def single_text(single: Single, digits: int) -> str:
    answer, solution = single.answer, single.solution
    if answer.measure in _SHARES and not math.isnan(single.value):
        return percent(single.value)
    if answer.measure == study.BEST_PERIOD and math.isinf(single.value):
        return "never"
    if answer.measure == study.BEST_RELIABILITY:
        fails = solution.answers[study.BEST_UNRELIABILITY.name].value
        if 0 < fails < NEAREST_WRITTEN:
            return f"1 − {figure(fails, digits)}"
    return answer_text(answer, solution.time_unit, digits, solution.answers)


def headlines(found: Findings) -> list[Single]:
    # A model with no costs has nothing to say of them.
    have = {name: one for name, one in singles(found).items() if name != "cost" or one.interval != (0, 0)}
    return [have[measure.name] for measure in kind_of(found.model).headline if measure.name in have][:4]


def tile(single: Single) -> tuple[str, str, str]:
    text = single_text(single, 4)
    if single.interval is None or " (" not in text:
        return single.label, text, single.answer.about.accuracy_in_words()
    value, _, bounds = text.rpartition(" (")
    return single.label, value, f"95%: {bounds.removesuffix(')')}"


def figure_table(found: Findings) -> Table:
    rows = [
        [one.label, single_text(one, DIGITS), one.answer.about.accuracy_in_words(), one.answer.measure.help]
        for one in singles(found).values()
    ]
    return Table("Figures", ["Result", "Value", "Accuracy", "Meaning"], rows)


def curve_table(solution: Solution) -> Table:
    curves = [
        a for a in solution.answers.values() if a.measure.shape is Shape.CURVE and a.measure not in _NOT_TABULATED
    ]
    times = np.empty(0) if solution.times is None or not curves else solution.times
    shown = _spread_over(times)
    rows = [
        [
            Numeral(figure(float(times[at]), 6)),
            *(with_interval(float(a.value[at]), _interval_at(a, at)) for a in curves),
        ]
        for at in shown
    ]
    note = f"{len(shown)} of the {len(times):,} times are listed. A workbook has them all." * (len(shown) < len(times))
    headings = [f"Time ({solution.time_unit})", *(a.measure.heading(solution.time_unit) for a in curves)]
    return Table("Over time", headings, rows, note)


def _spread_over(times: NDArray[np.float64]) -> list[int]:
    """The places of a few of the times, in order: the roundest of each stretch."""
    order: list[int] = np.argsort(times).tolist()
    if len(order) <= MOST_TIMES:
        return order
    stretches = np.array_split(order[1:], MOST_TIMES // 2)
    return [
        min(part.tolist()[::-1], key=lambda at: len(f"{times[at]:.5e}".partition("e")[0].rstrip("0")))
        for part in stretches
    ]
