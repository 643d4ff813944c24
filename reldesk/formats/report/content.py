"""Puts a report together: a summary, and a chapter for each model."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from reldesk.analysis.studies.measures import RECOMMENDATION
from reldesk.formats.report import accuracy, results, sweeps
from reldesk.formats.report.blocks import (
    MOST_ROWS,
    Block,
    Bullets,
    Chapter,
    Figures,
    Heading,
    Paragraph,
    Report,
    Table,
    Tiles,
)
from reldesk.formats.report.findings import Findings, Order, imprint
from reldesk.formats.report.inputs import input_tables, number_text, parameter_table
from reldesk.formats.report.kinds import kind_of
from reldesk.model.errors import quoted
from reldesk.model.wording import counted, listed


class Exhibits(NamedTuple):
    """What the window's own builders add to a model's chapter."""

    diagram: Sequence[Block] = ()
    results: Sequence[Block] = ()
    sweep: Sequence[Block] = ()


def report(order: Order, everything: Sequence[Findings], exhibits: Sequence[Exhibits]) -> Report:
    chapters = [
        Chapter(found.written.name, found.written.label, list(_chapter(found, shown)))
        for found, shown in zip(everything, exhibits, strict=True)
    ]
    return Report(order.title, imprint(), list(_summary(order, everything)), chapters)


def _section(title: str, *parts: Iterable[Block]) -> list[Block]:
    """Empty tables are dropped, and so is a section with nothing in it."""
    blocks = [block for part in parts for block in part if not isinstance(block, Table) or block.rows]
    return [Heading(title), *blocks] if blocks else []


def _summary(order: Order, everything: Sequence[Findings]) -> Iterator[Block]:
    rows = [[found.written.name, found.written.label, _in_short(found)] for found in everything]
    covered = f"{len(rows)} of the project's {len(order.project.models)} models are covered. "
    note = covered * (len(rows) < len(order.project.models)) + f"The unit of time is {order.project.time_unit}."
    yield from _section("Summary", [Table("", ["Model", "Kind", "Findings"], rows, note)])
    if refused := [quoted(found.written.name) for found in everything if found.refusal]:
        yield Paragraph(f"Not solved: {listed(refused)}. The chapter of each says why.", "error")
    if warned := [quoted(found.written.name) for found in everything if found.cautions()]:
        yield Paragraph(f"There are warnings on {listed(warned)}. Read them before relying on the results.", "warning")
    table = parameter_table(order).cut(MOST_ROWS)
    worded = [[number_text(cell) if isinstance(cell, float) else cell for cell in row] for row in table.rows]
    yield from _section("Parameters", [replace(table, title="", rows=worded)])


def _in_short(found: Findings) -> str:
    advice = found.values.get(RECOMMENDATION.name)
    figures = [f"{one.label}: {results.single_text(one, 4)}" for one in results.headlines(found)]
    lines = [advice] if advice else figures
    if cautions := found.cautions():
        lines.append(f"{counted(len(cautions), 'warning')}.")
    return "\n".join(lines if found.solution.answers else ["Not solved."])


def _chapter(found: Findings, exhibits: Exhibits) -> Iterator[Block]:
    kind, solution = kind_of(found.model), found.solution
    yield from _opening(found)
    yield from _section("Diagram", exhibits.diagram)
    yield from _section("Inputs", input_tables(found, is_drawn=any(isinstance(b, Figures) for b in exhibits.diagram)))
    if not solution.answers:
        return
    yield from _section("Assumptions", [Bullets(list(kind.assumptions(found.model, found.models)))])
    tables = [results.figure_table(found), *kind.tables(found)]
    yield from _section("Results", tables, exhibits.results, [results.curve_table(solution)])
    yield from _section("Weak points", kind.weak_points(found))
    if solution.sweep is not None:
        yield from _section("Sweep", exhibits.sweep, [sweeps.sweep_table(found, solution.sweep)])
    yield from _section("Method and accuracy", accuracy.methods(found))


def _opening(found: Findings) -> Iterator[Block]:
    if notes := found.written.notes.strip():
        yield Paragraph(notes)
    if found.refusal:
        yield Paragraph(f"This model could not be solved.\n{found.refusal}", "error")
    if advice := found.values.get(RECOMMENDATION.name):
        yield Paragraph(advice, "advice")
    if headlines := results.headlines(found):
        yield Tiles(list(map(results.tile, headlines)))
    yield from (Paragraph(caution, "warning") for caution in found.cautions())
