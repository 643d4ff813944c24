"""The Markov chain of a standby group of phase-type units, without repair.

Like units are counted, not told apart: a state says how many running units are in each phase of each law, and how
many of each row's spares are in each dormant phase. Like spares have all waited equally long, so the first of them
is as good as one drawn at random.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from reldesk.engine.arrays import Progress
from reldesk.engine.errors import TooLargeError
from reldesk.engine.groups.k_out_of_n import binomial
from reldesk.engine.groups.standby import Row, Standby
from reldesk.engine.laws import Law
from reldesk.engine.laws.phase_type import MOST_PHASES, exit_rates
from reldesk.engine.markov import Chain

MOST_STATES = 40_000
_MOST_TRANSITIONS = 600_000

# Pairs of a phase and the number of units in it, in order. The spares' phases come first, row by row.
State = tuple[tuple[int, int], ...]
_FAILED: State = ()
_GONE = -1


def has_chain(group: Standby) -> bool:
    laws = {law for row in (*group.running, *group.spares) for law in (row.life, row.dormant_life)}
    return all(0 < law.phase_count() <= MOST_PHASES for law in laws)


def standby_chain(group: Standby, progress: Progress) -> Chain:
    """Raises TooLargeError past the limit."""
    rules = _Rules(group)
    start = rules.start(progress)
    states = [_FAILED, *start]
    numbers = {state: number for number, state in enumerate(states)}
    transitions = []
    for source, state in enumerate(states):
        if source % 256 == 0:
            progress(source / MOST_STATES)
        for target, rate in rules.moves(state):
            if numbers.setdefault(target, len(states)) == len(states):
                states.append(target)
            transitions.append((source, numbers[target], rate))
        _check_size(len(states), len(transitions))
    initial = np.zeros(len(states))
    initial[1 : len(start) + 1] = list(start.values())
    sources, targets, rates = np.reshape(transitions, (-1, 3)).T
    return Chain.of(initial, sources, targets, rates, np.arange(len(states)) > 0)


def _check_size(states: int, transitions: int = 0) -> None:
    if states > MOST_STATES or transitions > _MOST_TRANSITIONS:
        raise TooLargeError(f"its chain has over {MOST_STATES:,} states or {_MOST_TRANSITIONS:,} transitions.")


class _Rules:
    def __init__(self, group: Standby) -> None:
        self._switch = group.switch
        # For each phase: where it leads, and at what rate. For a dormant one: the spare's row.
        self._exits: list[list[tuple[int, float]]] = []
        self._rows: list[Row] = []
        self._entries = []
        for row in group.spares:
            self._entries.append((self._add(row.dormant_life), row.units))
            self._rows += [row] * row.dormant_life.phase_count()
        lives = dict.fromkeys(row.life for row in (*group.running, *group.spares))
        self._starts = {life: self._add(life) for life in lives}
        self._entries += [(self._starts[row.life], row.units) for row in group.running]

    def _add(self, law: Law) -> list[tuple[int, float]]:
        """Numbers the law's phases, and returns where it may start."""
        phases, first = law.phase_type(), len(self._exits)
        assert phases is not None
        for row, leaving in zip(phases.generator, exit_rates(phases.generator), strict=True):
            moves = [(first + int(other), float(row[other])) for other in np.flatnonzero(row > 0)]
            self._exits.append([*moves, (_GONE, float(leaving))] if leaving else moves)
        _check_size(len(self._exits))
        shares = phases.initial / phases.initial.sum()
        return [(first + int(phase), float(shares[phase])) for phase in np.flatnonzero(shares)]

    def start(self, progress: Progress) -> dict[State, float]:
        chances: dict[State, float] = {(): 1.0}
        for starts, units in self._entries:
            joined: dict[State, float] = defaultdict(float)
            for counts, share in _shared_out(starts, units):
                progress(0.0)
                for state, chance in chances.items():
                    joined[_changed(state, *counts)] += chance * share
                _check_size(len(joined))
            chances = joined
        return chances

    def moves(self, state: State) -> Iterator[tuple[State, float]]:
        for phase, units in state:
            for other, rate in self._exits[phase]:
                if other != _GONE:
                    yield _changed(state, (phase, -1), (other, 1)), units * rate
                elif phase < len(self._rows):
                    yield _changed(state, (phase, -1)), units * rate
                else:
                    yield from ((target, units * rate * share) for target, share in self._switched(state, phase))

    def _switched(self, state: State, failed: int) -> Iterator[tuple[State, float]]:
        if state[0][0] >= len(self._rows):
            yield _FAILED, 1.0
            return
        yield _FAILED, 1 - self._switch
        row = self._rows[state[0][0]]
        front = [(phase, units) for phase, units in state if phase < len(self._rows) and self._rows[phase] is row]
        waiting = sum(units for _, units in front)
        for phase, units in front:
            for start, share in self._starts[row.life]:
                yield _changed(state, (failed, -1), (phase, -1), (start, 1)), self._switch * share * units / waiting


def _changed(state: State, *changes: tuple[int, int]) -> State:
    counts = dict(state)
    for phase, change in changes:
        counts[phase] = counts.get(phase, 0) + change
    return tuple(sorted(pair for pair in counts.items() if pair[1]))


def _shared_out(starts: list[tuple[int, float]], units: int) -> list[tuple[State, float]]:
    """The multinomial distribution of the units over the phases in which they may start."""
    ways: list[tuple[State, int, float]] = [((), units, 1.0)]
    for at, (phase, share) in enumerate(starts[:-1]):
        later = sum(share for _, share in starts[at + 1 :])
        _check_size(sum(left + 1 for _, left, _ in ways))
        hit, miss = np.array([[share], [later]]) / (share + later)
        ways = [
            ((*counts, (phase, taken)) if taken else counts, left - taken, chance * part)
            for counts, left, chance in ways
            for taken, part in enumerate(binomial(left, hit, miss)[:, 0].tolist())
        ]
    return [((*counts, (starts[-1][0], left)), chance) for counts, left, chance in ways]
