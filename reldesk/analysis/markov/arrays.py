"""Turns a state diagram into the engine's arrays. For a million transitions, comprehensions are fastest."""

import numpy as np
from numpy.typing import ArrayLike

from reldesk.engine.markov import Chain
from reldesk.model.markov import MarkovModel


def chain_of(model: MarkovModel) -> Chain:
    """The model is evaluated and free of errors."""
    states = model.states
    sources, targets, rates, costs = _transition_arrays(model)
    return Chain.of(
        np.fromiter([state.initial for state in states], np.float64, len(states)),
        sources,
        targets,
        rates,
        np.fromiter([state.up for state in states], bool, len(states)),
        np.fromiter([state.cost_rate for state in states], np.float64, len(states)),
        costs,
    )


def _transition_arrays(model: MarkovModel) -> tuple[ArrayLike, ArrayLike, ArrayLike, ArrayLike]:
    if columns := model.columns():
        return np.array(columns.sources), np.array(columns.targets), np.array(columns.rates), 0.0
    transitions, count = model.transitions, len(model.transitions)
    number = {state.id: at for at, state in enumerate(model.states)}
    costs = [transition.cost for transition in transitions]
    return (
        np.fromiter([number[transition.source] for transition in transitions], np.int32, count),
        np.fromiter([number[transition.target] for transition in transitions], np.int32, count),
        np.fromiter([transition.rate for transition in transitions], np.float64, count),
        np.fromiter(costs, np.float64, count) if any(costs) else 0.0,
    )
