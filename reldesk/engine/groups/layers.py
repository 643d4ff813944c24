"""Follows an absorbing chain that has no cycles to its end, in a few dozen steps however stiff it is.

Within a step each state's chance, less the slowest decay, is a Legendre series (Radau collocation). A state depends
only on the layers before it, and its own equation is tridiagonal in the coefficients. A step is halved until its last
coefficients are negligible beside the smallest values of the reliability and the density in it.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from reldesk.engine.arrays import Floats, Integers, Progress
from reldesk.engine.errors import NotConvergedError
from reldesk.engine.groups.jumps import GONE, Decay

MOST_LAYERS = 300
_TERMS = 24
_TOLERANCE = 1e-11
_MOST_STEPS = 2000
_NODES, _WEIGHTS = legendre.leggauss(2 * _TERMS)
# The integral of a Legendre series over a step of length 1: term i gives `_RISE[i]` to i + 1 and takes it from i - 1.
_RISE = 1 / (4 * np.arange(_TERMS) + 2)
_OWN = np.zeros(_TERMS)
_OWN[[0, -1]] = _RISE[[0, -1]]
_INTEGRAL = np.diag(_OWN) + np.diag(_RISE[:-1], -1) - np.diag(_RISE[1:], 1)


def layers_of(decay: Decay) -> list[Integers] | None:
    """Sets of states that are entered only from the sets before. None for a cyclic or too deep a chain."""
    waiting = np.bincount(decay.rates.indices, minlength=len(decay.chances))
    layers: list[Integers] = []
    while len(ready := np.flatnonzero(waiting == 0)) and len(layers) < MOST_LAYERS:
        layers.append(ready)
        waiting[ready] = -1
        waiting -= np.bincount(decay.rates[ready].indices, minlength=len(waiting))
    return layers if (waiting < 0).all() else None


class _Step(NamedTuple):
    start: float
    length: float
    log_alive: float  # at the start
    ended: Floats
    series: Floats  # [term, (alive, flow to safety, flow to failure)], for each chance alive at the start


class Layers:
    """`decay` is the chain as it stands at the time `start`."""

    def __init__(self, decay: Decay, layers: list[Integers], start: float, progress: Progress) -> None:
        self.start, self._slowest = start, float(decay.leaving.min())
        order, inward = np.concatenate(layers), decay.rates.T.tocsr()
        self._layers = [(inward[states][:, order], decay.leaving[states] - self._slowest) for states in layers]
        watched = np.vstack([np.ones(len(order)), decay.exits[:, order]])
        chances, log_alive = decay.chances[order] / decay.chances.sum(), float(np.log(decay.chances.sum()))
        self._steps: list[_Step] = []
        self._ended, growth = decay.ended, 0.5
        for _ in range(_MOST_STEPS):
            if log_alive < np.log(GONE):
                return
            progress(log_alive / np.log(GONE))
            terms = self._solved(chances, growth * start)
            step = _Step(start, growth * start, log_alive, self._ended, (watched @ terms).T)
            error = _error(step)
            if error <= _TOLERANCE:
                self._steps.append(step)
                self._ended, chances = self._within(step, np.ones(1))[1][:, 0], terms.sum(axis=1)
                log_alive += float(np.log(chances.sum())) - self._slowest * step.length
                chances, start = chances / chances.sum(), start + step.length
            growth = (
                growth / 2 if not error <= _TOLERANCE else min(growth * (1.5 if error < _TOLERANCE / 1000 else 1), 1)
            )
        raise NotConvergedError("its chain could not be followed to the end.")

    def curves(self, times: Floats) -> Floats:
        """[works, fails, density], for times after the start."""
        found = np.append(self._ended, 0.0)[:, None] + np.zeros(len(times))
        for step in self._steps:
            if (inside := (step.start <= times) & (times < step.start + step.length)).any():
                (alive, _, density), ended = self._within(step, (times[inside] - step.start) / step.length)
                found[:, inside] = alive + ended[0], ended[1], density
        return np.asarray(np.maximum(found, 0.0))

    def _within(self, step: _Step, shares: Floats) -> tuple[Floats, Floats]:
        """The three series, and the chance of each end, after these shares of the step."""

        def values(at: Floats) -> Floats:
            decayed = np.exp(step.log_alive - self._slowest * step.length * at)
            return np.asarray(legendre.legval(2 * at - 1, step.series) * decayed)

        flows = values(shares[:, None] * (1 + _NODES) / 2)[1:]
        return values(shares), step.ended[:, None] + flows @ _WEIGHTS * (shares * step.length / 2)

    def _solved(self, chances: Floats, length: float) -> Floats:
        """[state, term]"""
        terms, first = np.zeros((len(chances), _TERMS)), 0
        for inward, leaving in self._layers:
            layer = slice(first, first + len(leaving))
            known = (length * _INTEGRAL) @ (inward @ terms).T
            known[0] += chances[layer]
            terms[layer], first = _tridiagonal(length * leaving, known).T, layer.stop
        return terms


def _tridiagonal(rates: Floats, known: Floats) -> Floats:
    """Solves (1 + rate x integral) series = known for each state, in place. No pivot is below 1."""
    rises, pivots = np.outer(_RISE, rates), 1 + np.outer(_OWN, rates)
    for term in range(1, _TERMS):
        factor = rises[term - 1] / pivots[term - 1]
        pivots[term] += factor * rises[term]
        known[term] -= factor * known[term - 1]
    known[-1] /= pivots[-1]
    for term in range(_TERMS - 2, -1, -1):
        known[term] = (known[term] + rises[term + 1] * known[term + 1]) / pivots[term]
    return known


def _error(step: _Step) -> float:
    least = np.abs(legendre.legval(np.array([-1.0, 0.0, 1.0]), step.series)).min(axis=1)
    faintest = 1e-280 * np.array([1.0, 1 / step.length, 1 / step.length])
    return float((np.abs(step.series[-2:]).max(axis=0) / (least + faintest + GONE)).max())
