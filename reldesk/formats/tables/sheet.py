"""A grid of cells, whatever it was read from, and the limits on its size."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from reldesk.formats.figures import typed
from reldesk.model.errors import RelDeskError

MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
MOST_CELLS = 10_000_000
# Excel's limit on the text in one cell.
MOST_CELL_LENGTH = 32_767

T = TypeVar("T")
Progress = Callable[[float], None]
# Only a workbook gives numbers. An empty cell is "".
Cell = str | float

_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff\ufffe\uffff]")
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")
_PLAIN_SIGNS = str.maketrans("−–’×·", "--'**")


class Row(NamedTuple):
    # As a spreadsheet counts, from 1.
    number: int
    cells: list[Cell]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


class Merge(NamedTuple):
    """A workbook's cell that spans several rows. Only the top one holds its value."""

    column: int
    top: int
    bottom: int


@dataclass(frozen=True)
class Sheet:
    name: str
    # Only those that hold something.
    rows: list[Row]
    # What split the text into cells; None in a workbook.
    separator: str | None = None
    merges: tuple[Merge, ...] = ()

    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)


class CellError(RelDeskError):
    """Something wrong in one cell, which the preview marks. The column counts from 0."""

    def __init__(self, message: str, row: int = 0, column: int = 0) -> None:
        super().__init__(message)
        self.row, self.column = row, column


def collect_rows(lines: Iterable[Sequence[Cell]], progress: Progress) -> list[Row]:
    """Cleans the cells, and stops as soon as a limit is passed."""
    rows: list[Row] = []
    cell_count = widest = 0
    for number, line in enumerate(lines, 1):
        cell_count, widest = cell_count + len(line), max(widest, len(line))
        if number > MOST_ROWS or widest > MOST_COLUMNS or max(cell_count, widest * len(rows)) > MOST_CELLS:
            limits = f"{MOST_ROWS:,} rows, {MOST_COLUMNS:,} columns or {MOST_CELLS:,} cells"
            raise RelDeskError(f"At row {number:,} the table passes the limit of {limits}. Split it up.")
        cells = [cleaned(cell) if isinstance(cell, str) else cell for cell in line]
        if cells.count("") < len(cells):
            rows.append(Row(number, cells))
        if number % 1000 == 0:
            progress(number / (number + 100_000))
    return rows


def spread_merges(rows: list[Row], merges: Iterable[Merge]) -> list[Row]:
    """Each merged cell that starts in one of the rows, copied to the others that it spans."""
    spread, numbers = list(rows), [row.number for row in rows]
    for column, top, bottom in merges:
        first = bisect_left(numbers, top)
        if numbers[first : first + 1] == [top]:
            for at in range(first + 1, bisect_right(numbers, bottom)):
                row = spread[at]
                cells = [*map(row.at, range(column)), rows[first].at(column), *row.cells[column + 1 :]]
                spread[at] = Row(row.number, cells)
    return spread


def watched(items: Sequence[T], progress: Progress) -> Iterator[T]:
    for done, item in enumerate(items):
        if done % 500 == 0:
            progress(done / len(items))
        yield item


def cleaned(text: str) -> str:
    """On one line, with no invisible characters, and with accents joined to their letters."""
    if not text.isprintable():
        text = " ".join(_INVISIBLE.sub("", text).split())
    return text.strip() if text.isascii() else unicodedata.normalize("NFC", text).strip()


def folded(text: str) -> str:
    """For comparing words whatever their case or width. A superscript becomes a power."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _SUPERSCRIPTS.sub(r"^\g<0>", text)).translate(_PLAIN_SIGNS)
    return text.casefold()


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else typed(cell)


def column_letter(column: int) -> str:
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
