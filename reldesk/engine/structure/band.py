"""A quicker sweep, for a narrow piece that flows one way and has no votes or mirrors.

Its vertices are decided downstream, so a state is one word: which of the next 64 vertices are fed. A long piece mostly
repeats itself, and a step that comes again with the same states is not worked out again.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Progress
from reldesk.engine.structure.layers import FAILS, WORKS, Layer, Layers, Nodes
from reldesk.engine.structure.layout import colours
from reldesk.engine.structure.network import NEVER_FAILS
from reldesk.engine.structure.ordering import STATES_FOR_A_TRY
from reldesk.engine.structure.pieces import END, START, Piece

_WORD = 64
_MOST_STATES = 10_000
# A vertex's shape only breaks ties at a fork, where this many steps around it tell enough.
_SHAPE_ROUNDS = 8


class _Step(NamedTuple):
    may_fail: bool
    fed_by_start: bool
    feeds_end: bool
    # Bit i stands for the vertex that comes i steps later.
    feeds: int


def band_sweep(piece: Piece, progress: Progress, most_nodes: int) -> tuple[list[int], list[Layer]] | None:
    """As `sweep`. None for another kind of piece, or one so wide that a search for a better order would pay."""
    variables = [variable for variable in piece.variable if variable != NEVER_FAILS]
    if max(piece.threshold) > 1 or len(set(variables)) < len(variables):
        return None
    inputs: list[list[int]] = [[] for _ in piece.variable]
    outputs: list[list[int]] = [[] for _ in piece.variable]
    for tail, head in piece.arcs:
        inputs[head].append(tail)
        outputs[tail].append(head)
    ends = {END, *(vertex for vertex in inputs[END] if piece.variable[vertex] == NEVER_FAILS)}
    order = [vertex for vertex in _downstream(piece, inputs, outputs) if vertex not in ends]
    if not ends.isdisjoint(outputs[START]) or len(order) + len(ends) < len(inputs):
        return None
    place = {vertex: index for index, vertex in enumerate(order)}
    advance = lru_cache(maxsize=256)(_advance)
    layers, states = Layers(), bytes(_WORD // 8)
    nodes_left = min(most_nodes, STATES_FOR_A_TRY * len(order))
    for index, vertex in enumerate(order[1:], start=1):
        progress(index / len(order))
        feeds = sum([1 << (place[target] - index) for target in outputs[vertex] if target not in ends])
        count = len(states) * 8 // _WORD
        if feeds >> _WORD or count > _MOST_STATES or (nodes_left := nodes_left - count) < 0:
            return None
        variable = piece.variable[vertex]
        step = _Step(variable != NEVER_FAILS, START in inputs[vertex], not ends.isdisjoint(outputs[vertex]), feeds)
        states, nodes = advance(states, step)
        layers.add(variable, nodes)
    layers.add(NEVER_FAILS, np.full(len(states) * 8 // _WORD, FAILS, np.int32))
    return layers.reduced(progress)


def _downstream(piece: Piece, inputs: list[list[int]], outputs: list[list[int]]) -> Iterator[int]:
    """START, and then a level at a time. It leaves out a loop and all beyond it, and stops at a level past a word.

    Within a level, the next vertex is the one that feeds the fewest that nothing has fed yet.
    """
    shape = colours(piece, _SHAPE_ROUNDS).tolist()
    waiting, unfed = [len(sources) for sources in inputs], [len(targets) for targets in outputs]
    level = [START]
    while 0 < len(level) <= _WORD:
        following: list[int] = []
        while level:
            level.remove(vertex := min(level, key=unfed.__getitem__))
            yield vertex
            for target in sorted(outputs[vertex], key=shape.__getitem__):
                if waiting[target] == len(inputs[target]):
                    for source in inputs[target]:
                        unfed[source] -= 1
                waiting[target] -= 1
                if not waiting[target]:
                    following.append(target)
        level = following


def _advance(packed: bytes, step: _Step) -> tuple[bytes, Nodes]:
    """The distinct states after the step, and the node that each state comes to, as `Layers.add` takes them."""
    states = np.frombuffer(packed, np.uint64)
    is_fed = (states | step.fed_by_start) & 1
    working = states | is_fed * step.feeds
    after = (np.concatenate((states, working)) if step.may_fail else working) >> 1
    is_open = np.ones(len(after), np.bool_)
    if step.feeds_end:
        is_open[len(after) - len(states) :] = is_fed == 0
    nodes = np.full(len(after), WORKS, np.int32)
    distinct, which = np.unique(after[is_open], return_inverse=True)
    nodes[is_open] = which + 2
    return distinct.tobytes(), nodes
