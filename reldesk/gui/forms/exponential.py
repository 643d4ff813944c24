"""An exponential law, typed as a rate, as a mean time, in FIT or per million hours."""

import re
from typing import NamedTuple

from reldesk.formats.figures import typed
from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor, Remark, labelled
from reldesk.gui.forms.numbers import NumberEditor
from reldesk.gui.widgets.controls import Choice
from reldesk.gui.widgets.layouts import column, discard, holder
from reldesk.model.laws import Exponential
from reldesk.model.time_units import hours_in
from reldesk.model.values import Number, quantities_of


class _Way(NamedTuple):
    field: str
    # For a rate that counts the failures in so many hours.
    hours: float | None = None


_RATE, _MEAN, _FIT, _FPMH = _Way("rate"), _Way("mean"), _Way("rate", 1e9), _Way("rate", 1e6)
# The way of typing a rate that was last chosen, which the next block starts with.
_habit = [_RATE]


def _tidy(number: float) -> float:
    return float(f"{number:.15g}")


def _inverse(number: Number) -> Number:
    if not isinstance(number, str):
        return _tidy(1 / number) if number else ""
    simple = re.fullmatch(r"1/(\w+)|1/\(([^()]*)\)", number)
    return (simple[1] or simple[2]) if simple else f"1/{number}" if number.isidentifier() else f"1/({number})"


class _WayEditor(NumberEditor):
    def __init__(self, law: Binding, way: _Way) -> None:
        super().__init__(law.at(way.field), quantities_of(Exponential)[way.field])
        self._law, self._way = law, way

    def unit_text(self) -> str:
        return "" if self._way.hours else super().unit_text()

    def text_of(self, value: Number) -> str:
        if self._way.hours is None:
            return typed(value)
        if isinstance(value, str):
            wrapped = re.fullmatch(rf"\(([^()]*)\)\*{re.escape(typed(self._factor()))}", value)
            return wrapped[1] if wrapped else f"({value})/{typed(self._factor())}" if value else ""
        return typed(_tidy(value / self._factor()))

    def read(self, text: str) -> Number | tuple[Number, ...]:
        number = super().read(text)
        if self._way.hours is None or isinstance(number, tuple):
            return number
        return f"({number})*{typed(self._factor())}" if isinstance(number, str) else _tidy(number * self._factor())

    def store(self, value: object, gesture: object) -> None:
        if isinstance(value, int | float | str):
            self._law.set(Exponential(**{self._way.field: value}), gesture)

    def _factor(self) -> float:
        return _tidy((hours_in(self.binding.time_unit) or 1) / (self._way.hours or 1))


class ExponentialForm(Editor):
    wide = True

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self._way: _Way | None = None
        self.editor: NumberEditor | None = None
        self.choice = Choice()
        self.choice.setProperty("role", "label")
        self.choice.setAccessibleName("Typed as")
        self.choice.chosen.connect(self._choose)
        self._slot = column()
        self._remark = Remark()
        tip = "Type a rate, a mean time, FIT (failures in 10⁹ h) or FPMH (failures in 10⁶ h)."
        self.setLayout(column(labelled(self.choice, holder(self._slot), tip), self._remark, spacing=2))

    def refresh(self) -> None:
        field = self.binding.path[-1]
        options = [("Rate", _RATE), ({"life": "MTBF", "repair": "MTTR"}.get(str(field), "Mean"), _MEAN)]
        if str(field).endswith("life") and hours_in(self.binding.time_unit):
            options += [("FIT", _FIT), ("FPMH", _FPMH)]
        self.choice.set_options(options)
        means = self.binding.at("mean").values()
        if means and None not in means:
            way = _MEAN
        else:
            # An expression stays as it was written, unless it is being typed in these units.
            habit = _RATE if isinstance(self.binding.at("rate").value(), str) else _habit[0]
            way = self._way if self._way not in (None, _MEAN) else habit
        self._show_as(way if way and way in [way for _, way in options] else _RATE)
        self._remark.show_problems(self.binding.problems(inside=False))

    def _show_as(self, way: _Way) -> None:
        if way != self._way or self.editor is None:
            self._way = way
            discard(self.editor)
            self.editor = _WayEditor(self.binding, way)
            self.editor.field.setAccessibleName("Mean" if way == _MEAN else "Rate")
            self._slot.addWidget(self.editor)
            self.setFocusProxy(self.editor)
        self.choice.show_value(way)
        self.editor.refresh()

    def _choose(self, chosen: tuple[str, float | None]) -> None:
        way = _Way(*chosen)
        if way != _MEAN:
            _habit[0] = way

        def restated(law: Exponential) -> Exponential:
            other = law.mean if way.field == "rate" else law.rate
            return law if other is None else Exponential(**{way.field: _inverse(other)})

        self.binding.update(restated)
        self._show_as(way)
