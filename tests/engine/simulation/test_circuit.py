import numpy as np

from reldesk.engine.arrays import no_progress
from reldesk.engine.simulation.circuit import build_circuit
from reldesk.engine.simulation.spreading import switch


def test_a_change_in_a_long_series_of_pairs_touches_a_few_signals():
    parts, gates, before = 2000, [(0, (), ())], (2000,)
    for pair in range(1000):
        gates += [(1, before, (2 * pair,)), (1, before, (2 * pair + 1,))]
        before = (parts + len(gates) - 2, parts + len(gates) - 1)
    circuit = build_circuit(parts, [*gates, (1, before, ())], parts + len(gates), no_progress)
    signals, queue = circuit.signals.view(np.recarray), np.zeros(len(circuit.signals), int)
    for part in range(parts + 1):
        switch(signals, circuit.wires, queue, part, True)
    assert [switch(signals, circuit.wires, queue, part, False) for part in (0, 1)] == [1, 3]
    assert not signals[circuit.system].on
