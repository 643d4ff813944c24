"""Splits CSV, TSV or pasted text into a sheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from reldesk.formats.delimited import unguarded
from reldesk.formats.tables.headings import match_heading
from reldesk.formats.tables.roles import ROLES
from reldesk.formats.tables.sheet import MOST_COLUMNS, Progress, Sheet, cleaned, collect_rows
from reldesk.model.errors import RelDeskError

SEPARATORS = {"\t": "Tab", ";": "Semicolon", ",": "Comma"}
_MOST_LINE_CHARACTERS = 64 * MOST_COLUMNS
_DECLARED = re.compile(r'\A"?sep=(.)"?[ \t]*(?:\r\n?|\n)', re.IGNORECASE)
_QUOTED_THOUSANDS = re.compile(r'"\d+,\d{3}"')
_ONE_COLUMN = re.compile(r'(?:[^",;\t]|"[^"]*")*+')
_CODE_FENCE = re.compile(r"^```\w*[ \t]*\r?$", re.MULTILINE)


def read_text(text: str, separator: str | None, progress: Progress) -> Sheet:
    text = _CODE_FENCE.sub("", text.lstrip("\ufeff").rstrip("\x1a"))
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], separator or declared[1]
    separator = separator or _guess_separator(text[:100_000])
    return Sheet("", collect_rows(_records(text, separator), progress), separator)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for line in io.StringIO(text, newline=""):
            if len(line) > _MOST_LINE_CHARACTERS:
                raise csv.Error
            taken.append(line)
            yield line

    number = 1
    try:
        for record in csv.reader(lines(), delimiter=separator, skipinitialspace=True):
            if len(taken) > 1:
                # A cell of several lines must be quoted without fault, or a stray quote has swallowed whole rows.
                next(csv.reader(taken, delimiter=separator, skipinitialspace=True, strict=True))
            yield list(map(unguarded, record)) if "'" in taken[0] else record
            taken.clear()
            number += 1
    except csv.Error:
        raise RelDeskError(f"Row {number} has a quotation mark that is never closed, or is far too long.") from None


def _guess_separator(text: str) -> str:
    """The one that shows the most headings in a row, or else that splits the most rows alike."""
    if _QUOTED_THOUSANDS.search(text) and _ONE_COLUMN.fullmatch(text):
        return ","  # a spreadsheet quotes "1,500" only where commas separate the cells
    headings, alike = {}, {}
    for separator in SEPARATORS:
        records = list(islice(csv.reader(io.StringIO(text, newline=""), delimiter=separator), 150))
        roles = [[match_heading(cleaned(cell), tuple(ROLES)) for cell in record[:200]] for record in records]
        if separator == "\t" and any(len(row) == 1 and row[0] and row[0].role == "time" for row in roles):
            headings[separator] = 1.5  # life data in one column, where a comma is part of a number
        else:
            headings[separator] = max((len(row) - row.count(None) for row in roles), default=0)
        alike[separator] = max(Counter(len(record) for record in records if len(record) > 1).values(), default=0)
    if max(headings.values()) > 1:
        return max(headings, key=headings.__getitem__)
    return "\t" if _is_column_of_numbers(text.split()) else max(alike, key=alike.__getitem__)


def _is_column_of_numbers(lines: list[str]) -> bool:
    """With decimal commas, and not times with their status of 0 or 1."""
    are_statuses = all(line.endswith((",0", ",1")) for line in lines)
    return not are_statuses and all(re.fullmatch(r"[\d.]+(,\d+)?", line) for line in lines)
