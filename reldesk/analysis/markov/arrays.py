"""Turns a state diagram into the engine's arrays."""

import numpy as np

from reldesk.engine.markov import Chain
from reldesk.model.markov import MarkovModel


def chain_of(model: MarkovModel) -> Chain:
    """The model is evaluated and free of errors."""
    states, transitions = model.states, model.transitions
    number = {state.id: at for at, state in enumerate(states)}
    count = len(transitions)
    # An imported chain has a million transitions, and comprehensions read them fastest.
    costs = [transition.cost for transition in transitions]
    return Chain.of(
        np.fromiter([state.initial for state in states], np.float64, len(states)),
        np.fromiter([number[transition.source] for transition in transitions], np.int32, count),
        np.fromiter([number[transition.target] for transition in transitions], np.int32, count),
        np.fromiter([transition.rate for transition in transitions], np.float64, count),
        np.fromiter([state.up for state in states], bool, len(states)),
        np.fromiter([state.cost_rate for state in states], np.float64, len(states)),
        np.fromiter(costs, np.float64, count) if any(costs) else 0.0,
    )
