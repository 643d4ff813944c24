"""A recognised table: its rows of data, and their cells as checked numbers in the project's unit."""

import math
import re
from collections.abc import Iterator
from fractions import Fraction

from reldesk.formats.tables.decimal_mark import decimal_mark
from reldesk.formats.tables.headings import match_heading
from reldesk.formats.tables.layout import Layout
from reldesk.formats.tables.numbers import CURRENCIES, read_number
from reldesk.formats.tables.reading import Destination, Reading
from reldesk.formats.tables.roles import LIFE, ROLES
from reldesk.formats.tables.sheet import CellError, Progress, Row, folded, spread_merges, text_of, watched
from reldesk.formats.tables.traps import refuse_split_cells, refuse_unread_units
from reldesk.formats.tables.units import bare_scale, parse_unit, scaled
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.expressions import ExpressionError, names_in
from reldesk.model.project import Project
from reldesk.model.time_units import hours_in
from reldesk.model.values import PER_TIME, TIME, Number
from reldesk.model.wording import listed

TIME_UNIT_LABEL = "Time unit"
_TOTAL = re.compile(
    r"((grand |system |sub-? ?)?totals?( system)?|sum|(zwischen)?summe|gesamt|합계|총계|소계)(?P<of> .+?)?:?"
)
_YES_OR_NO = dict.fromkeys(("1", "yes", "y", "true", "up", "x"), True) | dict.fromkeys(
    ("0", "no", "n", "false", "down"), False
)


class Table:
    def __init__(self, layout: Layout, choices: Reading, destination: Destination, progress: Progress) -> None:
        self.layout = layout
        self.choices = choices
        self.progress = progress
        self.notes: list[str] = []
        self.places = self._places()
        self.project = destination.project or Project(time_unit=self._own_time_unit())
        self.rows = self._data_rows()
        self._factors = {at: self._column_factor(at) for at, column in enumerate(layout.columns) if column.role}
        self.decimal_mark = choices.decimal_mark or decimal_mark(layout, self.each_row(), self.notes)
        # The orientation, once a matrix has been read.
        self.from_rows: bool | None = None
        refuse_unread_units(layout, self.rows, choices, self.project.time_unit)
        self._note_unread_columns()

    def each_row(self) -> Iterator[Row]:
        return watched(self.rows, self.progress)

    def columns_of(self, role: str) -> list[int]:
        return [at for at, column in enumerate(self.layout.columns) if column.role == role]

    def require(self, *roles: str) -> None:
        """Refuses the table unless it has one of the roles."""
        if self.places.keys().isdisjoint(roles):
            labels = listed([ROLES[role].label for role in roles], most=None, joiner="or")
            raise RelDeskError(f"No column is read as {labels}. Add that heading, or choose the column.")

    def text(self, row: Row, role: str) -> str:
        return text_of(row.at(self.places[role])) if role in self.places else ""

    def required_text(self, row: Row, role: str) -> str:
        if text := self.text(row, role):
            return text
        raise self.error(row, role, "the cell is empty. Fill it in, or remove the row.")

    def flag(self, row: Row, role: str) -> bool | None:
        text = self.text(row, role)
        if text and folded(text) not in _YES_OR_NO:
            raise self.error(row, role, f"{quoted(text)} is neither yes nor no. Write 1 or 0.")
        return _YES_OR_NO[folded(text)] if text else None

    def number(self, row: Row, role: str) -> Number | None:
        """None for an empty cell, or a role that no column has."""
        return self.number_at(row, self.places[role]) if role in self.places else None

    def number_at(self, row: Row, at: int) -> Number | None:
        cell, quantity = row.at(at), ROLES[self.layout.columns[at].role].quantity
        if cell == "" or quantity is None:
            return None
        typed = read_number(cell, self.decimal_mark)
        factor = None if typed is None else self._cell_factor(at, typed.unit)
        if typed is None or factor is None:
            return self._expression(row, at)
        value = float(scaled(typed.value, factor))
        refusal = quantity.refusal(value) if math.isfinite(value) else "must be within the range of numbers"
        if refusal:
            percent = " If these are percentages, put (%) in the heading." if quantity.most == 1 < value <= 100 else ""
            raise self.layout.error(row, at, f"{refusal}, but it is {quoted(text_of(cell))}.{percent}")
        return round(value) if quantity.whole or (value.is_integer() and abs(value) < 1e15) else value

    def factor(self, role: str) -> Fraction:
        return self._factors[self.places[role]]

    def error(self, row: Row, role: str, message: str) -> CellError:
        return self.layout.error(row, self.places[role], message)

    def note_rows(self, numbers: list[int], remark: str) -> None:
        if numbers:
            self.notes.append(f"{'Rows' if len(numbers) > 1 else 'Row'} {listed(numbers)}: {remark}")

    def _places(self) -> dict[str, int]:
        places: dict[str, int] = {}
        for at, column in enumerate(self.layout.columns):
            if column.role and places.setdefault(column.role, at) != at and not ROLES[column.role].repeats:
                both = f"this and column {self.layout.column_title(places[column.role])} both give"
                message = f"{both} the {ROLES[column.role].label}. Remove one, or choose which is read."
                raise self.layout.error(self.layout.headings, at, message)
        return places

    def _own_time_unit(self) -> str:
        """Hours, unless a row above the headings names the unit, or the table counts in something like cycles."""
        for row in self._title_rows():
            if folded(text_of(row.at(0))) == folded(TIME_UNIT_LABEL) and row.at(1):
                return text_of(row.at(1))
        units = (parse_unit(c.unit) for c in self.layout.columns if c.role and ROLES[c.role].dimension)
        return next((u.base for u in units if u and u.is_known() and hours_in(u.base) is None), Project().time_unit)

    def _title_rows(self) -> list[Row]:
        return [row for row in self.layout.sheet.rows[: self.layout.start] if row.number < self.layout.headings.number]

    def _data_rows(self) -> list[Row]:
        titles = [row.number for row in self._title_rows() if row.at(0) != TIME_UNIT_LABEL]
        self.note_rows(titles, "above the headings, so not read.")
        read = [at for at, column in enumerate(self.layout.columns) if column.role]
        rows, remarks, totals = [], [], []
        for row in watched(self.layout.sheet.rows[self.layout.start :], self.progress):
            refuse_split_cells(self.layout, row, self.choices)
            if all(row.at(at) == "" for at in read):
                remarks.append(row.number)
            elif self._is_total(row):
                totals.append(row.number)
            else:
                rows.append(row)
        self.note_rows(remarks, "nothing in the columns that are read.")
        self.note_rows(totals, "totals, so not read.")
        if not rows:
            raise RelDeskError("The table has no rows of data below its headings.")
        spread = spread_merges(rows, (merge for merge in self.layout.sheet.merges if merge.column in read))
        merged = [row.number for row, own in zip(spread, rows, strict=True) if row is not own]
        self.note_rows(merged, "a merged cell is read for each of its rows.")
        return spread

    def _is_total(self, row: Row) -> bool:
        first = next(text_of(cell) for cell in row.cells if cell != "")
        match = _TOTAL.fullmatch(folded(first))
        # "Total FIT" is a total, and "Total pressure probe" is a part.
        if not match or (match["of"] and not match_heading(match["of"], (*LIFE, "cost", "count", "time"))):
            return False
        return not (self.text(row, "after") or self.text(row, "to") or first in self.layout.headings.cells)

    def _note_unread_columns(self) -> None:
        rows = self.layout.sheet.rows[self.layout.start :]
        spare = (at for at, column in enumerate(self.layout.columns) if not column.role)
        if unread := [self.layout.column_title(at) for at in spare if any(row.at(at) != "" for row in rows)]:
            self.notes.append(f"{'Columns' if len(unread) > 1 else 'Column'} {listed(unread, 20)}: not read.")
        timed = {at: c for at, c in enumerate(self.layout.columns) if c.role and ROLES[c.role].dimension}
        bare = [self.layout.column_title(at) for at, column in timed.items() if not column.unit]
        if bare and any(self._factors[at] != 1 and not ROLES[column.role].unit for at, column in timed.items()):
            self.notes.append(
                f"No unit is given for column {listed(bare)}, so it is taken as {self.project.time_unit}."
            )

    def _column_factor(self, at: int) -> Fraction:
        column = self.layout.columns[at]
        dimension = ROLES[column.role].dimension
        if not dimension:
            return bare_scale(column.unit)
        # "MTBF / h" is how the standards write a quantity in hours.
        unit = column.unit.removeprefix("/").strip() if dimension == TIME else column.unit
        if (factor := self._time_factor(unit, dimension) if unit else Fraction(1)) is not None:
            role = ROLES[column.role]
            if role.unit and at not in self.choices.columns and factor != self._time_factor(role.unit, dimension):
                cure = f'Head the column "{role.label}" alone, or "Failure rate ({unit})".'
                raise self.layout.error(self.layout.headings, at, f"{role.label} is not in {quoted(unit)}. {cure}")
            return factor
        own = dimension.replace(TIME, self.project.time_unit)
        others = "1/year, FIT or FPMH" if dimension == PER_TIME else "min, days or years"
        cure = f"Use {own}, or one such as {others}." if hours_in(self.project.time_unit) else f"Give it in {own}."
        raise self.layout.error(
            self.layout.headings, at, f"the unit {quoted(unit)} cannot be converted to {own}. {cure}"
        )

    def _time_factor(self, text: str, dimension: str) -> Fraction | None:
        if folded(text) == folded(dimension.replace(TIME, self.project.time_unit)):
            return Fraction(1)
        unit = parse_unit(text)
        return unit.factor_to(self.project.time_unit) if unit and unit.is_rate == (dimension == PER_TIME) else None

    def _cell_factor(self, at: int, unit: str) -> Fraction | None:
        """A cell's own unit overrides its column's."""
        if not unit or unit in CURRENCIES:
            return self._factors[at]
        role = ROLES[self.layout.columns[at].role]
        if role.dimension and unit == "%":
            column_unit = self.layout.columns[at].unit
            return None if role.dimension == TIME else self._factors[at] / (1 if "%" in column_unit else 100)
        if role.dimension:
            return self._time_factor(unit, role.dimension)
        return Fraction(1, 100) if unit == "%" else None

    def _expression(self, row: Row, at: int) -> Number:
        """Text will do for a number only if it is arithmetic on the project's parameters."""
        text = text_of(row.at(at))
        try:
            names = names_in(text)
        except ExpressionError:
            names = set()
        if names and names <= self.project.parameters.keys():
            return scaled(text, self._factors[at])
        other = read_number(text, "," if self.decimal_mark == "." else ".")
        why = " with the chosen decimal mark" if other and not other.unit else ""
        raise self.layout.error(row, at, f"{quoted(text)} is not a number{why}. Correct the cell.")
