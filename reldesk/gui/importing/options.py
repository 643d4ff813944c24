"""The choices that govern a whole table, each showing what was worked out until the user picks another."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from reldesk.formats.tables.decoding import ENCODINGS
from reldesk.formats.tables.importing import Preview
from reldesk.formats.tables.kinds import MATRICES, TABLE_KINDS
from reldesk.formats.tables.numbers import DECIMAL_MARKS
from reldesk.formats.tables.text import SEPARATORS
from reldesk.gui.widgets.controls import Choice
from reldesk.gui.widgets.layouts import column, holder, row
from reldesk.gui.widgets.text import Label

# Each field of a Reading, and its label.
_LABELS = {
    "kind": "Kind of table",
    "sheet": "Sheet",
    "heading_row": "Headings",
    "from_rows": "Direction",
    "decimal_mark": "Decimal mark",
    "separator": "Separator",
    "encoding": "Encoding",
}
_MOST_HEADING_ROWS = 30


class ReadingOptions(QWidget):
    # A field of the Reading, and its new value.
    chosen = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.choices = {field: Choice() for field in _LABELS}
        self._holders = {}
        for field, choice in self.choices.items():
            choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            choice.setMaximumWidth(240)
            choice.setAccessibleName(_LABELS[field])
            choice.chosen.connect(partial(self.chosen.emit, field))
            self._holders[field] = holder(column(Label(_LABELS[field], "muted"), choice, spacing=2))
            self._holders[field].setVisible(False)
        self.setLayout(row(*self._holders.values(), None, spacing=10))

    def show_preview(self, preview: Preview) -> None:
        for field, options in _options(preview).items():
            self.choices[field].set_options(options)
            self.choices[field].show_value(getattr(preview.reading, field), "Choose…")
            self._holders[field].setVisible(bool(options))


def _options(preview: Preview) -> dict[str, list[tuple[str, object]]]:
    """No options where a choice means nothing for this table."""
    reading = preview.reading
    numbers = sorted({row.number for row in preview.rows[:_MOST_HEADING_ROWS]} | {reading.heading_row or 0, 0})
    directions = {True: "From row to column", False: "From column to row"}
    encodings = {reading.encoding: reading.encoding, **ENCODINGS} if reading.encoding else {}
    separators = (
        {**SEPARATORS, reading.separator: SEPARATORS.get(reading.separator, reading.separator)}
        if reading.separator
        else {}
    )
    labels: dict[str, Mapping[Any, str]] = {
        "kind": {key: kind.label for key, kind in TABLE_KINDS.items()} if preview.rows else {},
        "sheet": {name: name for name in preview.sheets} if len(preview.sheets) > 1 else {},
        "heading_row": {number: f"Row {number}" if number else "None" for number in numbers} if reading.kind else {},
        "from_rows": directions if reading.kind in MATRICES else {},
        "decimal_mark": DECIMAL_MARKS if reading.kind else {},
        "separator": separators,
        "encoding": encodings,
    }
    return {field: [(text, value) for value, text in options.items()] for field, options in labels.items()}
