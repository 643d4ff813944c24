"""What can happen next to a diagram's hardware: the rules of failure, repair, crews, standby and load."""

from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from reldesk.analysis.chains.places import Entries, Kind, Place, Places, Role
from reldesk.analysis.rbd.flat_diagram import ConsecutiveRow, StandbyLine


class Situation(NamedTuple):
    """One state of the chain."""

    # Ascending: the place of each unit that is neither a waiting spare nor waiting for a crew.
    places: tuple[int, ...]
    # The kinds of the units that wait for a crew, first come first.
    queue: tuple[int, ...]
    # For each standby group, the places of its waiting spares, in order.
    spares: tuple[tuple[int, ...], ...]

    def adding(self, place: int) -> "Situation":
        at = bisect(self.places, place)
        return Situation((*self.places[:at], place, *self.places[at:]), self.queue, self.spares)

    def with_spares(self, line: int, spares: tuple[int, ...]) -> "Situation":
        return Situation(self.places, self.queue, (*self.spares[:line], spares, *self.spares[line + 1 :]))


# Situations, each with its chance or with its rate.
Ways = list[tuple[float, Situation]]
# A rate, where it leads, and what it costs.
Step = tuple[float, Situation, float]


class Rules:
    def __init__(self, hardware: Places, crews: int | None, ages_while_down: bool) -> None:
        self.hardware, self.crews, self.ages_while_down = hardware, crews, ages_while_down
        self._places, self._kinds = hardware.places, hardware.kinds
        self._works: dict[tuple[tuple[int, ...], tuple[bool, ...]], bool] = {}

    def starts(self) -> Iterator[dict[Situation, float]]:
        """The chances of the first situations as the units are put in, one by one. The last is the whole."""
        lines, units = self.hardware.lines, self.hardware.kind_of_unit
        waiting = {unit: at for at, line in enumerate(lines) for unit in line.units[line.k :]}
        diagrams = range(max(units, default=-1) + 1, len(self._kinds))
        chances: dict[Situation, float] = {Situation((), (), ((),) * len(lines)): 1}
        yield chances
        for unit, kind in enumerate([*units, *diagrams]):
            ways = [(chance, situation) for situation, chance in chances.items()]
            entries = self._kinds[kind].spare if unit in waiting else self._kinds[kind].new
            chances = {}
            for chance, situation in (
                _lining_up(ways, waiting[unit], entries) if unit in waiting else _entering(ways, entries)
            ):
                chances[situation] = chances.get(situation, 0) + chance
            yield chances

    def failed_kinds(self, situation: Situation) -> list[int]:
        """The kind of each failed unit."""
        places = self._places
        return [places[at].kind for at in situation.places if not places[at].works] + list(situation.queue)

    def works(self, situation: Situation) -> bool:
        whole = tuple(self._running(situation, at) == line.k for at, line in enumerate(self.hardware.lines))
        key = tuple(sorted(self.failed_kinds(situation))), whole
        if key not in self._works:
            self._works[key] = self.hardware.flat.works(self._signals(*key))
        return self._works[key]

    def cost_rate(self, situation: Situation) -> float:
        return sum(self._places[at].cost_rate for at in situation.places)

    def steps(self, situation: Situation, system_works: bool) -> Iterator[Step]:
        ageing, held = system_works or self.ages_while_down, situation.places
        crew_is_free = self.crews is None or self.crews > sum(self._places[at].role is Role.IN_REPAIR for at in held)
        first = 0
        for at, count in Counter(held).items():
            place, first = self._places[at], first + count
            if place.works and not ageing:
                continue
            rest = Situation(held[: first - 1] + held[first:], situation.queue, situation.spares)
            for move in place.moves:
                yield count * move.rate, rest.adding(move.place), move.cost
            if place.ending:
                yield from self._endings(count * place.ending, place, rest, crew_is_free)
        for line, spares in enumerate(situation.spares if ageing else ()):
            for turn, at in enumerate(spares):
                place, before, after = self._places[at], spares[:turn], spares[turn + 1 :]
                for move in place.moves:
                    yield move.rate, situation.with_spares(line, (*before, move.place, *after)), 0
                if place.ending:
                    yield from self._endings(
                        place.ending, place, situation.with_spares(line, before + after), crew_is_free
                    )

    def _endings(self, rate: float, place: Place, rest: Situation, crew_is_free: bool) -> list[Step]:
        """A unit's life or repair ends. `rest` is the situation without that unit."""
        kind = self._kinds[place.kind]
        if place.role is Role.IN_REPAIR:
            return [(share, situation, 0) for share, situation in self._repaired(rate, kind, rest)]
        if kind.row is not None:
            rate = rate * self._load(kind, kind.row, rest)
        ways = [(rate, rest)]
        if kind.line is not None and place.role is Role.RUNNING:
            ways = self._switching(rate, kind.line, rest)
        if crew_is_free or not kind.is_repaired:
            ways = _entering(ways, kind.failed)
        else:
            ways = [(share, Situation(places, (*queue, place.kind), spares)) for share, (places, queue, spares) in ways]
        return [(share, situation, kind.failure_cost) for share, situation in ways]

    def _switching(self, rate: float, line: int, rest: Situation) -> Ways:
        group, spares = self.hardware.lines[line], rest.spares[line]
        # A group that was already short, with spares waiting, has had its switch fail.
        if not spares or self._running(rest, line) < group.k - 1:
            return [(rate, rest)]
        started = self._kinds[self._places[spares[0]].kind].new
        switched = _entering([(rate * group.switch, rest.with_spares(line, spares[1:]))], started)
        return [*switched, (rate * (1 - group.switch), rest)]

    def _repaired(self, rate: float, kind: Kind, rest: Situation) -> Ways:
        ways = [(rate, rest)]
        if rest.queue:
            ways = _entering([(rate, rest._replace(queue=rest.queue[1:]))], self._kinds[rest.queue[0]].failed)
        if (line := kind.line) is None:
            return _entering(ways, kind.new)
        spares, short = rest.spares[line], self.hardware.lines[line].k - self._running(rest, line)
        ways = [(share, situation.with_spares(line, spares[short:])) for share, situation in ways]
        for at in spares[:short]:
            ways = _entering(ways, self._kinds[self._places[at].kind].new)
        return _entering(ways, kind.new) if short > len(spares) else _lining_up(ways, line, kind.spare)

    def _running(self, situation: Situation, line: int) -> int:
        places = map(self._places.__getitem__, situation.places)
        return sum(place.role is Role.RUNNING and self._kinds[place.kind].line == line for place in places)

    def _load(self, kind: Kind, row: ConsecutiveRow, rest: Situation) -> float:
        failed, at = set(self.failed_kinds(rest)), kind.signals[0] - row.units.start
        after = [*row.units[at + 1 :], *(row.units[:at] if row.circular else ())]
        run = next((j for j, unit in enumerate(after) if self.hardware.kind_of_unit[unit] not in failed), len(after))
        return row.loads[min(run, len(row.loads) - 1)]

    def _signals(self, failed: tuple[int, ...], lines_whole: tuple[bool, ...]) -> list[bool]:
        flat = self.hardware.flat
        signals, whole = [True] * flat.first_gate, iter(lines_whole)
        for kind, count in Counter(failed).items():
            for signal in self._kinds[kind].signals[:count]:
                signals[signal] = False
        for signal, assembly in enumerate(flat.assemblies, len(flat.units)):
            if isinstance(assembly, StandbyLine):
                signals[signal] = next(whole)
            elif isinstance(assembly, ConsecutiveRow):
                row = bytes(signals[assembly.units.start : assembly.units.stop])
                signals[signal] = bytes(assembly.k) not in row * (1 + assembly.circular)
        return signals


def _entering(ways: Ways, entries: Entries) -> Ways:
    return [(share * chance, situation.adding(place)) for share, situation in ways for chance, place in entries]


def _lining_up(ways: Ways, line: int, entries: Entries) -> Ways:
    return [
        (share * chance, situation.with_spares(line, (*situation.spares[line], place)))
        for share, situation in ways
        for chance, place in entries
    ]
