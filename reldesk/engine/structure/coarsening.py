"""Merges plain chains and bundles of vertices all at once, by array operations.

`reduction` would find the same modules, one vertex at a time and twenty times more slowly. Most of a large diagram is
gone before it starts.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from reldesk.engine.arrays import Booleans, Integers
from reldesk.engine.structure.modules import Modules
from reldesk.engine.structure.network import NEVER_FAILS, Network

# Another round is worth its cost only on this many arcs, and if the last left no more than this share of them.
_FEW_ARCS = 200
_SLOW_SHRINKING = 0.9


def coarsened(network: Network, modules: Modules) -> Network:
    """The same system. A vertex may hold a module in place of a component, and those merged into it have no arcs."""
    uses = np.bincount(network.component + 1)[network.component + 1]
    can_join = (network.threshold == 1) & ((uses == 1) | (network.component == NEVER_FAILS))
    can_join[[network.start, network.end]] = False
    before = np.inf
    while _FEW_ARCS < len(network.arcs[0]) <= _SLOW_SHRINKING * before:
        before = len(network.arcs[0])
        network = _bundles_merged(_chains_merged(network, can_join, modules), can_join, modules)
    return network


def _degrees(network: Network) -> list[Integers]:
    return [np.bincount(ends, minlength=len(network.component)) for ends in network.arcs]


def _groups(vertices: Integers, labels: Integers, item: Integers) -> Iterator[tuple[int, list[int]]]:
    """For each run of equal labels: its first vertex, and the items of them all."""
    bounds = np.flatnonzero(np.diff(labels, prepend=-1, append=-1)).tolist()
    numbers, items = vertices.tolist(), item[vertices].tolist()
    return ((numbers[first], items[first:last]) for first, last in pairwise(bounds))


def _chains_merged(network: Network, can_join: Booleans, modules: Modules) -> Network:
    (tails, heads), (outputs, inputs) = network.arcs, _degrees(network)
    inner = can_join[tails] & can_join[heads] & (outputs[tails] == 1) & (inputs[heads] == 1)
    # Each round doubles how far back along its chain a vertex points. A closed ring, never reached, is lost.
    first = np.arange(len(can_join))
    first[heads[inner]] = tails[inner]
    for _ in range(int(inner.sum()).bit_length()):
        first = first[first]
    members = np.flatnonzero(np.bincount(first, minlength=len(first))[first] > 1)
    members = members[np.argsort(first[members], kind="stable")]
    item = network.component.copy()
    for member, items in _groups(members, first[members], item):
        item[first[member]] = modules.series(items)
    return replace(network, component=item, tails=first[tails[~inner]], heads=heads[~inner])


def _bundles_merged(network: Network, can_join: Booleans, modules: Modules) -> Network:
    (tails, heads), (outputs, inputs) = network.arcs, _degrees(network)
    source, target = np.zeros((2, len(can_join)), np.int64)
    source[heads], target[tails] = tails, heads
    strands = np.flatnonzero(can_join & (inputs == 1) & (outputs == 1) & (network.threshold[target] == 1))
    ends = source[strands] * len(can_join) + target[strands]
    order = np.argsort(ends, kind="stable")
    item, kept = network.component.copy(), np.ones(len(can_join), np.bool_)
    kept[strands] = False
    for strand, items in _groups(strands[order], ends[order], item):
        item[strand], kept[strand] = modules.parallel(items), True
    arcs = kept[tails] & kept[heads]
    return replace(network, component=item, tails=tails[arcs], heads=heads[arcs])
