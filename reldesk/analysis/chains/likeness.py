"""Finds units that can change places in a diagram without changing when it works.

Counting such units, when their laws are the same too, instead of naming them is an exact lumping of the chain. Found
here are the units of one group, blocks side by side, and blocks in one unbranched line.
"""

from collections.abc import Hashable

from reldesk.analysis.rbd.flat_diagram import FlatDiagram, StandbyLine


def positions(flat: FlatDiagram) -> list[Hashable]:
    """A key for each unit. Units with equal keys stand alike."""
    readers: list[list[tuple[int, bool]]] = [[] for _ in range(flat.first_gate + len(flat.gates))]
    for signal, gate in enumerate(flat.gates, flat.first_gate):
        for source in gate.inputs:
            readers[source].append((signal, True))
        for source in gate.hardware:
            readers[source].append((signal, False))
    heads = _heads_of_lines(flat, readers)
    in_a_line = set(heads.values())

    def position(unit: int) -> Hashable:
        if len(readers[unit]) != 1:
            return unit
        ((signal, is_input),) = readers[unit]
        if is_input:
            return "vote", signal
        if (head := heads.get(signal, signal)) in in_a_line:
            return "line", head
        gate = flat.gates[signal - flat.first_gate]
        return "side by side", gate.needs, gate.inputs, frozenset(gate.hardware) - {unit}, tuple(readers[signal])

    keys = [position(unit) for unit in range(len(flat.units))]
    for at, assembly in enumerate(flat.assemblies):
        if isinstance(assembly, StandbyLine):
            keys[assembly.units.start : assembly.units.stop] = [("standby", at)] * len(assembly.units)
    return keys


def _heads_of_lines(flat: FlatDiagram, readers: list[list[tuple[int, bool]]]) -> dict[int, int]:
    """For each gate that is all that its only input feeds: the first gate of that line."""
    after = {
        gate.inputs[0]: signal
        for signal, gate in enumerate(flat.gates, flat.first_gate)
        if len(gate.inputs) == gate.needs == 1
        and len(readers[gate.inputs[0]]) == 1
        and flat.first_gate <= gate.inputs[0] != flat.system
    }
    heads = {}
    for head in after.keys() - after.values():
        signal = head
        while signal in after:
            signal = after[signal]
            heads[signal] = head
    return heads
