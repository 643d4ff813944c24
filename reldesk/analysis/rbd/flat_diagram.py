"""A diagram written out as units and one graph, as the simulation and the generated chains read it.

Everything that is on or off is a signal. Signals are numbered: first the units (on unless failed or in maintenance),
then the assemblies, then the gates. Gates may form loops, and then as few are on as the rules allow: a loop never
feeds itself. A k-out-of-n group is a gate over its units. Laws stay as the model gives them, evaluated.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from reldesk.model.laws import Law
from reldesk.model.markov import MarkovModel
from reldesk.model.rbd import (
    Block,
    SparePool,
)


class FlatUnit(NamedTuple):
    """One piece of hardware, as a block whose id is its path, such as "Train A/Pumps/2"."""

    block: Block
    dormant_life: Law | None = None


class StandbyLine(NamedTuple):
    """The first `k` units run and the rest wait in order. It is on while `k` run.

    After a failed switch-over no other is tried until one of its repairs ends. Whenever a repair ends, that unit
    joins the end of the line, and every empty place is filled from the front, without fail.
    """

    id: str
    units: range
    k: int
    switch: float


class ConsecutiveRow(NamedTuple):
    """It is off while `k` neighbours have failed."""

    id: str
    units: range
    k: int
    circular: bool
    # The factor on a unit's rate for each j from 0; the last also serves beyond. Empty without a load.
    loads: tuple[float, ...]


class StateDiagram(NamedTuple):
    """It is on in its up states, and needs no crew. Where ageing stops, it stands still while in an up state."""

    id: str
    model: MarkovModel


Assembly = StandbyLine | ConsecutiveRow | StateDiagram


class Gate(NamedTuple):
    """On when at least `needs` of its inputs are on, and all of its hardware."""

    needs: int
    inputs: tuple[int, ...] = ()
    hardware: tuple[int, ...] = ()


@dataclass(frozen=True)
class FlatDiagram:
    units: tuple[FlatUnit, ...]
    assemblies: tuple[Assembly, ...]
    gates: tuple[Gate, ...]
    # The signal of the whole system.
    system: int
    # A unit's `spare` is the id of one of these.
    pools: tuple[SparePool, ...]

    @property
    def first_gate(self) -> int:
        return len(self.units) + len(self.assemblies)

    def works(self, parts: Sequence[bool]) -> bool:
        """Whether the system works, given the signals of the units and then the assemblies. It takes one pass."""
        first = self.first_gate
        inputs = [gate.needs for gate in self.gates]
        hardware = [len(gate.hardware) for gate in self.gates]
        on = {signal for signal, part in enumerate(parts) if part}
        on.update(first + at for at, gate in enumerate(self.gates) if not gate.needs and not gate.hardware)
        waiting = list(on)
        while waiting:
            for at, is_input in self._readers[waiting.pop()]:
                (inputs if is_input else hardware)[at] -= 1
                if inputs[at] <= 0 and not hardware[at] and first + at not in on:
                    on.add(first + at)
                    waiting.append(first + at)
        return self.system in on

    @cached_property
    def _readers(self) -> list[list[tuple[int, bool]]]:
        readers: list[list[tuple[int, bool]]] = [[] for _ in range(self.first_gate + len(self.gates))]
        for at, gate in enumerate(self.gates):
            for signals, is_input in ((gate.inputs, True), (gate.hardware, False)):
                for signal in signals:
                    readers[signal].append((at, is_input))
        return readers
