"""A piece made ready for the sweep, with its vertices numbered by its shape and not by their order in the file."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Integers
from reldesk.engine.structure.network import NEVER_FAILS
from reldesk.engine.structure.pieces import END, START, Piece

# Past this many arcs visited, the ties that are left are broken as they come.
_REFINING_WORK = 5_000_000
_ROUND_COST = 2_000


class Layout(NamedTuple):
    variable: list[int]
    threshold: list[int]
    inputs: list[set[int]]
    outputs: list[set[int]]
    # START, END and the votes. The sweep eliminates every other vertex, and no arc joins two of these.
    lasting: set[int]


def lay_out(piece: Piece) -> Layout:
    rounds = max(3, _REFINING_WORK // (len(piece.arcs) + len(piece.variable) + _ROUND_COST))
    old = [START, END, *(np.argsort(colours(piece, rounds)[2:], kind="stable") + 2).tolist()]
    new = {vertex: index for index, vertex in enumerate(old)}
    variable, threshold = [piece.variable[v] for v in old], [piece.threshold[v] for v in old]
    lasting = {START, END} | {vertex for vertex, needed in enumerate(threshold) if needed > 1}
    arcs = []
    for tail, head in sorted((new[tail], new[head]) for tail, head in piece.arcs):
        if tail in lasting and head in lasting:
            arcs += [(tail, len(variable)), (len(variable), head)]
            variable.append(NEVER_FAILS)
            threshold.append(1)
        else:
            arcs.append((tail, head))
    layout = Layout(variable, threshold, [set() for _ in variable], [set() for _ in variable], lasting)
    for tail, head in arcs:
        layout.outputs[tail].add(head)
        layout.inputs[head].add(tail)
    return layout


def colours(piece: Piece, most_rounds: int) -> Integers:
    """Colours vertices by their neighbours' colours until no more come apart, then singles one out and goes on."""
    count = len(piece.variable)
    # A variable is one more vertex, with an arc to each of its mirrors.
    holders = [(count + variable, vertex) for vertex, variable in enumerate(piece.variable) if variable != NEVER_FAILS]
    tails, heads = np.fromiter(chain.from_iterable((*piece.arcs, *holders)), np.int64).reshape(-1, 2).T
    colour = np.array([-1, -2, *piece.threshold[2:], *[0] * (max(piece.variable) + 1)])
    distinct = 0
    for _ in range(most_rounds):
        mixed = _scrambled(colour)
        np.add.at(colour, heads, mixed[tails])
        np.add.at(colour, tails, _scrambled(mixed)[heads])
        colour = _scrambled(colour)
        ordered = np.sort(colour[:count])
        tied = ordered[1:][ordered[1:] == ordered[:-1]]
        if not len(tied):
            break
        if count - len(tied) == distinct:
            colour[np.argmax(colour == tied[0])] ^= 1
        distinct = count - len(tied)
    return colour[:count]


def _scrambled(values: Integers) -> Integers:
    values = (values + 1) * 0x2545F4914F6CDD1D
    return (values ^ (values >> 29)) * 0x369DEA0F31A53F85
