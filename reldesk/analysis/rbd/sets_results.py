"""Minimal sets as the window shows them. These values import no engine."""

from dataclasses import dataclass
from typing import NamedTuple

from reldesk.analysis.solution import About

# The tasks in `sets`, for the worker.
RANKED_SETS = "reldesk.analysis.rbd.sets:ranked_sets"
SINGLE_POINTS_OF_FAILURE = "reldesk.analysis.rbd.sets:single_points_of_failure"

MOST_RANKED = 1_000


class RankedSet(NamedTuple):
    # Sorted ids. A mirror goes under its original, and a common cause under its own id.
    members: tuple[str, ...]
    # That every member has failed, for a cut set; that every member works, for a path set.
    probability: float

    @property
    def order(self) -> int:
        return len(self.members)


@dataclass(frozen=True)
class RankedSets:
    # The likeliest first.
    sets: list[RankedSet]
    # How many there are, listed or not. It may have thousands of digits.
    total: int
    # None for the long run.
    time: float | None
    # The system's chance of having failed, for cut sets, and of working, for path sets.
    system_probability: float
    about: About
