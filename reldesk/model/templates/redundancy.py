"""Like units with shared repair crews."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

from reldesk.model.markov import MarkovModel, State
from reldesk.model.templates.base import Template, arrows
from reldesk.model.values import PER_TIME, Fault, Number, Quantity

MOST_UNITS = 1000
_ACROSS, _DOWN = 180, 170
_IN_A_ROW = 6

_FAILURE_RATE = Quantity("Failure rate", PER_TIME, help="Of one running unit.")
_REPAIR_RATE = Quantity("Repair rate", PER_TIME, help="Of one crew.")


def _times(count: int, rate: str) -> str:
    return rate if count == 1 else f"{count}*{rate}"


class KOutOfNWithCrews(Template, frozen=True, kw_only=True):
    label: ClassVar[str] = "k-out-of-n with repair crews"
    help: ClassVar[str] = "n like units, of which k must work. Each crew repairs one unit at a time."
    parameter_names: ClassVar[dict[str, str]] = {"failure_rate": "λ", "repair_rate": "μ"}

    k: Annotated[Number, Quantity("Must work (k)", least=1, whole=True)] = 2
    n: Annotated[Number, Quantity("Units (n)", least=1, most=MOST_UNITS, whole=True)] = 3
    crews: Annotated[Number, Quantity("Repair crews", least=1, whole=True)] = 1
    failure_rate: Annotated[Number, _FAILURE_RATE] = 0.001
    repair_rate: Annotated[Number, _REPAIR_RATE] = 0.1

    def faults(self) -> Iterator[Fault]:
        if int(self.k) > int(self.n):
            yield Fault(("k",), f"k is {self.k}, but n is only {self.n}. Lower k, or add units.")

    def models(self) -> tuple[MarkovModel, ...]:
        k, n, crews = int(self.k), int(self.n), int(self.crews)
        states = tuple(_in_rows(failed, f"{n - failed} up", up=n - failed >= k) for failed in range(n + 1))
        rows = []
        for failed in range(n):
            better, worse = states[failed].id, states[failed + 1].id
            rows += [(better, worse, _times(n - failed, "λ")), (worse, better, _times(min(failed + 1, crews), "μ"))]
        name = f"{k} out of {n}, {crews} {'crew' if crews == 1 else 'crews'}"
        notes = "Units go on failing while the system is down."
        return (MarkovModel(name=name, notes=notes, states=states, transitions=arrows(rows)),)


def _in_rows(at: int, name: str, up: bool) -> State:
    """A state of a line that turns back at the end of each row."""
    row, column = divmod(at, _IN_A_ROW)
    x = _ACROSS * (_IN_A_ROW - 1 - column if row % 2 else column)
    return State(id=name, x=x, y=_DOWN * row, up=up, initial=int(at == 0))


class StandbyPair(Template, frozen=True, kw_only=True):
    label: ClassVar[str] = "Standby pair"
    help: ClassVar[str] = "One unit runs and a like one waits, cold or warm, behind a switch that may fail."
    parameter_names: ClassVar[dict[str, str]] = {
        "failure_rate": "λ",
        "dormant_failure_rate": "λ_S",
        "repair_rate": "μ",
        "switch": "p_switch",
    }

    failure_rate: Annotated[Number, _FAILURE_RATE] = 0.001
    dormant_failure_rate: Annotated[
        Number, Quantity("Spare's failure rate", PER_TIME, help="While it waits; 0 for a cold spare.")
    ] = 0.0001
    repair_rate: Annotated[Number, _REPAIR_RATE] = 0.1
    switch: Annotated[Number, Quantity("Switch works", most=1, help="The chance that a switch-over succeeds.")] = 0.99
    crews: Annotated[Number, Quantity("Repair crews", least=1, most=2, whole=True)] = 1

    def models(self) -> tuple[MarkovModel, ...]:
        states = (
            State(id="Spare ready", x=0, y=0, up=True, initial=1),
            State(id="One down", x=280, y=0, up=True),
            State(id="Both down", x=560, y=0, up=False),
            State(id="Switch failed", x=280, y=220, up=False),
        )
        ready, one, both, stuck = (state.id for state in states)
        rows = [
            (ready, one, "p_switch*λ + λ_S"),
            (one, ready, "μ"),
            (one, both, "λ"),
            (both, one, _times(int(self.crews), "μ")),
            (ready, stuck, "(1 - p_switch)*λ"),
            (stuck, ready, "μ"),
            (stuck, both, "λ_S"),
        ]
        notes = "A failed switch-over leaves the pair down until a repair ends."
        return (MarkovModel(name="Standby pair", notes=notes, states=states, transitions=arrows(rows)),)
