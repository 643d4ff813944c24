"""Redundancy allocation: the most reliable design under limits, and the questions that are built on it.

Subsystems are in series, so their losses add and the problem is a multiple-choice knapsack. A table solves it where
the resources come in few enough whole steps, and a search elsewhere. Limits are arrays over the resources, with
infinity for none.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats, Integers, Progress, no_progress
from reldesk.engine.design.configurations import Choices
from reldesk.engine.design.knapsack_search import TIE, Outcome, search
from reldesk.engine.design.knapsack_table import KnapsackTable, common_step
from reldesk.engine.design.progress import held_at, part_of
from reldesk.engine.errors import TooLargeError

# A limit may be passed by this share of itself, so that three units of 0.1 fit a limit of 0.3.
SLACK = 1e-12
_ROUNDING = 1e-14
_TABLE_POINTS = 300
_SEARCHED_POINTS = 30
TABLE = "dynamic programming over every budget"
SEARCH = "branch and bound"


class Design(NamedTuple):
    counts: list[Integers]  # for each subsystem, the units of each option
    losses: Floats  # for each subsystem
    used: Floats
    proven: bool
    method: str

    @property
    def loss(self) -> float:
        return float(self.losses.sum())


class Allocator:
    """`amounts[option, resource]` lists all the subsystems' options. Tables are kept between questions."""

    def __init__(self, subsystems: Sequence[Choices], amounts: Floats) -> None:
        self._subsystems = subsystems
        self._steps = [common_step(column) for column in amounts.T]
        # Whole amounts add up exactly, so a limit of 1e12 on them is not to be passed by one.
        self._most_slack = np.where((amounts % 1 == 0).all(axis=0), 0.5, np.inf)
        self._least = np.sum([choices.uses.min(axis=0) for choices in subsystems], axis=0)
        # What the most reliable design of all uses, and what any design can.
        self._ideal = np.sum([choices.uses[0] for choices in subsystems], axis=0)
        self._most = np.sum([choices.uses.max(axis=0) for choices in subsystems], axis=0)
        self._tables: dict[tuple[int, ...], KnapsackTable] = {}

    def best(self, limits: Floats, progress: Progress = no_progress) -> Design | None:
        """The most reliable design, or None if it is proven that none fits."""
        limits = self._with_slack(limits)
        if (self._least > limits).any():
            return None
        if (self._ideal <= limits).all():
            return self._design(Outcome([0] * len(self._subsystems), True), "each subsystem at its best")
        if table := self._table(limits):
            return self._design(Outcome(table.best(limits, progress), True), TABLE)
        binding = self._most > limits
        losses, uses = [c.losses for c in self._subsystems], [c.uses[:, binding] for c in self._subsystems]
        return self._design(search(losses, uses, limits[binding], progress), SEARCH)

    def cheapest(
        self, resource: int, limits: Floats, most_loss: float = np.inf, progress: Progress = no_progress
    ) -> Design | None:
        """The design that uses least of the resource, whatever its limit, among those with at most this loss."""
        low, budget, found, proven, probing = self._least[resource] * (1 - 1e-9), np.inf, None, True, False
        while True:
            design = self.best(_with_limit(limits, resource, budget), progress)
            if design is not None and design.loss <= most_loss * (1 + TIE):
                found = design
            else:
                low, proven = budget, proven and (design is None or design.proven)
            if found is None:
                return None
            # Bisection alone would take 40 steps to show that nothing lies just below a design.
            just_below = found.used[resource] * (1 - 4 * SLACK)
            if just_below <= low:
                return found._replace(proven=proven)
            budget, probing = just_below if probing else (low + just_below) / 2, not probing

    def curve(self, resource: int, limits: Floats, progress: Progress = no_progress) -> list[Design]:
        """The best designs as the resource's budget grows, to where they stop gaining or well past its limit."""
        first = self.cheapest(resource, limits, progress=held_at(progress, 0.0))
        if first is None:
            return []
        low, limit = first.used[resource], limits[resource]
        reach = max(2 * limit - low, 1.5 * low)
        last = self.best(_with_limit(limits, resource, reach), held_at(progress, 0.0)) or first
        high = last.used[resource]
        tabled = self._table(_with_limit(limits, resource, high * (1 - 4 * SLACK))) if high > low else None
        spread = np.linspace(low, high, _TABLE_POINTS if tabled else _SEARCHED_POINTS)
        budgets = np.unique(np.append(spread, np.clip(limit, low, high)))
        designs = [last]
        for done, budget in enumerate(budgets[::-1]):
            if budget * (1 + SLACK) < designs[-1].used[resource]:
                part = part_of(progress, done, len(budgets))
                designs.append(self.best(_with_limit(limits, resource, budget), part) or first)
        return designs[::-1]

    def _with_slack(self, limits: Floats) -> Floats:
        most = np.maximum(np.floor(limits) + self._most_slack, limits * (1 + _ROUNDING))
        loosened: Floats = np.minimum(limits * (1 + SLACK), most)
        return loosened

    def _table(self, limits: Floats) -> KnapsackTable | None:
        columns = tuple(np.flatnonzero(self._most > limits).tolist())
        steps = [self._steps[column] for column in columns]
        if None in steps:
            return None
        if columns not in self._tables:
            self._tables[columns] = KnapsackTable(self._subsystems, columns, np.array(steps))
        return self._tables[columns] if self._tables[columns].serves(limits) else None

    def _design(self, outcome: Outcome, method: str) -> Design | None:
        if outcome.picks is None:
            if outcome.proven:
                return None
            raise TooLargeError(
                "the search found no design that fits, and could not prove that there is none. "
                "Loosen a limit, or round the amounts."
            )
        chosen = list(zip(self._subsystems, outcome.picks, strict=True))
        losses = np.array([choices.losses[pick] for choices, pick in chosen])
        used = np.sum([choices.uses[pick] for choices, pick in chosen], axis=0)
        return Design([choices.counts[pick] for choices, pick in chosen], losses, used, outcome.proven, method)


def _with_limit(limits: Floats, resource: int, limit: float) -> Floats:
    return np.where(np.arange(len(limits)) == resource, limit, limits)


def single_cures(allocator: Allocator, limits: Floats, progress: Progress = no_progress) -> dict[int, float]:
    """Where nothing fits: for each limit that could be raised alone, the least that would do."""
    designs = {at: allocator.cheapest(at, limits, progress=progress) for at in range(len(limits))}
    return {at: float(design.used[at]) for at, design in designs.items() if design is not None}


def joint_cure(allocator: Allocator, limits: Floats, progress: Progress = no_progress) -> dict[int, float]:
    """Where no single limit will do: limits to raise together, each by the least that the earlier ones allow."""
    settled = np.full(len(limits), np.inf)
    for at, limit in enumerate(limits):
        design = allocator.cheapest(at, settled, progress=progress)
        settled[at] = np.inf if design is None else max(limit, design.used[at])
    return {at: float(need) for at, need in enumerate(settled) if need > limits[at] * (1 + _ROUNDING)}
