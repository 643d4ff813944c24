"""Where a table lies in its sheet, and what each column means."""

from dataclasses import dataclass

from reldesk.formats.tables.reading import Column
from reldesk.formats.tables.sheet import CellError, Row, Sheet, column_letter, text_of
from reldesk.model.errors import quoted


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    kind: str
    # Row 0, with no cells, if there are no headings.
    headings: Row
    # The place among the sheet's rows where the data starts.
    start: int
    # One for each of the sheet's columns.
    columns: tuple[Column, ...]
    # Whether it has all that its kind needs, and is not just the nearest guess.
    certain: bool = True

    def heading(self, column: int) -> str:
        return text_of(self.headings.at(column))

    def column_title(self, column: int) -> str:
        heading = self.heading(column)
        return f"{column_letter(column)} ({quoted(heading, 40)})" if heading else column_letter(column)

    def error(self, row: Row, column: int, message: str) -> CellError:
        place = f"Row {row.number}, column" if row.number else "Column"
        return CellError(f"{place} {self.column_title(column)}: {message}", row.number, column)
