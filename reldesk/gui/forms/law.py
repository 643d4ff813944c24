"""Chooses a law, and edits its fields."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

from reldesk.gui.forms.binding import MIXED, Binding
from reldesk.gui.forms.editor import Editor, Remark, labelled
from reldesk.gui.forms.law_preview import LawSketch
from reldesk.gui.forms.wording import PLACEHOLDERS
from reldesk.gui.widgets.controls import Choice, icon_button
from reldesk.gui.widgets.layouts import column, discard, holder, row
from reldesk.gui.widgets.text import Label
from reldesk.model import laws
from reldesk.model.law_defaults import USUAL_LIFE, USUAL_REPAIR, default_law, typical_time

# Named as text, because a form may hold a law and a law holds a form.
_FORM_FOR = "reldesk.gui.forms.form:form_for"
# A function that takes the law's Binding, and opens the window for the fit.
_APPROXIMATE = "reldesk.gui.groups.phase_fit:approximate"


class LawEditor(Editor):
    wide = True

    def __init__(self, binding: Binding, heading: str, *, optional: bool = False) -> None:
        super().__init__(binding)
        field = str(binding.path[-1])
        self._is_life = field.endswith("life")
        self._kind: object = None
        self.form: Editor | None = None
        kinds = [kind for kind in laws.LAWS.values() if field == "life" or kind is not laws.Probability]
        absent = [(PLACEHOLDERS.get(field, "None"), type(None))] if optional else []
        self.choice = Choice([*absent, *((kind.label, kind) for kind in kinds)])
        self.choice.setAccessibleName(heading)
        self.choice.chosen.connect(self._choose)
        self._fit = icon_button("approximately-equal", "Approximate by phase type…", self._approximate)
        self._fit.setFixedWidth(self.fontMetrics().horizontalAdvance("1/h "))
        self._sketch = LawSketch(binding) if field == "life" else None
        self._remark = Remark()
        chooser = holder(row((self.choice, 1), self._fit, spacing=4))
        self._lines = column(labelled(Label(heading, "heading", wrap=True), chooser), self._remark, spacing=5)
        self._lines.setContentsMargins(0, 8, 0, 0)
        if self._sketch:
            self._lines.addWidget(self._sketch)
        self.setLayout(self._lines)
        self.setFocusProxy(self.choice)

    def refresh(self) -> None:
        kinds = set(map(type, self.binding.values()))
        kind = kinds.pop() if len(kinds) == 1 else MIXED
        self.choice.show_value(kind, "several")
        if kind is not self._kind:
            self._kind = kind
            self._build(kind)
        if self.form:
            self.form.refresh()
        law = self.binding.value()
        self._fit.setEnabled(isinstance(law, laws.LawBase) and not isinstance(law, laws.Probability))
        self._remark.show_problems([] if self.form else self.binding.problems())
        if self._sketch:
            self._sketch.show_law(law if isinstance(law, laws.LawBase) else None)

    def _build(self, kind: Any) -> None:
        discard(self.form)
        self.form = None
        if kind in laws.LAWS.values():
            form_for: Callable[[Binding, Any], Editor] = resolve_name(_FORM_FOR)
            self.form = form_for(self.binding, kind)
            self._lines.insertWidget(1, self.form)

    def _choose(self, kind: Any) -> None:
        usual, parameters = USUAL_LIFE if self._is_life else USUAL_REPAIR, self.binding.parameters

        def changed(old: laws.Law | None) -> laws.Law | None:
            if kind is type(None) or kind is type(old):
                return None if kind is type(None) else old
            if old is None and kind is laws.Exponential and not self._is_life:
                return laws.Exponential(mean=usual)
            return default_law(kind, typical_time(old, parameters, usual))

        self.binding.update(changed)

    def _approximate(self) -> None:
        resolve_name(_APPROXIMATE)(self.binding)
