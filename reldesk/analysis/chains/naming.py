"""Says in a few words how a situation differs from all being new: "A, B down; C waits"."""

from collections import Counter
from itertools import groupby

from reldesk.analysis.chains.places import Kind, Place, Role
from reldesk.analysis.chains.rules import Rules, Situation

ALL_UP = "All up"


class Namer:
    def __init__(self, rules: Rules, group: str | None) -> None:
        """The units of `group`, when it is shown alone, are called U1, U2 and so on."""
        self._places, self._kinds = rules.hardware.places, rules.hardware.kinds
        self._names = [_kind_name(kind, group) for kind in self._kinds]
        self._lines = rules.hardware.lines

    def name(self, situation: Situation) -> str:
        held = [(self._places[at], count) for at, count in Counter(situation.places).items()]
        down = [self._some(place.kind, count) + self._phase(place) for place, count in held if _is_down(place)]
        queue = [self._some(kind, len(list(same))) for kind, same in groupby(situation.queue)]
        parts = [f"{', '.join(down)} down"] if down else []
        if queue:
            parts.append(f"{' then '.join(queue)} {'waits' if len(situation.queue) == 1 else 'wait'}")
        worn: dict[int | str, list[str]] = {}
        for place, count in held:
            if place.role is Role.RUNNING and place.name != 1:
                worn.setdefault(place.name, []).append(self._some(place.kind, count))
        parts += [f"{', '.join(units)} phase {phase}" for phase, units in worn.items()]
        parts += [f"{self._names[place.kind]}: {place.name}" for place, _ in held if place.role is Role.STATE]
        for line, spares in enumerate(situation.spares):
            parts += self._spares(line, [self._places[at] for at in spares], held)
        return "; ".join(parts) or ALL_UP

    def _spares(self, line: int, spares: list[Place], held: list[tuple[Place, int]]) -> list[str]:
        """Which spares wait, unless that goes without saying."""
        running = [(p.kind, n) for p, n in held if p.role is Role.RUNNING and self._kinds[p.kind].line == line]
        stuck = ["switch failed"] if spares and sum(count for _, count in running) < self._lines[line].k else []
        kinds = [place.kind for place in spares]
        in_order = kinds == sorted(kinds) and all(kind <= kinds[0] for kind, _ in running if kinds)
        if in_order and all(place.name == 1 for place in spares):
            return stuck
        return [*stuck, f"{' then '.join(self._names[place.kind] + self._phase(place) for place in spares)} spare"]

    def _some(self, kind: int, count: int) -> str:
        return self._names[kind] if len(self._kinds[kind].names) == 1 else f"{count} of {self._names[kind]}"

    @staticmethod
    def _phase(place: Place) -> str:
        return "" if place.name == 1 else f" (phase {place.name})"


def _is_down(place: Place) -> bool:
    return place.role in (Role.IN_REPAIR, Role.DEAD)


def _kind_name(kind: Kind, group: str | None) -> str:
    names = [name if group is None else name.replace(f"{group}/", "U", 1) for name in kind.names]
    # "2 down" would read as a count.
    names = [f"#{name}" if name.isdecimal() else name for name in names]
    return "|".join(names) if len(names) <= 2 else f"{names[0]}…{names[-1]}"
