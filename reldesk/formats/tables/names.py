"""Finds the item that a cell refers to, whatever its letter case."""

from collections.abc import Iterable

from reldesk.formats.tables.sheet import Row, cleaned, folded
from reldesk.formats.tables.table import Table
from reldesk.model.errors import quoted


class Names:
    def __init__(self, names: Iterable[str]) -> None:
        self.exact = set(names)
        # None where several names differ only in case or spacing.
        self._loose: dict[str, str | None] = {}
        for name in self.exact:
            key = loose(name)
            self._loose[key] = None if key in self._loose else name

    def find(self, text: str) -> str | None:
        return text if text in self.exact else self._loose.get(loose(text))


def loose(name: str) -> str:
    return " ".join(folded(cleaned(name)).split())


def named_rows(table: Table, role: str) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for row in table.each_row():
        name = table.required_text(row, role)
        if (first := rows.setdefault(name, row)) is not row:
            raise table.error(row, role, f"{quoted(name)} is also in row {first.number}. Give each its own name.")
    return rows
