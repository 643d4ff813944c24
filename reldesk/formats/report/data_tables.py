"""Inputs and results as tables of plain numbers, for a spreadsheet."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from reldesk.analysis.life_data.measures import PROBABILITY_PLOT
from reldesk.analysis.measures import Shape
from reldesk.analysis.solution import Answer, Solution, SweepResult
from reldesk.analysis.studies import measures as study
from reldesk.formats.report import weak_points
from reldesk.formats.report.accuracy import method_table, not_given
from reldesk.formats.report.blocks import Table
from reldesk.formats.report.entries import Entry, Listing, entries, listings
from reldesk.formats.report.findings import Findings
from reldesk.formats.report.kinds import kind_of
from reldesk.formats.report.results import singles
from reldesk.formats.report.sweeps import sweep_heading, swept

MOST_ROWS = 200_000
# A table that would be wider gets a row for each value.
_MOST_COLUMNS = 250

# The summary has the first. The others are what plots are drawn from.
_LEFT_OUT = (study.RECOMMENDATION, study.COST_CURVES, study.SCHEDULES, study.BEST_K_TABLE, PROBABILITY_PLOT)


def figures(everything: Sequence[Findings]) -> Table:
    rows = [
        [
            found.written.name,
            one.label,
            one.value,
            one.answer.measure.unit_in(found.solution.time_unit),
            *(one.interval or (None, None)),
            one.answer.about.accuracy,
            one.answer.about.tolerance,
            one.answer.about.method,
        ]
        for found in everything
        for one in singles(found).values()
    ]
    headings = ["Model", "Result", "Value", "Unit", "95% low", "95% high", "Accuracy", "Relative error", "Method"]
    return Table("Results", headings, rows)


def remarks(everything: Sequence[Findings]) -> Table:
    rows = [
        [found.written.name, sort, text]
        for found in everything
        for sort, texts in (
            ("Not solved", [found.refusal]),
            ("Recommendation", [found.values.get(study.RECOMMENDATION.name)]),
            ("Warning", found.cautions()),
            ("Not given", not_given(found)),
        )
        for text in texts
        if text
    ]
    return Table("Recommendations and warnings", ["Model", "Remark", "Text"], rows)


def inputs(found: Findings) -> Iterator[Table]:
    written, unit = found.written, found.solution.time_unit
    about = [Entry(("Name",), written.name), Entry(("Kind",), written.label), Entry(("Notes",), written.notes)]
    settings = [*(entry for entry in about if entry.value), *entries(written, found.model, unit, with_zeros=True)]
    yield Table("Settings", ["Input", "Value", "Unit", "Expression"], list(map(_entry_row, settings)))
    for listing in listings(written, found.model, unit, MOST_ROWS):
        yield _listing_table(listing)
    if found.solution.answers:
        assumed = kind_of(found.model).assumptions(found.model, found.models)
        yield Table("", ["Assumptions"], [[sentence] for sentence in assumed])


def _label(entry: Entry) -> str:
    return ", ".join([*entry.labels, *map(str, entry.place)])


def _entry_row(entry: Entry) -> list[object]:
    return [_label(entry), entry.value, entry.unit, entry.expression]


def _listing_table(listing: Listing) -> Table:
    records: list[dict[str, object]] = [{} for _ in listing.rows]
    for record, row in zip(records, listing.rows, strict=True):
        for entry in row:
            record[f"{_label(entry)} ({entry.unit})" if entry.unit else _label(entry)] = entry.value
            if entry.expression is not None:
                record[f"{_label(entry)}, expression"] = entry.expression
    fields = list({entry.labels[0]: None for row in listing.rows for entry in row})
    headings = sorted(_headings(records), key=lambda heading: [*map(heading.startswith, fields)].index(True))
    if len(headings) <= _MOST_COLUMNS:
        return Table(listing.label, headings, _rows(records, headings)).cut(MOST_ROWS, listing.total)
    rows = [[at, *_entry_row(entry)] for at, row in enumerate(listing.rows, 1) for entry in row]
    return Table(listing.label, ["Number", "Input", "Value", "Unit", "Expression"], rows)


def _headings(records: Iterable[dict[str, object]]) -> list[str]:
    return list({heading: None for record in records for heading in record})


def _rows(records: Iterable[dict[str, object]], headings: Sequence[str]) -> list[list[object]]:
    return [[record.get(heading) for heading in headings] for record in records]


def results(found: Findings) -> Iterator[Table]:
    solution, unit = found.solution, found.solution.time_unit
    for answer in solution.answers.values():
        if answer.measure.shape in (Shape.VALUES, Shape.OTHER) and answer.measure not in _LEFT_OUT:
            yield replace(_answer_table(answer, unit), note=answer.measure.help)
    yield Table("", ["Single points of failure"], [[name] for name in found.single_points or ()])
    for weak in found.weak_points:
        yield weak_points.importance_table(weak, unit)
        yield weak_points.cut_set_table(weak, unit, MOST_ROWS)
    if solution.sweep is not None:
        yield _sweep_table(solution.sweep, solution)
    yield replace(method_table(found), title="Method and accuracy")


def _leaves(value: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[str, object]]:
    if isinstance(value, dict | list | tuple | np.ndarray):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _leaves(inner, (*path, str(key)))
    else:
        yield ", ".join(path), value


def _answer_table(answer: Answer, time_unit: str) -> Table:
    """Like records get a row each, and anything else a row for each value."""
    title, value = answer.measure.heading(time_unit), answer.value
    first, parts = ("Name", value) if isinstance(value, dict) else ("Number", dict(enumerate(value, 1)))
    if all(isinstance(part, dict) for part in parts.values()):
        records = [dict(_leaves(part)) for part in parts.values()]
        if len(headings := _headings(records)) <= _MOST_COLUMNS:
            rows = [[key, *row] for key, row in zip(parts, _rows(records, headings), strict=True)]
            return Table(title, [first, *headings], rows)
    elif isinstance(value, np.ndarray):
        bounds = answer.about.interval or ()
        headings = [first, "Value", "95% low", "95% high"][: 2 + len(bounds)]
        return Table(title, headings, list(zip(parts, value, *bounds, strict=True)))
    return Table(title, [first, "Value"], list(_leaves(value)))


def _sweep_table(sweep: SweepResult, solution: Solution) -> Table:
    records: list[dict[str, object]] = [{f"Parameter {sweep.parameter}": value} for value in sweep.values]
    for answers in sweep.answers.values():
        for record, answer in zip(records, answers, strict=True):
            heading = sweep_heading(answer, solution)
            record[heading], interval = swept(answer)
            record |= dict(zip((f"{heading}, 95% low", f"{heading}, 95% high"), interval or (), strict=False))
    headings = _headings(records)
    return Table("Sweep", headings, _rows(records, headings))


def curves(solution: Solution) -> Iterator[Table]:
    if solution.times is None:
        return
    columns = [(f"Time ({solution.time_unit})", solution.times)]
    for answer in solution.answers.values():
        heading = answer.measure.heading(solution.time_unit)
        if answer.measure.shape is Shape.CURVE:
            bounds = zip((f"{heading}, 95% low", f"{heading}, 95% high"), answer.about.interval or (), strict=False)
            columns += [(heading, answer.value), *bounds]
        elif answer.measure.shape is Shape.CURVES:
            columns += [(f"{heading}, {name}", curve) for name, curve in answer.value.items()]
    yield Table("", [heading for heading, _ in columns], np.column_stack([curve for _, curve in columns]).tolist())
