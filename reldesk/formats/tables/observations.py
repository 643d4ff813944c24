"""A table of times as life data."""

from collections.abc import Sequence

from reldesk.formats.tables.numbers import plain_number
from reldesk.formats.tables.sheet import Cell, Row, folded, text_of
from reldesk.formats.tables.table import Table
from reldesk.model.errors import quoted
from reldesk.model.studies.life_data import LifeData, Observation
from reldesk.model.values import Number, replace
from reldesk.model.wording import counted

_FAILED = ("f", "failed", "failure", "fail", "ausfall", "ausgefallen", "고장")
_SUSPENDED = ("s", "suspended", "suspension", "c", "censored", "right censored", "survived", "running", "zensiert")
# Whether the unit failed.
STATUS_WORDS = dict.fromkeys(_FAILED, True) | dict.fromkeys(_SUSPENDED, False)
_FLAGS = dict.fromkeys(("yes", "y", "true"), True) | dict.fromkeys(("no", "n", "false"), False)


def new_life_data(table: Table, name: str) -> tuple[LifeData, str]:
    return extended_life_data(table, LifeData(name=name))


def extended_life_data(table: Table, study: LifeData) -> tuple[LifeData, str]:
    table.require("time")
    grouped = not table.places.keys().isdisjoint(("failures", "suspensions"))
    if grouped and (clash := table.places.keys() & {"status", "censored", "count"}):
        message = "the table also counts Failures or Suspensions. Choose which columns are read."
        raise table.error(table.layout.headings, min(clash), message)
    if not grouped and table.places.keys().isdisjoint(("status", "censored")):
        _refuse_unread_status(table)
    observations, uncounted, empty = [], [], []
    for row in table.each_row():
        table.required_text(row, "time")
        time = table.number(row, "time") or 0
        counts = _grouped_counts(table, row) if grouped else {_failed(table, row): table.number(row, "count")}
        if time == 0 and counts.get(True, 0) != 0:
            raise table.error(row, "time", "a failure's time must be more than 0. Give its age, or remove the row.")
        uncounted += [row.number] if None in counts.values() and "count" in table.places else []
        empty += [row.number] if all(count == 0 for count in counts.values()) else []
        observations += [
            Observation(time=time, failed=f, count=count or 1) for f, count in counts.items() if count != 0
        ]
    table.note_rows(uncounted, "the Count is empty, so it is taken as 1.")
    table.note_rows(empty, "no units, so left out.")
    return replace(study, observations=(*study.observations, *observations)), tally(observations)


def tally(observations: Sequence[Observation]) -> str:
    if any(isinstance(observation.count, str) for observation in observations):
        return counted(len(observations), "row")
    failures = sum(int(observation.count) for observation in observations if observation.failed)
    suspensions = sum(int(observation.count) for observation in observations) - failures
    return f"{counted(failures, 'failure')} and {counted(suspensions, 'suspension')}"


def _grouped_counts(table: Table, row: Row) -> dict[bool, Number | None]:
    return {True: table.number(row, "failures") or 0, False: table.number(row, "suspensions") or 0}


def _failed(table: Table, row: Row) -> bool:
    verdicts = set()
    for role in ("status", "censored"):
        if role in table.places:
            text = table.required_text(row, role)
            if (failed := _verdict(text, one_means=role == "status")) is None:
                codes = "1, F or failed; or 0, S, suspended or censored" if role == "status" else "1 or 0"
                raise table.error(row, role, f"{quoted(text)} is not a status. Write {codes}.")
            verdicts.add(failed)
    if len(verdicts) > 1:
        raise table.error(row, "censored", "this contradicts the Status. Correct one of them.")
    return False not in verdicts


def _verdict(cell: Cell, one_means: bool) -> bool | None:
    word = folded(text_of(cell)).removesuffix(".")
    if word in STATUS_WORDS:
        return STATUS_WORDS[word]
    flag = _FLAGS[word] if word in _FLAGS else plain_number(cell)
    return flag == one_means if flag in (0, 1) else None


def _refuse_unread_status(table: Table) -> None:
    """Taking suspensions for failures would shorten the life without a word."""
    for at in table.columns_of(""):
        verdicts = {cell and _verdict(cell, one_means=True) for cell in {text_of(row.at(at)) for row in table.rows}}
        if len(verdicts) > 1 and None not in verdicts and at not in table.choices.columns:
            cure = "Head it Status if 1 means failed, or Censored if 1 means still working; or else remove it."
            raise table.layout.error(table.layout.headings, at, f"this may tell failures from suspensions. {cure}")
    if table.columns_of(""):
        table.notes.append("There is no Status column, so every time is a failure.")
