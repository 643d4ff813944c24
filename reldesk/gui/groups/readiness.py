"""Cold, warm or hot: a short way to set a standby unit's dormant life."""

from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor
from reldesk.gui.widgets.controls import Choice
from reldesk.gui.widgets.layouts import column
from reldesk.model.law_defaults import USUAL_LIFE, default_law, typical_time
from reldesk.model.laws import Exponential, Probability
from reldesk.model.rbd.groups import StandbyUnit
from reldesk.model.values import replace

WORDS = ("cold", "warm", "hot")
TIP = "While it waits, a cold spare cannot fail, a warm one has a dormant life, and a hot one has its running life."
_WARM_FACTOR = 10


def readiness(unit: StandbyUnit) -> str:
    return "cold" if unit.dormant_life is None else "hot" if unit.dormant_life == unit.life else "warm"


class ReadinessEditor(Editor):
    """The binding is at a unit."""

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.choice = Choice()
        self.choice.chosen.connect(self._choose)
        self.setLayout(column(self.choice))
        self.setFocusProxy(self.choice)

    def refresh(self) -> None:
        if isinstance(unit := self.binding.value(), StandbyUnit):
            words = WORDS[:-1] if isinstance(unit.life, Probability) else WORDS
            self.choice.set_options([(word.capitalize(), word) for word in words])
            self.choice.show_value(readiness(unit))

    def _choose(self, word: str) -> None:
        unit = self.binding.value()
        warm = default_law(Exponential, _WARM_FACTOR * typical_time(unit.life, self.binding.parameters, USUAL_LIFE))
        if word != readiness(unit):
            self.binding.set(replace(unit, dormant_life={"cold": None, "warm": warm, "hot": unit.life}[word]))
