"""XLSX workbooks. Nothing in one is run: a formula gives the value that was saved with it."""

import datetime
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

import openpyxl
from openpyxl.utils import column_index_from_string

from reldesk.formats.tables.headings import is_unit
from reldesk.formats.tables.sheet import MOST_CELLS, Cell, Merge, Progress, Sheet, collect_rows, column_letter
from reldesk.model.errors import RelDeskError

MOST_UNPACKED_BYTES = 200_000_000
MOST_PACKING = 100
_ANY_PACKING_BELOW = 5_000_000
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)""")
_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^]]*]')


def read_workbook(data: bytes, progress: Progress) -> list[Sheet]:
    """Hidden sheets come last."""
    try:
        _refuse_bombs(data)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops, none of which hold values.
            warnings.simplefilter("ignore", UserWarning)
            return _sheets(data, progress)
    except RelDeskError:
        raise
    # A damaged file can fail anywhere in the zip, XML or workbook readers.
    except (
        zipfile.BadZipFile,
        zlib.error,
        LookupError,
        ValueError,
        TypeError,
        AttributeError,
        SyntaxError,
        OSError,
        EOFError,
        OverflowError,
        NotImplementedError,
    ):
        raise RelDeskError("This is not an XLSX workbook, or it is damaged. Save it again as XLSX or CSV.") from None


def _refuse_bombs(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
    if any(part.flag_bits & 1 for part in parts):
        raise RelDeskError("The workbook is protected by a password. Save a copy without one.")
    size = sum(part.file_size for part in parts)
    if size > MOST_UNPACKED_BYTES or size > max(_ANY_PACKING_BELOW, MOST_PACKING * len(data)):
        limit = f"{MOST_UNPACKED_BYTES // 1_000_000} MB, or {MOST_PACKING} times its own size"
        raise RelDeskError(f"The workbook unpacks to {size / 1e6:,.0f} MB, past the limit of {limit}. Save it as CSV.")


def _sheets(data: bytes, progress: Progress) -> list[Sheet]:
    def book(data_only: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)

    sheets, cell_count = [], 0
    typed, computed = book(False), book(True)
    for page in sorted(typed.worksheets, key=lambda page: page.sheet_state != "visible"):
        rows = collect_rows(_lines(page, computed[page.title]), progress)
        if (cell_count := cell_count + sum(len(row.cells) for row in rows)) > MOST_CELLS:
            raise RelDeskError(f"The workbook passes the limit of {MOST_CELLS:,} cells. Save the one sheet alone.")
        sheets.append(Sheet(page.title, rows, merges=_merges(page)))
    return sheets


def _merges(page: Any) -> tuple[Merge, ...]:
    # A sheet that is read as a stream offers no public way to its merged cells.
    with page._get_source() as source:
        found = _MERGE.findall(source.read())
    spans = (Merge(column_index_from_string(name.decode()) - 1, int(top), int(bottom)) for name, top, bottom in found)
    return tuple(sorted({span for span in spans if span.bottom > span.top}))


def _lines(page: Any, computed_page: Any) -> Iterator[list[Cell]]:
    """The saved values take a second pass, which goes only as far as the last formula."""
    # Some programs write a wrong size, which would cut rows off.
    page.reset_dimensions()
    computed_page.reset_dimensions()
    computed_lines = enumerate(computed_page.iter_rows())
    for at, line in enumerate(page.iter_rows()):
        if any(cell.data_type == "f" for cell in line):
            computed = next(cells for place, cells in computed_lines if place == at)
            # A formula that was never calculated stays as its text, so that it is not mistaken for an empty cell.
            cells = [
                new if new.value is not None or new.data_type != "n" else old
                for old, new in zip(line, computed, strict=True)
            ]
            yield list(map(_cell, cells))
        else:
            yield list(map(_cell, line))


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.time):
        value = datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.0f} s"
    if type(value) not in (int, float):
        return str(value)
    unit, power = _shown_unit(cell.number_format)
    if not unit:
        return float(value)
    # A fourth decimal keeps 1.125 from looking like a number with its thousands grouped.
    return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{Decimal(repr(value)).scaleb(power):f}") + f" {unit}"


@lru_cache(maxsize=256)
def _shown_unit(number_format: str) -> tuple[str, int]:
    """The unit that a format shows after a number, and the power of ten by which it scales the number.

    A cell that shows 99.5% holds 0.995, which a heading in % must not divide again. One that shows "5 years" holds 5.
    """
    section = number_format.partition(";")[0]
    digits = _LITERAL.sub("", section).strip()
    if "%" in digits:
        return "%", 2
    unit = "".join(part.strip('"\\') for part in _LITERAL.findall(section) if not part.startswith("[")).strip()
    # Each comma after the digits shows the number in thousands.
    return (unit, 3 * (len(digits.rstrip(",")) - len(digits))) if is_unit(unit) else ("", 0)


def workbook_bytes(sheets: Mapping[str, Iterable[Sequence[Any]]]) -> bytes:
    """A workbook in which numbers are numbers, in full, and text is never a formula."""
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        widths: dict[int, int] = {}
        for number, row in enumerate(rows, 1):
            for at, value in enumerate(row):
                if value is not None:
                    # openpyxl itself would round a float to 16 digits.
                    cell = page.cell(number, at + 1, str(value))
                    cell.data_type = "s" if isinstance(value, str) else "n"
                    widths[at] = max(widths.get(at, 0), len(str(value)))
        for at, width in widths.items():
            page.column_dimensions[column_letter(at)].width = min(60, max(10, width + 2))
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
