"""Parts of a form that have a heading: plain, folding, optional and repeated."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFrame, QToolButton

from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor, Remark, Stack
from reldesk.gui.forms.simple import TextEditor
from reldesk.gui.icons import set_icon
from reldesk.gui.widgets.controls import icon_button
from reldesk.gui.widgets.layouts import column, discard, row
from reldesk.gui.widgets.text import Label
from reldesk.model.base import unique_name
from reldesk.model.edits.naming import rename_item
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.law_defaults import USUAL_LIFE, typical_time
from reldesk.model.rbd import CommonCause, Preventive
from reldesk.model.rbd.maintenance import SPARE_POOL, ImperfectRepair, ProofTest, SparePool
from reldesk.model.rounding import to_digits
from reldesk.model.values import Value, rename_references, set_at

MakeForm = Callable[[Binding], Editor]

# What a part holds when it is first added, given the time scale of its owner's life.
_NEW: dict[type[Value], Callable[[float], Value]] = {
    Preventive: lambda life: Preventive(age=to_digits(life / 2, 2)),
    ProofTest: lambda life: ProofTest(period=to_digits(life / 10, 1)),
    ImperfectRepair: lambda life: ImperfectRepair(age_kept=0.5),
    SparePool: lambda life: SparePool(id="Spares", stock=1),
}


class Section(Stack):
    def __init__(self, heading: str, content: Editor) -> None:
        super().__init__(content.binding)
        self.lines.setContentsMargins(0, 8, 0, 0)
        self.lines.addWidget(Label(heading, "heading"))
        self.add(content)


class Fold(Editor):
    """A section that is built only once it is opened. It opens by itself while it is in use."""

    wide = True

    def __init__(self, binding: Binding, heading: str, make: MakeForm, in_use: Callable[[], bool]) -> None:
        super().__init__(binding)
        self._make = make
        self.content: Editor | None = None
        self.handle = QToolButton()
        self.handle.setText(heading)
        self.handle.setCheckable(True)
        self.handle.setProperty("role", "fold")
        self.handle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._lines = column(self.handle, spacing=2)
        self._lines.setContentsMargins(0, 6, 0, 0)
        self.setLayout(self._lines)
        self.handle.setChecked(in_use())
        self.handle.toggled.connect(self.refresh)

    def refresh(self) -> None:
        is_open = self.handle.isChecked()
        set_icon(self.handle, "chevron-down" if is_open else "chevron-right")
        if is_open and self.content is None:
            self.content = self._make(self.binding)
            self._lines.addWidget(self.content)
        if self.content is not None:
            self.content.setVisible(is_open)
            self.content.refresh()


class OptionalEditor(Editor):
    """A part that is added and removed by a tick."""

    wide = True

    def __init__(self, binding: Binding, heading: str, kind: type[Value], make: MakeForm) -> None:
        super().__init__(binding)
        self._kind, self._make = kind, make
        self.content: Editor | None = None
        self.box = QCheckBox(heading)
        self.box.setProperty("role", "heading")
        self.box.clicked.connect(self._flip)
        self._lines = column(self.box, spacing=5)
        self._lines.setContentsMargins(0, 6, 0, 0)
        self.setLayout(self._lines)

    def refresh(self) -> None:
        present = [value is not None for value in self.binding.values()]
        everywhere = bool(present) and all(present)
        states = Qt.CheckState
        self.box.setCheckState(
            states.Checked if everywhere else states.PartiallyChecked if any(present) else states.Unchecked
        )
        if everywhere and self.content is None:
            self.content = self._make(self.binding)
            self._lines.addWidget(self.content)
        elif not everywhere:
            discard(self.content)
            self.content = None
        if self.content is not None:
            self.content.refresh()

    def _flip(self) -> None:
        if self.content is not None:
            self.binding.set(None)
            return
        lives = self.binding.beside("life").values()
        new = _NEW[self._kind](typical_time(lives[0] if lives else None, self.binding.parameters, USUAL_LIFE))
        self.binding.update(lambda old: old or new)


class ListEditor(Editor):
    """A short list of a diagram's named parts, a card for each."""

    wide = True

    def __init__(self, binding: Binding, heading: str, kind: type[Value], make: MakeForm) -> None:
        super().__init__(binding)
        self._kind, self._make = kind, make
        self._cards: list[tuple[QFrame, Stack]] = []
        head = row(Label(heading, "heading"), None)
        if kind in _NEW:
            self.add_button = icon_button("plus", "Add one", self._add)
            head.addWidget(self.add_button)
        self._remark = Remark()
        self._lines = column(head, self._remark, spacing=4)
        self._lines.setContentsMargins(0, 8, 0, 0)
        self.setLayout(self._lines)

    def refresh(self) -> None:
        count = len(self._items())
        while len(self._cards) > count:
            discard(self._cards.pop()[0])
        while len(self._cards) < count:
            self._add_card(len(self._cards))
        for _, form in self._cards:
            form.refresh()
        self._remark.show_problems(self.binding.problems(inside=False))
        self.setHidden(not count and self._kind not in _NEW)

    def _items(self) -> tuple[Any, ...]:
        items = self.binding.value()
        return items if isinstance(items, tuple) else ()

    def _add_card(self, at: int) -> None:
        form = Stack(self.binding.at(at))
        name = TextEditor(self.binding.at(at, "id"), partial(self._rename, at))
        form.editors.append(name)
        form.lines.addLayout(row((name, 1), icon_button("close", "Remove", partial(self._remove, at))))
        form.add(self._make(form.binding))
        card = QFrame()
        card.setProperty("role", "card")
        card.setLayout(column(form, margin=6))
        self._lines.addWidget(card)
        self._cards.append((card, form))

    def _add(self) -> None:
        new: Any = _NEW[self._kind](USUAL_LIFE)
        name = unique_name(new.id, [item.id for item in self._items()])
        self.binding.update(lambda items: (*items, set_at(new, ("id",), name)))

    def _remove(self, at: int) -> None:
        self.binding.update(lambda items: items[:at] + items[at + 1 :])

    def _rename(self, at: int, new: str) -> None:
        model: Any = self.binding.model
        old = self._items()[at].id
        if self._kind is CommonCause:
            model = rename_item(model, old, new)
        elif not new or (new != old and new in [item.id for item in self._items()]):
            raise RelDeskError(f"{quoted(new)} cannot be its name: each needs one of its own.")
        else:
            model = rename_references(set_at(model, (*self.binding.path, at, "id"), new), SPARE_POOL, {old: new})
        self.binding.workspace.document.edit_model("Rename", model)
