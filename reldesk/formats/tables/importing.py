"""From a file or pasted text to a model, step by step, so that a preview can show how far the reading got."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from reldesk.analysis.context import Context
from reldesk.formats.disk import read_bytes
from reldesk.formats.tables.decoding import ENCODINGS, decoded, guess_encoding
from reldesk.formats.tables.kinds import TABLE_KINDS, kind_that_updates
from reldesk.formats.tables.layout import Layout
from reldesk.formats.tables.reading import Destination, Imported, Reading, Source
from reldesk.formats.tables.recognition import recognise
from reldesk.formats.tables.sheet import CellError, Progress, Row, Sheet
from reldesk.formats.tables.table import Table
from reldesk.formats.tables.text import read_text
from reldesk.model.base import unique_name
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.problems import problem_in
from reldesk.model.values import Number
from reldesk.model.wording import listed

PREVIEW_ROWS = 200
PREVIEW_COLUMNS = 60
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_NO_HEADINGS = (
    "No row of headings was found. A block table has Name and one such as MTBF or Failure rate, life data has Time, "
    "and a transition list has From, To and Rate. Add the headings, or choose the kind of table and its columns."
)


@dataclass
class Preview:
    """How a table was read, as far as it could be."""

    reading: Reading
    sheets: list[str] = field(default_factory=list)
    # The first rows, and those round a wrong cell.
    rows: list[Row] = field(default_factory=list)
    row_count: int = 0
    first_data_row: int = 0
    # What each number among those rows was read as, by its row's number and its column's position.
    values: dict[tuple[int, int], Number] = field(default_factory=dict)
    imported: Imported | None = None
    error: str = ""
    # The row's number and the column's position.
    wrong_cell: tuple[int, int] | None = None


def import_table(source: Source, destination: Destination | None = None, choices: Reading | None = None) -> Imported:
    found = preview(Context(), source, destination or Destination(), choices or Reading())
    if found.imported is None:
        raise RelDeskError(
            found.error if source.path is None or str(source.path) in found.error else f"{source.path}: {found.error}"
        )
    return found.imported


def preview(context: Context, source: Source, destination: Destination, choices: Reading) -> Preview:
    """Bad input is not raised, but told in the preview."""
    choices = replace(choices, kind=kind_that_updates(destination.model) or choices.kind)
    attempt = _Attempt(context, choices)
    try:
        attempt.run(source, destination)
    except RelDeskError as error:
        attempt.fail(error)
    return attempt.preview


class _Attempt:
    def __init__(self, context: Context, choices: Reading) -> None:
        self.context = context
        self.choices = choices
        self.preview = Preview(choices)
        self.sheet = Sheet("", [])
        self.notes: list[str] = []

    def run(self, source: Source, destination: Destination) -> None:
        layout = self._choose_sheet(self._sheets(source))
        table = Table(layout, self.choices, destination, self._progress(0.5, 0.5))
        self._settle(decimal_mark=table.decimal_mark)
        for row, at in product(table.rows[:PREVIEW_ROWS], range(min(PREVIEW_COLUMNS, len(layout.columns)))):
            # A wrong cell is reported below, if its number is needed.
            with suppress(CellError):
                if layout.columns[at].role and (value := table.number_at(row, at)) is not None:
                    self.preview.values[row.number, at] = value
        kind, old = TABLE_KINDS[layout.kind], destination.model
        if old is None:
            model, summary = kind.create(table, unique_name(source.model_name, table.project.names()))
        elif kind.update is None or not isinstance(old, kind.makes):
            raise RelDeskError(f"A table cannot update {quoted(old.name)}. Import it as a new model.")
        else:
            model, summary = kind.update(table, old)
        for fault in model.identity_faults():
            raise RelDeskError(str(problem_in(model, fault)))
        self._settle(from_rows=table.from_rows)
        self.preview.imported = Imported(model, table.project.time_unit, summary, (*self.notes, *table.notes))

    def fail(self, error: RelDeskError) -> None:
        self.preview.error = str(error)
        if isinstance(error, CellError):
            self.preview.wrong_cell = (error.row, error.column)
            self.preview.rows += [row for row in self.sheet.rows[PREVIEW_ROWS:] if abs(row.number - error.row) <= 5]
            if len(self.preview.sheets) > 1:
                self.preview.error = f"Sheet {quoted(self.sheet.name)}. {error}"

    def _settle(self, **found: Any) -> None:
        self.preview.reading = replace(self.preview.reading, **found)

    def _progress(self, start: float, span: float) -> Progress:
        return lambda share: self.context.progress(start + span * share)

    def _sheets(self, source: Source) -> list[Sheet]:
        text, progress = source.text, self._progress(0, 0.5)
        if source.path is not None:
            data = read_bytes(source.path)
            if data.startswith(_OLD_OFFICE):
                raise RelDeskError("This is an old XLS workbook, or has a password. Save it as plain XLSX or CSV.")
            if data.startswith(_ZIP):
                from reldesk.formats.tables.workbook import read_workbook

                # The preview reads the table again at each choice.
                return self.context.cache.get(("workbook", data), lambda: read_workbook(data, progress))
            encoding = self.choices.encoding or guess_encoding(data)
            self._settle(encoding=encoding)
            text = decoded(data, encoding)
            if self.choices.encoding is None and not encoding.startswith("utf"):
                guess = ENCODINGS.get(encoding, encoding)
                self.notes.append(f"The text is read as {guess}. If names look wrong, choose another encoding.")
        return [read_text(text, self.choices.separator, progress)]

    def _choose_sheet(self, sheets: list[Sheet]) -> Layout:
        self.preview.sheets = [sheet.name for sheet in sheets if sheet.name and sheet.rows]
        wanted = self.choices.sheet
        sheets = [sheet for sheet in sheets if sheet.rows and wanted in (None, sheet.name)]
        if not sheets and wanted is not None:
            raise RelDeskError(
                f"No sheet named {quoted(wanted)} holds anything. The sheets: {listed(self.preview.sheets) or 'none'}."
            )
        if not sheets:
            raise RelDeskError("The table is empty.")
        layouts = [layout for sheet in sheets if (layout := recognise(sheet, self.choices))]
        layouts = [layout for layout in layouts if layout.certain] or layouts
        self._show(layouts[0].sheet if layouts else sheets[0])
        if not layouts:
            raise RelDeskError(_NO_HEADINGS)
        layout = layouts[0]
        self._settle(kind=layout.kind, heading_row=layout.headings.number, columns=dict(enumerate(layout.columns)))
        self.preview.first_data_row = min((row.number for row in layout.sheet.rows[layout.start :][:1]), default=0)
        if len(layouts) > 1:
            self._settle(sheet=None)
            names = listed([quoted(each.sheet.name) for each in layouts])
            raise RelDeskError(f"It is ambiguous which sheet to read: {names} each hold a table. Choose the sheet.")
        if others := [quoted(name) for name in self.preview.sheets if name != layout.sheet.name and wanted is None]:
            self.notes.append(f"Sheet {quoted(layout.sheet.name)} is read, and not {listed(others)}.")
        return layout

    def _show(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.preview.rows, self.preview.row_count = sheet.rows[:PREVIEW_ROWS], len(sheet.rows)
        self._settle(sheet=sheet.name or None, separator=sheet.separator)
