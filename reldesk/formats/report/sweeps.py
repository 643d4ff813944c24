"""A sweep as a table for reading."""

from reldesk.analysis.measures import Shape
from reldesk.analysis.solution import Answer, Solution, SweepResult
from reldesk.formats.answer_text import NEAREST_WRITTEN, OTHER_TAIL, interval_of
from reldesk.formats.figures import figure
from reldesk.formats.report.blocks import MOST_ROWS, Numeral, Table, with_interval
from reldesk.formats.report.findings import Findings
from reldesk.formats.report.kinds import kind_of


def swept(answer: Answer) -> tuple[float, tuple[float, float] | None]:
    """The value and the interval at one point of a sweep."""
    return answer.value["mean"] if isinstance(answer.value, dict) else answer.value, interval_of(answer)


def swept_names(found: Findings, sweep: SweepResult) -> list[str]:
    return [measure.name for measure in kind_of(found.model).headline if sweep.answers.get(measure.name)]


def _is_near_one(answers: list[Answer]) -> bool:
    return any(swept(answer)[0] > 1 - NEAREST_WRITTEN for answer in answers)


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
