"""Counts minimal sets and working states as exact integers, module by module, without listing any."""

from math import prod

import numpy as np

from reldesk.engine.arrays import Progress, no_progress
from reldesk.engine.structure.diagram import Diagram
from reldesk.engine.structure.gates import children_deciding
from reldesk.engine.structure.layers import FAILS, WORKS
from reldesk.engine.structure.store import Stacked
from reldesk.engine.structure.structure import Structure


def path_set_count(structure: Structure, progress: Progress = no_progress) -> int:
    return _set_count(structure, WORKS, progress)


def cut_set_count(structure: Structure, progress: Progress = no_progress) -> int:
    return _set_count(structure, FAILS, progress)


def _set_count(structure: Structure, state: int, progress: Progress) -> int:
    counts = [1] * structure.component_count
    for gate, children in structure.modules:
        inner, ones = [counts[child] for child in children], [1] * len(children)
        if isinstance(gate, Diagram):
            counts.append(_family_count(gate.minimal_sets(state, progress), inner, progress))
            continue
        chosen = children_deciding(gate, len(children), state)
        if 2 * chosen <= len(children) or chosen > len(children):
            counts.append(_ways(inner, ones, chosen, progress)[-1])
        else:
            counts.append(_ways(ones, inner, len(children) - chosen, progress)[-1])
    return counts[-1]


def _family_count(family: Stacked, variables: list[int], progress: Progress) -> int:
    counts = np.zeros(family.branches.shape[1], object)
    counts[1] = 1
    for level, where in family.levels:
        progress(where.start / len(counts))
        low, high = counts[family.branches[:, where]]
        counts[where] = low + high * variables[level]
    return int(counts[family.roots[0]])


def _ways(taken: list[int], left: list[int], most: int, progress: Progress) -> list[int]:
    """The ways to take 0, 1, ... `most` of the children, given each one's ways of being taken and of being left."""
    ways = np.zeros(most + 1, object)
    ways[0] = 1
    for index, (yes, no) in enumerate(zip(taken, left, strict=True)):
        progress(index / len(taken))
        raised = ways[:-1] * yes
        ways *= no
        ways[1:] += raised
    return list(ways)


def working_state_count(structure: Structure, progress: Progress = no_progress) -> int:
    """Of all 2^n states of the components, those on no route included."""
    works, fails = [1] * structure.component_count, [1] * structure.component_count
    for gate, children in structure.modules:
        working, failed = [works[child] for child in children], [fails[child] for child in children]
        total = prod(map(sum, zip(working, failed, strict=True)))
        if isinstance(gate, Diagram):
            count = _diagram_count(gate, working, failed, progress)
        elif (needed := children_deciding(gate, len(children), WORKS)) > len(children):
            count = 0
        elif 0 < 2 * needed <= len(children):
            count = total - sum(_ways(working, failed, needed - 1, progress))
        else:
            count = sum(_ways(failed, working, len(children) - needed, progress))
        works.append(count)
        fails.append(total - count)
    return works[-1] * ((1 << structure.component_count) // (works[-1] + fails[-1]))


def _diagram_count(diagram: Diagram, working: list[int], failed: list[int], progress: Progress) -> int:
    counts = np.array([0, 1], object)
    for level in reversed(range(len(diagram.layers))):
        progress(1 - level / len(diagram.layers))
        layer = diagram.layers[level]
        counts = counts[layer[FAILS]] * failed[level] + counts[layer[WORKS]] * working[level]
    return int(counts[-1])
