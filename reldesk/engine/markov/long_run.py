"""Where a chain spends its time in the long run, from its initial vector.

The closed classes are found first. The chance of ending in each comes from the time spent in the other states. Within
a class, a state's share is that of the time in one cycle from a chosen state back to it. One solve serves all classes.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph

from reldesk.engine.arrays import Booleans, Floats, Integers, Progress, no_progress
from reldesk.engine.lifetime.spells import mean_spell
from reldesk.engine.markov.chain import Chain, Method, among
from reldesk.engine.markov.elimination import OutOfRangeError
from reldesk.engine.markov.occupancy import ELIMINATED, SWEPT, Occupancy

# A chain that leaks this share of its jumps cannot overflow, and still shows where it gathers.
_LEAK = 1e-100
_MOST_ANCHORS_TRIED = 4


class LongRun(NamedTuple):
    probabilities: Floats  # in the caller's numbering
    availability: float
    unavailability: float
    failure_frequency: float
    cost_rate: float
    method: Method

    @property
    def mean_up_time(self) -> float:
        return mean_spell(self.availability, self.failure_frequency)

    @property
    def mean_down_time(self) -> float:
        return mean_spell(self.unavailability, self.failure_frequency)


def long_run(chain: Chain, progress: Progress = no_progress) -> LongRun:
    classes, closed = closed_classes(chain)
    chances, first = _class_chances(chain, classes, closed, progress)
    times, second = _cycle_times(chain, classes, closed, progress)
    shares = np.zeros(chain.size)
    shares[closed] = times[closed] / np.bincount(classes, times)[classes[closed]] * chances[classes[closed]]
    works, fails = float(shares[chain.up].sum()), float(shares[~chain.up].sum())
    return LongRun(
        chain.as_given(shares),
        works / (works + fails),
        fails / (works + fails),
        float(shares @ chain.failure_rates),
        float(shares @ chain.cost_rates),
        SWEPT if SWEPT in (first, second) else ELIMINATED,
    )


def closed_classes(chain: Chain) -> tuple[Integers, Booleans]:
    """Each state's communicating class, and whether the chain never leaves that class."""
    count, classes = csgraph.connected_components(chain.rates, connection="strong")
    closed = np.ones(count, dtype=bool)
    if count > 1:
        sources = np.repeat(classes, np.diff(chain.rates.indptr))
        closed[sources[sources != classes[chain.rates.indices]]] = False
    return classes, closed[classes]


def _class_chances(chain: Chain, classes: Integers, closed: Booleans, progress: Progress) -> tuple[Floats, Method]:
    entered, method = chain.initial, ELIMINATED
    if np.ptp(classes[closed]) == 0:
        entered = closed.astype(np.float64)
    elif not closed.all():
        times, method = _times_in(chain, ~closed, chain.initial, progress)
        entered = entered + times @ chain.rates
    chances = np.bincount(classes, entered * closed)
    return chances / chances.sum(), method


def _cycle_times(chain: Chain, classes: Integers, closed: Booleans, progress: Progress) -> tuple[Floats, Method]:
    """The time in each closed state for a unit of time in its class's anchor."""
    states = np.flatnonzero(closed)
    for _ in range(_MOST_ANCHORS_TRIED):
        anchors = np.zeros(chain.size)
        anchors[states[np.unique(classes[states], return_index=True)[1]]] = 1.0
        others, start = closed & (anchors == 0), anchors @ chain.rates
        try:
            times, method = _times_in(chain, others, start, progress)
        except OutOfRangeError:
            # An anchor is too rare to measure the others by. Put the likeliest states first.
            times = _times_in(chain, others, start, progress, _LEAK)[0] + anchors
            states = states[np.argsort(-times[states], kind="stable")]
        else:
            return times + anchors, method
    raise OutOfRangeError


def _times_in(
    chain: Chain, chosen: Booleans, start: Floats, progress: Progress, leak: float = 0.0
) -> tuple[Floats, Method]:
    states, times = np.flatnonzero(chosen), np.zeros(chain.size)
    exits = chain.rates_into(~chosen) + leak * chain.leaving
    occupancy = Occupancy(among(chain.rates, states), exits[states], progress)
    times[states] = occupancy.times(start[states])
    return times, occupancy.method
