"""The places that a diagram's hardware can be in: a phase of a life, of a wait as a spare or of a repair, or failed.

Numbers are passed on as they come, never through float(), so that one which remembers its expression keeps it.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple, cast

import numpy as np

from reldesk.analysis.chains.likeness import positions
from reldesk.analysis.job import NotSolvableError
from reldesk.analysis.laws import engine_law
from reldesk.analysis.rbd.flat_diagram import ConsecutiveRow, FlatDiagram, FlatUnit, StandbyLine, StateDiagram
from reldesk.engine.laws.phase_type import exit_rates
from reldesk.model import laws
from reldesk.model.errors import quoted
from reldesk.model.values import Number

SIMULATE = "Use a simulation study instead."

# Chances, each with the place that it leads to.
Entries = tuple[tuple[float, int], ...]


class Role(Enum):
    RUNNING = auto()
    SPARE = auto()
    IN_REPAIR = auto()
    DEAD = auto()
    STATE = auto()  # of a state diagram


class Move(NamedTuple):
    rate: float
    place: int
    cost: float = 0


class Place(NamedTuple):
    kind: int
    role: Role
    works: bool
    # The phase's number from 1, or the state's id.
    name: int | str = 1
    moves: tuple[Move, ...] = ()
    # The rate at which the life or the repair ends.
    ending: float = 0
    cost_rate: float = 0


@dataclass
class Kind:
    """Like units that are counted together, one unit, or one state diagram."""

    names: list[str] = field(default_factory=list)
    signals: list[int] = field(default_factory=list)
    new: Entries = ()
    spare: Entries = ()
    # A repair's first phases; for a unit that is never repaired, its place of rest.
    failed: Entries = ()
    is_repaired: bool = False
    failure_cost: float = 0
    line: int | None = None
    # The row whose failures load it.
    row: ConsecutiveRow | None = None


# Laws whose phases each have one way out, and its rate in the law's own numbers.
_OWN_RATES: dict[type[laws.Law], Callable[[Any], Sequence[float]]] = {
    laws.Exponential: lambda law: [law.rate if law.mean is None else 1 / law.mean],
    laws.Erlang: lambda law: [law.rate] * int(law.phases),
    laws.Hypoexponential: lambda law: law.rates,
    laws.Hyperexponential: lambda law: law.rates,
}


def plain(number: Number) -> float:
    """A number of an evaluated model."""
    return cast(float, number)


class Places:
    def __init__(self, flat: FlatDiagram, lumped: bool) -> None:
        """Raises NotSolvableError for hardware that a chain cannot honour."""
        self.flat = flat
        self.places: list[Place] = []
        self.kinds: list[Kind] = []
        self.lines = [assembly for assembly in flat.assemblies if isinstance(assembly, StandbyLine)]
        self.kind_of_unit: list[int] = []
        line_of = {unit: at for at, line in enumerate(self.lines) for unit in line.units}
        rows = (assembly for assembly in flat.assemblies if isinstance(assembly, ConsecutiveRow) and assembly.loads)
        row_of = {unit: row for row in rows for unit in row.units}
        known: dict[Hashable, int] = {}
        keys = positions(flat) if lumped else range(len(flat.units))
        for at, (unit, position) in enumerate(zip(flat.units, keys, strict=True)):
            block = unit.block
            key = position, block.life, block.repair, block.repair_cost, block.preventive, unit.dormant_life
            if key not in known:
                known[key] = len(self.kinds)
                self.kinds.append(self._unit(unit, Kind(line=line_of.get(at), row=row_of.get(at))))
            self.kind_of_unit.append(known[key])
            self.kinds[known[key]].names.append(block.id)
            self.kinds[known[key]].signals.append(at)
        for signal, assembly in enumerate(flat.assemblies, len(flat.units)):
            if isinstance(assembly, StateDiagram):
                self.kinds.append(Kind([assembly.id], [signal], self._states(assembly)))

    def _unit(self, unit: FlatUnit, kind: Kind) -> Kind:
        block = unit.block
        if block.preventive is not None:
            raise NotSolvableError(
                f"a Markov chain cannot honour the preventive replacement of {quoted(block.id)}. {SIMULATE}"
            )
        if isinstance(block.life, laws.Probability):
            if kind.line is not None:
                raise NotSolvableError(
                    f"a Markov chain cannot honour a fixed probability in a standby group ({quoted(block.id)}). "
                    f"{SIMULATE}"
                )
            works = plain(block.life.works)
            ways = (works, Role.RUNNING), (1 - works, Role.DEAD)
            kind.new = tuple((chance, self._still(role)) for chance, role in ways if chance)
            return kind
        kind.new = self._phases(block.life, Role.RUNNING, f"life of {quoted(block.id)}")
        kind.failure_cost, kind.is_repaired = plain(block.repair_cost), block.repair is not None
        if block.repair is None:
            kind.failed = ((1, self._still(Role.DEAD)),)
        else:
            kind.failed = self._phases(block.repair, Role.IN_REPAIR, f"repair of {quoted(block.id)}")
        if unit.dormant_life is not None:
            kind.spare = self._phases(unit.dormant_life, Role.SPARE, f"dormant life of {quoted(block.id)}")
        elif kind.line is not None:
            kind.spare = ((1, self._still(Role.SPARE)),)
        return kind

    def _still(self, role: Role) -> int:
        self.places.append(Place(len(self.kinds), role, role is not Role.DEAD))
        return len(self.places) - 1

    def _phases(self, law: laws.Law, role: Role, what: str) -> Entries:
        if (phases := engine_law(law).phase_type()) is None:
            raise NotSolvableError(
                f"a Markov chain needs exponential or phase-type laws, and the {what} is {law.label.lower()}. "
                "Approximate it by a phase-type law, or use a simulation study."
            )
        first, own = len(self.places), _OWN_RATES.get(type(law), lambda _: ())(law)
        for phase, (row, ending) in enumerate(zip(phases.generator, exit_rates(phases.generator), strict=True)):
            onward = np.flatnonzero(row > 0).tolist()
            moves = tuple(Move(own[phase] if own else float(row[other]), first + other) for other in onward)
            rate = own[phase] if own and ending else float(ending)
            self.places.append(Place(len(self.kinds), role, role is not Role.IN_REPAIR, phase + 1, moves, rate))
        chances = law.weights if isinstance(law, laws.Hyperexponential) else phases.initial.tolist()
        return tuple((plain(chance), first + phase) for phase, chance in enumerate(chances) if chance)

    def _states(self, diagram: StateDiagram) -> Entries:
        states = diagram.model.states
        number = {state.id: at for at, state in enumerate(states, len(self.places))}
        moves: dict[str, list[Move]] = {state.id: [] for state in states}
        for arrow in diagram.model.transitions:
            if arrow.rate:
                moves[arrow.source].append(Move(plain(arrow.rate), number[arrow.target], plain(arrow.cost)))
        self.places += [
            Place(len(self.kinds), Role.STATE, state.up, state.id, tuple(moves[state.id]), 0, plain(state.cost_rate))
            for state in states
        ]
        return tuple((plain(state.initial), number[state.id]) for state in states if state.initial)
