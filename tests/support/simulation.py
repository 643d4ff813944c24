"""Runs small simulations, and compares them with answers found another way."""

import numpy as np
from scipy.linalg import expm

from reldesk.analysis.context import Context
from reldesk.analysis.query import Query
from reldesk.analysis.solve import solve
from reldesk.model.laws import Constant, Exponential
from reldesk.model.project import Project
from reldesk.model.rbd import Block
from reldesk.model.studies.simulation import Simulation


def rate(value):
    return Exponential(rate=value)


def fixed(time):
    return Constant(time=time)


def unit(name, fails, repairs, **fields):
    return Block(id=name, life=rate(fails), repair=rate(repairs), **fields)


def study_of(diagram, horizon, histories, *inner, parameters=None, **fields):
    study = Simulation(name="Run", model=diagram.name, horizon=horizon, histories=histories, **fields)
    return Project(models=(diagram, *inner, study), parameters=parameters or {})


def simulated(diagram, horizon, histories, *inner, measures=None, context=None, **fields):
    query = Query(study_of(diagram, horizon, histories, *inner, **fields), "Run", measures)
    return solve(context or Context(), query).as_mapping()


def assert_agrees(estimate, truth, within=0.03):
    """The truth is within four standard errors, and the interval is narrow enough for that to mean something."""
    half = (estimate["high"] - estimate["low"]) / 2
    assert estimate["low"] <= estimate["mean"] <= estimate["high"]
    assert abs(estimate["mean"] - truth) <= 2 * half, (estimate, truth)
    assert half <= within * abs(truth), (estimate, truth)


class Chain:
    """A Markov chain grown from its first state. `moves(state)` yields (rate, next state)."""

    def __init__(self, first, moves):
        self.states, self.moves = [first], []
        for state in self.states:
            for speed, target in moves(state):
                if target not in self.states:
                    self.states.append(target)
                self.moves.append((self.states.index(state), self.states.index(target), speed))

    def time_in_states(self, horizon):
        size = len(self.states)
        extended = np.zeros((2 * size, 2 * size))
        for source, target, speed in self.moves:
            extended[source, target] += speed
            extended[source, source] -= speed
        extended[:size, size:] = np.eye(size)
        return expm(extended * horizon)[0, size:]

    def mean(self, value, horizon):
        return self.time_in_states(horizon) @ [value(state) for state in self.states] / horizon

    def entries(self, is_down, horizon):
        times, down = self.time_in_states(horizon), [is_down(state) for state in self.states]
        return sum(times[source] * speed for source, target, speed in self.moves if down[target] and not down[source])


def assert_follows(result, chain, is_down, horizon):
    assert_agrees(result["mean_unavailability"], chain.mean(is_down, horizon))
    assert_agrees(result["failures"], chain.entries(is_down, horizon))
