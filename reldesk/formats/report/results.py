"""A solution's figures, its sweep, and how each was obtained, as tables for reading."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reldesk.analysis import measures as m
from reldesk.analysis.measures import Shape
from reldesk.analysis.solution import About, Answer, Solution, SweepResult
from reldesk.analysis.studies import measures as study
from reldesk.analysis.studies.recommendations import percent
from reldesk.formats.answer_text import OTHER_TAIL, answer_text, headline_value, interval_of
from reldesk.formats.figures import figure
from reldesk.formats.report.blocks import DIGITS, MOST_ROWS, Block, Bullets, Numeral, Paragraph, Table, with_interval
from reldesk.formats.report.findings import Findings
from reldesk.formats.report.kinds import kind_of
from reldesk.model.wording import capitalised, listed

MOST_TIMES = 12

_SHARES = (study.MPI, study.SAVING_OVER_NO_INSPECTION, study.SAVING_OVER_RUN_TO_FAILURE)
_WITHOUT_REPAIR = (m.RELIABILITY, m.UNRELIABILITY, m.MTTF, m.B10_LIFE)
_NOT_TABULATED = (m.DENSITY, m.HAZARD)
_ACCURACIES = (
    "An exact figure has no error but the computer's rounding. A numerical one has about the relative error that is "
    "stated. None of this covers error in the inputs."
)


class Single(NamedTuple):
    """An answer as one number."""

    answer: Answer
    label: str
    value: float
    interval: tuple[float, float] | None
    # It and the other answers, at the same time.
    solution: Solution


def _at_one_time(solution: Solution) -> Solution:
    """With no mission time, a model's only time serves. So does any, if its chances never change."""
    times, fails = solution.times, solution.answers.get(m.UNRELIABILITY.name)
    if solution.mission_time is not None or times is None:
        return solution
    if len(times) > 1 and (fails is None or np.ptp(fails.value) or m.AVAILABILITY.name in solution.answers):
        return solution
    curves = {name: a for name, a in solution.answers.items() if a.measure.shape is Shape.CURVE}
    pinned = {name: replace(answer, at_mission=float(answer.value[-1])) for name, answer in curves.items()}
    return replace(solution, mission_time=float(times[-1]), answers=solution.answers | pinned)


def singles(found: Findings) -> dict[str, Single]:
    """A curve counts by its value at the mission time."""
    solution, have = _at_one_time(found.solution), {}
    for name, answer in solution.answers.items():
        if (value := headline_value(answer)) is None:
            continue
        label, interval = answer.measure.label, interval_of(answer)
        if answer.measure.shape is Shape.CURVE:
            label += f" at {figure(solution.mission_time, 6)} {solution.time_unit}"
            interval = _interval_at(answer, int(np.argmax(solution.times == solution.mission_time)))
        label += ", without repair" * (found.is_repaired and answer.measure in _WITHOUT_REPAIR)
        have[name] = Single(answer, label, value, interval, solution)
    return have


def _interval_at(answer: Answer, at: int) -> tuple[float, float] | None:
    bounds = answer.about.interval
    return bounds and (float(bounds[0][at]), float(bounds[1][at]))


def swept(answer: Answer) -> tuple[float, tuple[float, float] | None]:
    """The value and the interval at one point of a sweep."""
    if isinstance(answer.value, dict):
        return answer.value["mean"], interval_of(answer)
    return answer.value, _interval_at(answer, 0) if answer.measure.shape is Shape.CURVE else answer.about.interval


def single_text(single: Single, digits: int) -> str:
    answer, solution = single.answer, single.solution
    if answer.measure in _SHARES and not math.isnan(single.value):
        return percent(single.value)
    if answer.measure == study.BEST_PERIOD and math.isinf(single.value):
        return "never"
    if answer.measure == study.BEST_RELIABILITY and 0 < (fails := solution.answers["best_unreliability"].value) < 1e-10:
        return f"1 − {figure(fails, digits)}"
    text = answer_text(answer, solution.time_unit, digits, solution.answers)
    if single.interval and answer.measure.shape is Shape.CURVE:
        return f"{text} ({figure(single.interval[0], digits)} to {figure(single.interval[1], digits)})"
    return text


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


def swept_names(found: Findings, sweep: SweepResult) -> list[str]:
    return [measure.name for measure in kind_of(found.model).headline if sweep.answers.get(measure.name)]


def _is_near_one(answers: list[Answer]) -> bool:
    return any(swept(answer)[0] > 1 - 1e-10 for answer in answers)


def sweep_table(found: Findings, sweep: SweepResult) -> Table:
    names = swept_names(found, sweep)
    # A chance that is too near 1 to write out needs its other tail beside it.
    names += [
        OTHER_TAIL[name]
        for name in names
        if name in OTHER_TAIL and OTHER_TAIL[name] in sweep.answers and _is_near_one(sweep.answers[name])
    ]
    columns = [sweep.answers[name] for name in names]
    headings = [sweep_heading(column[0], found.solution) for column in columns]
    rows = [
        [Numeral(figure(value, 6)), *(with_interval(*swept(column[at])) for column in columns)]
        for at, value in enumerate(sweep.values[:MOST_ROWS])
    ]
    return Table(f"By {sweep.parameter}", [sweep.parameter, *headings], rows).cut(MOST_ROWS, len(sweep.values))


def sweep_heading(answer: Answer, solution: Solution) -> str:
    return answer.measure.heading(solution.time_unit) + " at the mission time" * (answer.measure.shape is Shape.CURVE)


def _abouts(found: Findings) -> Iterator[tuple[str, About]]:
    yield from ((answer.measure.label, answer.about) for answer in found.solution.answers.values())
    for weak in found.weak_points:
        yield from ((answer.measure.label, answer.about) for answer in weak.importance)
        if weak.cut_sets:
            yield "Cut sets" + " (long run)" * (weak.time is None), weak.cut_sets.about
    for answer in found.exact.answers.values() if found.exact else ():
        yield f"{answer.measure.label} (to compare)", answer.about
    for answers in found.solution.sweep.answers.values() if found.solution.sweep else ():
        # The method of the sweep's least certain point.
        worst = max(answers, key=lambda a: (a.about.accuracy == "simulated", a.about.tolerance or 0))
        if worst.measure in kind_of(found.model).headline:
            yield f"{worst.measure.label} (sweep)", worst.about


def method_table(found: Findings) -> Table:
    labels: dict[tuple[str, str], list[str]] = {}
    for label, about in _abouts(found):
        labels.setdefault((capitalised(about.method), about.accuracy_in_words()), []).append(label)
    rows = [["; ".join(same), method, accuracy] for (method, accuracy), same in labels.items()]
    return Table("", ["Results", "Method", "Accuracy"], rows, _ACCURACIES)


def not_given(found: Findings) -> list[str]:
    return [f"{listed(labels, 20)}: {reason}" for reason, labels in found.not_given.items()]


def methods(found: Findings) -> Iterator[Block]:
    yield method_table(found)
    if absent := not_given(found):
        yield Paragraph("These results are not given:")
        yield Bullets(absent)
