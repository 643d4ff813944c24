"""Inputs and results as a workbook or as CSV, with every number in full and in a cell of its own."""

import itertools
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from reldesk.formats.delimited import delimited_text
from reldesk.formats.report import data_tables
from reldesk.formats.report.blocks import Table, printable
from reldesk.formats.report.findings import Findings, Order, imprint
from reldesk.formats.report.inputs import parameter_table
from reldesk.formats.tables.block_export import block_table
from reldesk.formats.tables.sheet import MOST_CELL_LENGTH
from reldesk.formats.tables.workbook import workbook_bytes
from reldesk.model.errors import RelDeskError
from reldesk.model.rbd import Diagram

# Excel's own limits.
MOST_NAME_UNITS = 31
MOST_EXACT_INTEGER = 10**15

Rows = list[list[object]]
# The name of its model, what it holds, and its rows.
Sheet = tuple[str, str, Rows]


def spreadsheet_bytes(order: Order, everything: Sequence[Findings], progress: Callable[[float], None]) -> bytes:
    """XLSX if the file's suffix says so, and otherwise CSV, in which the sheets follow one another."""
    is_workbook = order.path.suffix.lower() == ".xlsx"
    summary = _stacked([data_tables.figures(everything), parameter_table(order), data_tables.remarks(everything)])
    sheets: list[Sheet] = [
        ("", "Summary", [[order.title], [imprint()], ["Unit of time", order.project.time_unit], [], *summary])
    ]
    for found in everything:
        progress(0)
        sheets += _sheets(order, found, with_block_table=is_workbook)
    total, done = sum(len(rows) + 2 for _, _, rows in sheets), itertools.count()

    def cells(row: Sequence[object]) -> list[object]:
        progress(next(done) / total)
        return list(map(_cell, row))

    if not is_workbook:
        lines: Rows = []
        for model, part, rows in sheets:
            lines += [[f"{model} {part}".strip()], *rows, []]
        # Excel takes a file for UTF-8 only if it has the byte-order mark.
        return delimited_text(map(cells, lines)).encode("utf-8-sig")
    book: dict[str, Iterable[list[object]]] = {}
    for model, part, rows in sheets:
        book[sheet_name(model, part, book)] = map(cells, rows)
    return workbook_bytes(book)


def _sheets(order: Order, found: Findings, *, with_block_table: bool) -> Iterator[Sheet]:
    name = found.written.name
    for part, tables in (
        ("inputs", data_tables.inputs(found)),
        ("results", data_tables.results(found)),
        ("curves", data_tables.curves(found.solution)),
    ):
        if rows := _stacked(tables):
            yield name, part, rows
    if with_block_table and isinstance(found.written, Diagram):
        try:
            yield name, "blocks", block_table(order.overridden(), name).rows
        except RelDeskError as reason:
            yield name, "blocks", [[str(reason)]]


def _stacked(tables: Iterable[Table]) -> Rows:
    rows: Rows = []
    for table in (whole.cut(data_tables.MOST_ROWS) for whole in tables):
        if table.rows:
            lines = [[table.title] * bool(table.title), table.headings, *table.rows, [table.note] * bool(table.note)]
            rows += [*(list(line) for line in lines if line), []]
    return rows[:-1]


def sheet_name(model: str, part: str, taken: Iterable[str]) -> str:
    """One that Excel accepts, and that differs from the others in more than case."""
    stem = re.sub(r"[\\/?*\[\]:\s]+", " ", printable(model)).strip(" '")
    used, ending, count = {name.casefold() for name in taken}, f" {part}", 1
    while (name := (_first_units(stem, MOST_NAME_UNITS - len(ending)).rstrip() + ending).strip()).casefold() in used:
        count += 1
        ending = f" {part} {count}"
    return name


def _first_units(text: str, most: int) -> str:
    """Excel counts in UTF-16."""
    return text.encode("utf-16-le")[: 2 * most].decode("utf-16-le", "ignore")


def _cell(value: object) -> object:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return value if math.isfinite(value) else "undefined" if math.isnan(value) else str(value)
    if isinstance(value, int) and abs(value) >= MOST_EXACT_INTEGER:
        return str(value)
    if isinstance(value, str):
        text = printable(value)
        fits = _first_units(text, MOST_CELL_LENGTH) == text
        return text or None if fits else f"{_first_units(text, MOST_CELL_LENGTH - 1)}…"
    return value
