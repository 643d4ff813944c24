"""The ways to build one k-out-of-n subsystem from its options.

Configurations grow a unit at a time, each carrying the distribution of its number of working units up to k, so both
tails are sums of positive terms. Those that another beats in reliability and in every resource are then dropped.
With mixing there are C(units + options, options) of them, which the caller checks first with `is_listable`.
"""

import math
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Booleans, Floats, Integers, Progress, Tails, no_progress
from reldesk.engine.laws.base import minus_log_works

MOST_CONFIGURATIONS = 500_000
_MOST_NUMBERS = 30_000_000
# Stands for a reliability of 0: it stays finite in sums, and exp(-loss) is 0 all the same.
_HOPELESS = 1000.0
_BLOCK = 64


class Choices(NamedTuple):
    """One subsystem's configurations, best first. A loss is minus the logarithm of a reliability."""

    losses: Floats
    uses: Floats  # [configuration, resource]
    counts: Integers  # [configuration, option]

    def only(self, rows: Integers) -> "Choices":
        return Choices(self.losses[rows], self.uses[rows], self.counts[rows])


def configuration_count(options: int, k: int, most_units: int, mixing: bool) -> int:
    if not mixing:
        return options * (most_units - k + 1)
    return math.comb(most_units + options, options) - math.comb(k - 1 + options, options)


def is_listable(options: int, k: int, most_units: int, mixing: bool) -> bool:
    count = configuration_count(options, k, most_units, mixing)
    # Those of fewer than k units are built on the way.
    built = configuration_count(options, 1, most_units, mixing)
    return count <= MOST_CONFIGURATIONS and count * options <= _MOST_NUMBERS and built * k <= 10 * _MOST_NUMBERS


def list_choices(
    units: Tails, amounts: Floats, k: int, most_units: int, mixing: bool, progress: Progress = no_progress
) -> Choices:
    """`units` has each option's chances, and `amounts[option, resource]` what one unit of it uses."""
    options = len(amounts)
    newest = np.arange(options)
    counts = np.zeros((options, options), dtype=np.int64)
    working = np.zeros((options, k + 1))
    working[:, 0] = 1
    levels = []
    for size in range(1, most_units + 1):
        progress(0.0)
        if mixing and size > 1:
            # Options are added in ascending order, so each multiset arises once.
            parents, newest = np.nonzero(newest[:, None] <= np.arange(options))
            counts, working = counts[parents], working[parents]
        counts[np.arange(len(newest)), newest] += 1
        working = _with_unit(working, units.works[newest, None], units.fails[newest, None])
        if size >= k:
            levels.append((_losses(working), counts.copy()))
    losses, counts = (np.concatenate(column) for column in zip(*levels, strict=True))
    choices = Choices(losses, counts @ amounts, counts)
    return choices.only(_unbeaten(choices, progress))


def _with_unit(working: Floats, works: Floats, fails: Floats) -> Floats:
    grown = working * fails
    grown[:, -1] = working[:, -1]
    grown[:, 1:] += working[:, :-1] * works
    return grown


@np.errstate(divide="ignore", invalid="ignore")
def _losses(working: Floats) -> Floats:
    return np.minimum(minus_log_works(Tails(working[:, -1], working[:, :-1].sum(axis=1))), _HOPELESS)


def _unbeaten(choices: Choices, progress: Progress) -> Integers:
    """In this order a configuration can be beaten only by an earlier one."""
    waiting = np.lexsort((*choices.uses.T, choices.losses))
    kept = []
    while len(waiting):
        progress(0.0)
        block, waiting = waiting[:_BLOCK], waiting[_BLOCK:]
        block = block[~np.triu(_uses_no_more(choices.uses[block], choices.uses[block]), 1).any(axis=0)]
        waiting = waiting[~_uses_no_more(choices.uses[block], choices.uses[waiting]).any(axis=0)]
        kept.append(block)
    return np.concatenate(kept)


def _uses_no_more(first: Floats, second: Floats) -> Booleans:
    table = np.ones((len(first), len(second)), dtype=bool)
    for mine, theirs in zip(first.T, second.T, strict=True):
        table &= mine[:, None] <= theirs
    return table
