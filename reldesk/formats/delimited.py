"""Rows as CSV or tab-separated text that a spreadsheet reads as it was meant."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from numbers import Integral, Real

# A spreadsheet would run these as formulas. An apostrophe before one keeps it text.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def delimited_text(rows: Iterable[Sequence[object]], delimiter: str = ",") -> str:
    """Numbers are written in full, and None as an empty cell."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def unguarded(text: str) -> str:
    """The text without the apostrophe that `delimited_text` puts before a would-be formula."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, Real) and not isinstance(value, Integral):
        return repr(float(value)).removesuffix(".0")
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else str(value)
