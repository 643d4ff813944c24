"""Numbers as people type them: with either decimal mark, with thousands grouped, and perhaps with a unit."""

import math
import re
from typing import NamedTuple

from reldesk.formats.tables.sheet import Cell, folded

DECIMAL_MARKS = {".": "Point (1,234.5)", ",": "Comma (1.234,5)"}
CURRENCIES = "$€£¥₩"

_NUMBER = re.compile(
    rf"[{CURRENCIES}]? ?([+-]?)([0-9.,' ]*[0-9][.,]?)(?:e([+-]?[0-9]+)| ?[x*] ?10\^([+-]?[0-9]+))? *(.*)", re.DOTALL
)
_UNGROUPED = {mark: re.compile(rf"[0-9]*(?:[{mark}][0-9]*)?") for mark in DECIMAL_MARKS}
_GROUPED = {
    mark: re.compile(rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+)(?:[{mark}](?:[0-9]{{3}} )*[0-9]*)?")
    for mark, group in (".,", ",.")
}
_DIGITS_ONLY = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


class Typed(NamedTuple):
    # Not finite if it is out of the range of floats.
    value: float
    unit: str = ""


def read_number(cell: Cell, mark: str) -> Typed | None:
    """None if the cell is not a number when written with this decimal mark."""
    if not isinstance(cell, str):
        return Typed(cell)
    if cell.isascii() and cell.isdigit():
        return Typed(float(cell))
    if not (match := _NUMBER.fullmatch(folded(cell))):
        return None
    sign, digits, exponent, power, unit = match.groups()
    if not (_UNGROUPED if exponent or power else _GROUPED)[mark].fullmatch(digits):
        return None
    digits = digits.translate(_DIGITS_ONLY[mark])
    value = float(f"{sign}{digits}e{exponent or power or 0}")
    return Typed(math.nan if value == 0 and digits.strip("0.") else value, unit)


def plain_number(cell: Cell) -> float | None:
    """Its value with either mark: good enough to tell numbers from words, and for their sign."""
    found = read_number(cell, ".") or read_number(cell, ",")
    return None if found is None or found.unit else found.value
