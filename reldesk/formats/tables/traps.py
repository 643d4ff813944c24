"""Refuses tables whose cells all look sound, and yet would be misread."""

import re
from itertools import pairwise

from reldesk.formats.tables.layout import Layout
from reldesk.formats.tables.reading import Reading
from reldesk.formats.tables.roles import ROLES
from reldesk.formats.tables.sheet import Row, folded, text_of
from reldesk.formats.tables.units import parse_unit
from reldesk.model.errors import quoted

_SPLIT_NUMBER = re.compile(r"[1-9]\d{0,2},\d{3}(\.\d+)?")
_UNIT_HEADING = re.compile(r"\bunits?\b|uom|einheit|단위")


def refuse_split_cells(layout: Layout, row: Row, choices: Reading) -> None:
    """An unquoted 20,000 becomes two cells, and shifts the rest of its row."""
    width = len(layout.headings.cells)
    if layout.sheet.separator != "," or not width:
        return
    too_long = len(row.cells) > width
    for at, (left, right) in enumerate(pairwise(map(str, row.cells))):
        role = layout.columns[at].role if too_long or right.startswith("0") else ""
        if role and ROLES[role].quantity and _SPLIT_NUMBER.fullmatch(f"{left},{right}"):
            raise layout.error(row, at, f"{left},{right} seems to be one number, split at its comma. Put it in quotes.")
    for at in range(width, len(row.cells)):
        if row.cells[at] != "" and at not in choices.columns:
            cure = "Put quotes round a number or a name that has a comma, or give the column a heading."
            raise layout.error(row, at, f"{quoted(str(row.cells[at]))} lies past the last heading. {cure}")


def refuse_unread_units(layout: Layout, rows: list[Row], choices: Reading, time_unit: str) -> None:
    """A column of units does not say which of the other columns it governs."""
    if all(column.unit for column in layout.columns if column.role and ROLES[column.role].dimension):
        return
    for at, column in enumerate(layout.columns):
        if column.role or at in choices.columns or not _UNIT_HEADING.search(folded(layout.heading(at))):
            continue
        for row in rows:
            text = text_of(row.at(at))
            # A lone letter is more likely to name a plant's unit A.
            unit = parse_unit(text) if text != "A" else None
            if unit and unit.is_known() and unit.factor_to(time_unit) != 1:
                cure = (
                    'Put the unit in the heading, as in "MTBF (years)", or after each number, and remove this column.'
                )
                raise layout.error(row, at, f"{quoted(text)} is a unit, but units are not read from a column. {cure}")
