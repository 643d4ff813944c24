"""A row's life and repair laws: from columns such as MTBF, or written out, as in `gamma(shape=2, rate=0.01)`."""

import json
import math
import re
from typing import Any

import msgspec

from reldesk.formats.schema_errors import explain
from reldesk.formats.tables.roles import LIFE, REPAIR, ROLES
from reldesk.formats.tables.sheet import Row, column_letter, folded
from reldesk.formats.tables.table import Table
from reldesk.formats.tables.units import in_other_unit
from reldesk.model.errors import quoted
from reldesk.model.evaluation import evaluated
from reldesk.model.laws import Erlang, Exponential, Law, Probability, Weibull
from reldesk.model.parameters import evaluate_parameters
from reldesk.model.values import Number, tag_of

_RATES = ("rate", "fpmh", "fit", "repair_rate")
_MEANS = ("mtbf", "mttf", "mttr")
# Columns that repeat one another, such as MTBF and FIT, may differ by their rounding.
_AGREEMENT = 0.01
_SHORT_NAMES = {"exp": "exponential", "fixed": "probability"}


def written_law(law: Law) -> str:
    fields = msgspec.to_builtins(law)
    return f"{fields.pop('law')}({', '.join(f'{name}={json.dumps(value)}' for name, value in fields.items())})"


def decoded_value(table: Table, row: Row, role: str, raw: dict[str, Any], kind: Any) -> Any:
    """Fields of the project file, which a cell gave, as a value in the project's unit."""
    try:
        return in_other_unit(msgspec.convert(raw, kind), table.factor(role))
    except msgspec.ValidationError as error:
        raise table.error(row, role, explain(error, raw).removeprefix("The project: ")) from None


def json_object(text: str) -> dict[str, Any] | None:
    try:
        raw = msgspec.json.decode(text)
    except (msgspec.MsgspecError, RecursionError):
        return None
    return raw if isinstance(raw, dict) else None


class LawColumns:
    """The columns of a table that give one of a row's laws."""

    def __init__(self, table: Table, roles: tuple[str, ...], written: str) -> None:
        self.table = table
        self.roles = sorted((role for role in roles if role in table.places), key=table.places.__getitem__)
        self._numeric = [role for role in self.roles if role != written]
        self._written = written
        self._parameters = evaluate_parameters(table.project.parameters)[0]
        self._repeats_noted = False

    @classmethod
    def life(cls, table: Table) -> "LawColumns":
        return cls(table, LIFE, "life_law")

    @classmethod
    def repair(cls, table: Table) -> "LawColumns":
        return cls(table, REPAIR, "repair_law")

    def required(self, row: Row) -> Law:
        if (law := self.read(row)) is not None:
            return law
        raise self.table.error(row, self.roles[0], "the cell is empty, so the row has no life. Fill it in.")

    def read(self, row: Row) -> Law | None:
        """None if all the cells are empty."""
        numbers = {role: value for role in self._numeric if (value := self.table.number(row, role)) is not None}
        law = self._from_numbers(row, numbers) if numbers else None
        text = self.table.text(row, self._written)
        if not text or (law is not None and _SHORT_NAMES.get(folded(text), folded(text)) == tag_of(type(law))):
            return law
        if law is not None:
            given = f"the row's numbers give the {tag_of(type(law))} law, and not {quoted(text)}"
            raise self.table.error(row, self._written, f"{given}. Write the law out here, and empty the others.")
        return self._from_text(row, text)

    def _from_numbers(self, row: Row, numbers: dict[str, Number]) -> Law:
        laws: dict[str, Law] = {}
        if not numbers.keys().isdisjoint(("shape", "scale", "location")):
            shape, scale = (
                self._partner(row, numbers, role, "shape", "scale", "location") for role in ("shape", "scale")
            )
            laws["shape"] = Weibull(shape=shape, scale=scale, location=numbers.get("location", 0))
        if "phases" in numbers:
            laws["phases"] = Erlang(phases=numbers["phases"], rate=self._partner(row, numbers, "rate", "phases"))
        for role, number in numbers.items():
            if role in _RATES and not (role == "rate" and "phases" in numbers):
                laws[role] = Exponential(rate=number)
            elif role in _MEANS:
                laws[role] = Exponential(mean=number)
            elif role == "reliability":
                laws[role] = Probability(works=number)
        (first, law), *others = laws.items()
        for role, other in others:
            self._refuse_unless_same(row, first, law, role, other)
        return law

    def _partner(self, row: Row, numbers: dict[str, Number], wanted: str, *group: str) -> Number:
        if wanted in numbers:
            return numbers[wanted]
        given = next(role for role in group if role in numbers)
        message = f"the {ROLES[given].label} needs a {ROLES[wanted].label} beside it. Add one."
        raise self.table.error(row, wanted if wanted in self.table.places else given, message)

    def _refuse_unless_same(self, row: Row, first: str, law: Law, second: str, other: Law) -> None:
        rates = [
            each.evaluated_rate()
            for each in (law, other)
            if isinstance(each, Exponential) and not isinstance(each.rate or each.mean, str)
        ]
        used = f"{ROLES[first].label} in column {column_letter(self.table.places[first])}"
        if len(rates) < 2 or not math.isclose(*rates, rel_tol=_AGREEMENT):
            cure = "Empty one of the two cells, or choose which column is read."
            raise self.table.error(row, second, f"this gives another law than the {used}. {cure}")
        if not self._repeats_noted:
            self._repeats_noted = True
            self.table.notes.append(f"The {used} is used, and the {ROLES[second].label} agrees with it to 1%.")

    def _from_text(self, row: Row, text: str) -> Law:
        match = re.fullmatch(r"(\w+) ?\((.*)\)", text)
        fields = json_object("{" + re.sub(r"\b(\w+) ?=", r'"\1":', match[2]) + "}") if match else None
        if match is None or fields is None:
            message = f"{quoted(text)} is not a whole law. Write one such as lognormal(mu=8, sigma=0.5)."
            raise self.table.error(row, self._written, message)
        law: Law = decoded_value(self.table, row, self._written, {**fields, "law": match[1].lower()}, Law)
        for fault in evaluated(law, self._parameters)[1]:
            raise self.table.error(row, self._written, f"{fault.path[0]}: {fault.message}")
        return law
