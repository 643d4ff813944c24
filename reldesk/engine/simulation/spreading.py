"""Spreads the change of one signal through the circuit, touching only the votes that read a signal that changes.

A vote counts its inputs that are on. In a loop that is not enough, as votes would hold each other on. There each vote
has a level, and stays on only while enough inputs of a lower level support it. Those that lose their support go off,
and then any of them that still has enough inputs comes on again, at a new level.
"""

from reldesk.engine.arrays import Integers
from reldesk.engine.kernels import subroutine
from reldesk.engine.simulation.records import Record, Records


@subroutine
def _take_level(signals: Records, wires: Integers, vote: Record) -> None:
    level = -1
    for wire in range(vote.first_input, vote.end_input):
        source = signals[wires[wire]]
        if source.on and (level < 0 or (source.level < level if vote.needs == 1 else source.level > level)):
            level = source.level
    vote.level = level + 1
    vote.support = 0
    for wire in range(vote.first_input, vote.end_input):
        source = signals[wires[wire]]
        vote.support += source.on and source.level <= level


@subroutine
def switch(signals: Records, wires: Integers, queue: Integers, number: int, on: bool) -> int:
    """Changes a part's signal, and gives the number of signals touched."""
    queue[0] = number
    falling = 0 if on else 1
    signals[number].on = False
    at = 0
    while at < falling:
        signal = signals[queue[at]]
        at += 1
        for wire in range(signal.first_reader, signal.end_reader):
            reader = signals[wires[wire]]
            reader.count -= 1
            if reader.looped:
                reader.support -= signal.level < reader.level
            if reader.on and (reader.support if reader.looped else reader.count) < reader.needs:
                reader.on = False
                queue[falling] = wires[wire]
                falling += 1
    rising = 1 if on else 0
    for at in range(1, falling):
        if signals[queue[at]].count >= signals[queue[at]].needs:
            queue[rising] = queue[at]
            rising += 1
    at = 0
    while at < rising:
        signal = signals[queue[at]]
        at += 1
        if signal.looped:
            _take_level(signals, wires, signal)
        signal.on = True
        for wire in range(signal.first_reader, signal.end_reader):
            reader = signals[wires[wire]]
            reader.count += 1
            if reader.looped:
                reader.support += signal.level < reader.level
            if reader.count == reader.needs:
                queue[rising] = wires[wire]
                rising += 1
    return falling + rising
