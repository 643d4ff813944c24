"""The slow, obvious answers for a small network: every state of its components is tried.

It reads only the fields of a Network, and shares no code with the solver. Probabilities are summed as fractions.
"""

from fractions import Fraction
from itertools import product
from math import prod

import numpy as np

from reldesk.engine.structure.network import Network


def network_of(components, arcs, thresholds=None, component_count=None):
    """From {vertex name: component or -1}, arcs between those names, "start" and "end", and {name: votes needed}."""
    names = ["start", "end", *components]
    index = {name: position for position, name in enumerate(names)}
    return Network(
        component=np.array([components.get(name, -1) for name in names]),
        threshold=np.array([(thresholds or {}).get(name, 1) for name in names]),
        tails=np.array([index[tail] for tail, _ in arcs], dtype=np.int64),
        heads=np.array([index[head] for _, head in arcs], dtype=np.int64),
        start=0,
        end=1,
        component_count=max(components.values(), default=-1) + 1 if component_count is None else component_count,
    )


def random_network(rng, most_components=7):
    """Has junctions, votes, mirrors, two-way links, loops and stray vertices, each in some of its draws."""
    count = int(rng.integers(1, most_components + 1))
    extras = [-1] * int(rng.integers(0, 4)) + list(rng.integers(0, count, rng.choice([0, 0, 1, 3])))
    components = dict(enumerate(int(c) for c in rng.permutation([*range(count), *extras])))
    line = ["start", *components, "end"]
    span, two_way, backward = rng.choice([2, 3, 5]), rng.choice([0, 0.3, 1]), rng.choice([0, 0.3])
    arcs = []
    for place, name in enumerate(line):
        if place and rng.random() < 0.95:
            arcs += [(line[p], name) for p in rng.integers(max(0, place - span), place, rng.integers(1, 4))]
        if name != "end" and rng.random() < 0.9:
            arcs.append((name, line[rng.integers(place + 1, min(len(line), place + span + 1))]))
        if rng.random() < backward:
            arcs.append((name, line[rng.integers(0, place + 1)]))
    if rng.random() < 0.97:
        arcs = [arc for arc in arcs if arc != ("start", "end")]
    arcs += [(head, tail) for tail, head in arcs if rng.random() < two_way]
    votes = rng.choice([0, 0.2, 0.5])
    inputs = {name: len({tail for tail, head in arcs if head == name}) for name in line[1:]}
    thresholds = {name: int(rng.integers(2, max(3, n))) for name, n in inputs.items() if n > 1 and rng.random() < votes}
    return network_of(components, arcs, thresholds, count)


def reached_vertices(network, working):
    """The least fixed point from start, for a set of working components."""
    inputs = [set() for _ in network.component]
    for tail, head in zip(network.tails.tolist(), network.heads.tolist(), strict=True):
        if tail != network.end:
            inputs[head].add(tail)
    alive = [vertex for vertex, c in enumerate(network.component.tolist()) if c < 0 or c in working]
    needed, found = network.threshold.tolist(), {network.start}
    while new := {v for v in alive if v not in found and len(inputs[v] & found) >= needed[v]}:
        found |= new
    return found


class Enumeration:
    """States are the frozensets of working components. `fails` is each component's chance of failure."""

    def __init__(self, network):
        self.everything = frozenset(range(network.component_count))
        choices = product([False, True], repeat=network.component_count)
        states = [frozenset(c for c, works in enumerate(choice) if works) for choice in choices]
        self.works = {state: network.end in reached_vertices(network, state) for state in states}

    def working_state_count(self):
        return sum(self.works.values())

    def path_sets(self):
        return _minimal({state for state, works in self.works.items() if works})

    def cut_sets(self):
        return _minimal({self.everything - state for state, works in self.works.items() if not works})

    def chance(self, event, fails):
        """The exact chance of the states for which `event` holds."""
        fails = [Fraction(value) for value in fails]
        states = filter(event, self.works)
        return sum(prod(1 - q if c in state else q for c, q in enumerate(fails)) for state in states)

    def reliability(self, fails):
        return self.chance(self.works.get, fails)

    def unreliability(self, fails):
        return self.chance(lambda state: not self.works[state], fails)

    def conditional_failure(self, fails, component):
        """The system's chance of failure with the component failed, and with it perfect."""
        return tuple(self.unreliability([*fails[:component], q, *fails[component + 1 :]]) for q in (1, 0))

    def birnbaum(self, fails, component):
        failed, perfect = self.conditional_failure(fails, component)
        return failed - perfect

    def cut_failure(self, fails, component):
        """The chance that a minimal cut set which holds the component has failed."""
        cuts = [cut for cut in self.cut_sets() if component in cut]
        return self.chance(lambda state: any(state.isdisjoint(cut) for cut in cuts), fails)


def _minimal(family):
    """As sorted tuples, by size and then in order. The family holds every superset of its sets."""
    least = [tuple(sorted(s)) for s in family if not any(s - {member} in family for member in s)]
    return sorted(least, key=lambda members: (len(members), members))
