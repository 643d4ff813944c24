"""Quadrature rules for the intervals between inspections, from rough to fine.

The first interval starts at a singularity of the fault intensity, and heavy damage makes thin layers at the ends of
every interval. Tanh-sinh rules resolve both. Later intervals are usually smooth, so the two rough levels give them a
few Gauss nodes. No two levels share a rule, so their agreement is a true test.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy import special

from reldesk.engine.arrays import Floats, Integers

FINEST = 7
_GAUSS_NODES = (3, 6)


class Rule(NamedTuple):
    """Nodes between 0 and 1, with weights that sum to 1."""

    nodes: Floats
    weights: Floats


class Mesh(NamedTuple):
    """The nodes of all the intervals, in order."""

    intervals: Integers
    nodes: Floats
    weights: Floats


@cache
def end_rule(level: int) -> Rule:
    """The tanh-sinh rule of a level."""
    step = 1 / max(level + 2, 2**level)
    reach = 3.0 if level < 3 else 3.5
    points = np.arange(-reach, reach + step / 2, step)
    stretched = np.pi * np.sinh(points)
    weights = np.cosh(points) * special.expit(stretched) * special.expit(-stretched)
    return Rule(special.expit(stretched), weights / weights.sum())


@cache
def _later_rule(level: int) -> Rule:
    if level >= len(_GAUSS_NODES):
        return end_rule(level)
    nodes, weights = legendre.leggauss(_GAUSS_NODES[level])
    return Rule((nodes + 1) / 2, weights / 2)


@cache
def arrival_mesh(intervals: int, level: int) -> Mesh:
    """For the integral over the faults of past intervals."""
    return _join([end_rule(level) if at <= 2 * level else _later_rule(level) for at in range(intervals)])


@cache
def survival_mesh(intervals: int, level: int) -> Mesh:
    """For the integral of survival, whose whole fall may lie inside one of the early intervals."""
    early = [end_rule(level + 3), end_rule(level + 2), *[end_rule(level)] * (2 + 2 * level)]
    return _join([*early, *[_later_rule(level)] * intervals][:intervals])


def _join(rules: list[Rule]) -> Mesh:
    owners = np.repeat(np.arange(len(rules)), [len(rule.nodes) for rule in rules])
    return Mesh(owners, np.concatenate([rule.nodes for rule in rules]), np.concatenate([r.weights for r in rules]))
