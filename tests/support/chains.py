"""Random chains, and their answers from 120-digit matrix exponentials and solves."""

from itertools import pairwise
from typing import NamedTuple

import mpmath
import numpy as np

from reldesk.engine.markov import Chain
from reldesk.model.markov import MarkovModel, State, Transition
from reldesk.model.rbd import Diagram, Link

DIGITS = 120


class Drawn(NamedTuple):
    initial: np.ndarray
    rates: np.ndarray
    up: np.ndarray
    cost_rates: np.ndarray

    def chain(self):
        sources, targets = np.nonzero(self.rates)
        return Chain.of(self.initial, sources, targets, self.rates[sources, targets], self.up, self.cost_rates)

    def stopped(self):
        return self._replace(rates=self.rates * self.up[:, None])


def random_chain(seed, most_states=6, decades=9):
    """Sparse enough to be often reducible or absorbing, with self-loops, and with rates that span the decades."""
    random = np.random.default_rng(seed)
    size = int(random.integers(2, most_states + 1))
    rates = 10 ** random.uniform(-decades, 0, (size, size)) * (random.random((size, size)) < random.uniform(0.25, 0.7))
    initial = np.eye(size)[0] if random.random() < 0.7 else random.dirichlet(np.ones(size))
    up = np.append(random.random() < 0.95, random.random(size - 1) < 0.6)
    return Drawn(initial, rates, up, random.uniform(0, 10, size))


def _generator(drawn):
    generator = mpmath.matrix(drawn.rates.tolist())
    for state in range(generator.rows):
        generator[state, state] -= mpmath.fsum(generator[state, :])
    return generator


def _floats(row):
    return np.array([float(value) for value in row])


def exact_course(drawn, time):
    """The states' probabilities and the cumulative cost."""
    size = len(drawn.up)
    with mpmath.workdps(DIGITS):
        generator = mpmath.zeros(size + 1)
        generator[:size, :size] = _generator(drawn)
        generator[:size, size] = mpmath.matrix(drawn.cost_rates.tolist())
        row = _floats(mpmath.matrix([[*drawn.initial, 0]]) * mpmath.expm(generator * time))
    return row[:size], row[size]


def exact_limit(drawn):
    """The mean over an exponential time of 1e120, which differs from the long run only far past the digits shown."""
    with mpmath.workdps(2 * DIGITS):
        resolvent = mpmath.inverse(mpmath.eye(len(drawn.up)) - _generator(drawn) * mpmath.mpf(10) ** DIGITS)
        limit = _floats(mpmath.matrix([list(drawn.initial)]) * resolvent)
    return np.where(limit < 1e-65, 0.0, limit)


def exact_moments(drawn, count):
    """Of the time to the first down state."""
    if exact_limit(drawn.stopped())[drawn.up].any():
        return [np.inf] * count
    with mpmath.workdps(2 * DIGITS):
        leak = mpmath.eye(len(drawn.up)) * mpmath.mpf(10) ** -DIGITS
        times = mpmath.inverse(leak - _generator(drawn.stopped())) * mpmath.diag(drawn.up.astype(int).tolist())
        start = mpmath.matrix([list(drawn.initial)])
        return [float(mpmath.factorial(order) * mpmath.fsum(start * times**order)) for order in range(1, count + 1)]


def state_diagram_of(states, transitions, name="Chain", **fields):
    """`states` maps ids to whether they are up, and the first is the start. A transition is (from, to, rate, cost)."""
    return MarkovModel(
        name=name,
        states=tuple(State(id=state, up=up, initial=int(at == 0)) for at, (state, up) in enumerate(states.items())),
        transitions=tuple(
            Transition(**dict(zip(("source", "target", "rate", "cost"), row, strict=False))) for row in transitions
        ),
        **fields,
    )


def diagram_of(nodes, *routes, name="Diagram", **fields):
    """Each route is the ids from start to end, split by spaces."""
    pairs = dict.fromkeys(pair for route in routes for pair in pairwise(["start", *route.split(), "end"]))
    return Diagram(name=name, nodes=tuple(nodes), links=tuple(Link(*pair) for pair in pairs), **fields)
