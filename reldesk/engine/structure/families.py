"""The minimal path and cut sets of a decision diagram, held as a zero-suppressed diagram and never listed.

The minimal sets of a monotone function are those without its first variable, and that variable added to each set that
is minimal only when it holds (Rauzy). The result is mostly a few times the size of the diagram. The events that
Fussell-Vesely importance needs take about that much again for each variable.
"""

import numpy as np

from reldesk.engine.arrays import Floats, Progress, Tails
from reldesk.engine.structure.gates import MOST_KEPT, column_chunks
from reldesk.engine.structure.layers import FAILS, WORKS, Layer
from reldesk.engine.structure.passes import passes_for
from reldesk.engine.structure.store import (
    DIFFERENCE,
    EITHER,
    FAMILY,
    FUNCTION,
    MOST_STEPS,
    Stacked,
    Store,
    sets_too_entangled,
)

_EVENTS_AT_ONCE = 2_000_000


def minimal_sets(layers: list[Layer], state: int, progress: Progress) -> Stacked:
    """The least sets of variables which, all in that state, put the system in it: WORKS or FAILS."""
    store = Store(len(layers), lambda share: progress(1 - share))
    families = np.array([state == FAILS, state == WORKS], np.int32)
    for level in reversed(range(len(layers))):
        without, with_ = families[layers[level][1 - state]], families[layers[level][state]]
        families = store.combine(FAMILY, level, without, store.combine(DIFFERENCE, level, with_, without))
    return store.stacked(families[-1:])


def rest_of_cut_events(cuts: Stacked, variables: int, progress: Progress) -> Stacked:
    """A root for each variable: the function that holds when the others of a minimal cut set with it have failed."""
    count = cuts.branches.shape[1]
    if sum((where.stop - where.start) * (variables - level) for level, where in cuts.levels) > MOST_STEPS // 2:
        raise sets_too_entangled()
    done = 0
    store = Store(variables, lambda _: progress(done / variables))
    # For each node, the function that holds when one of its sets has failed.
    some_set = np.zeros(count, np.int32)
    some_set[1] = 1
    for level, where in cuts.levels:
        low, high = some_set[cuts.branches[:, where]]
        some_set[where] = store.combine(FUNCTION, level, low, store.combine(EITHER, level, low, high))
    roots = []
    width = max(1, _EVENTS_AT_ONCE // count)
    for done in range(0, variables, width):
        # The same, of the sets that hold a given variable, and with it taken out.
        events = np.zeros((count, min(width, variables - done)), np.int32)
        for level, where in cuts.levels:
            if (column := level - done) >= events.shape[1]:
                continue
            lower = events[:, max(0, column + 1) :]
            low, high = lower[cuts.branches[:, where]]
            lower[where] = store.combine(FUNCTION, level, low, store.combine(EITHER, level, low, high))
            if column >= 0:
                events[where, column] = some_set[cuts.branches[1, where]]
        roots.append(events[cuts.roots[0]].copy())
    return store.stacked(np.concatenate(roots))


def event_chances(events: Stacked, variables: Tails, progress: Progress) -> Floats:
    """The chance of each root's function, in which a variable holds when it has failed."""
    count, columns = events.branches.shape[1], variables.works.shape[1]
    ascend = passes_for(count * columns).ascend
    layers = [np.ascontiguousarray(events.branches[::-1, where]) for _, where in events.levels]
    result = np.empty((len(events.roots), columns))
    for chunk in column_chunks(columns, MOST_KEPT // count, progress):
        works, fails = (np.ascontiguousarray(tail[:, chunk]) for tail in variables)
        values = np.empty((count, works.shape[1]))
        values[0], values[1] = 0.0, 1.0
        for (level, where), layer in zip(events.levels, layers, strict=True):
            progress(chunk.start / columns)
            ascend(layer, works[level], fails[level], values, values[where])
        result[:, chunk] = values[events.roots]
    return result
