"""Asks how many redundant copies to make."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QFormLayout, QPushButton, QSpinBox, QWidget

from reldesk.gui.canvas.popups import Attempt, Popup

_MOST_COPIES = 1000


class RedundancyPopup(Popup):
    def __init__(self, parent: QWidget, make: Callable[[int, int], None], attempt: Attempt) -> None:
        super().__init__(parent, attempt)
        self._make = make
        self.count = QSpinBox(self, minimum=2, maximum=_MOST_COPIES)
        self.count.setToolTip("The original counts as one.")
        self.needed = QSpinBox(self, minimum=1, maximum=2)
        self.needed.setToolTip("More than one adds a vote.")
        self.count.valueChanged.connect(self.needed.setMaximum)
        button = QPushButton("Make copies", self, default=True)
        button.clicked.connect(self.take)
        form = QFormLayout(self)
        form.addRow("In parallel, in all (n)", self.count)
        form.addRow("Must work (k)", self.needed)
        form.addRow(button)
        self.count.setFocus()
        self.count.selectAll()

    def chosen(self) -> Callable[[], object]:
        return partial(self._make, self.count.value(), self.needed.value())
