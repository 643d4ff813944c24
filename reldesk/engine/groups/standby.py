"""A standby group without repair, and its simulation.

The first k units run. When one fails, the first spare that is still alive starts its life from new, if the switch
works; otherwise, or with no spare left, the group fails. Histories are simulated side by side, a spare at a time, at
k (n - k) steps each.
"""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats, Progress
from reldesk.engine.errors import TooLargeError
from reldesk.engine.groups.sampled import SEED, histories_for
from reldesk.engine.laws import Exponential, Law

COLD = Exponential(0.0)
MOST_RUNNING = 10_000
MOST_STEPS = 5_000_000  # in one history
_STEPS_A_SPARE = 60


class Row(NamedTuple):
    """Like units that stand one after another."""

    life: Law
    dormant_life: Law
    units: int


@dataclass(frozen=True)
class Standby:
    running: tuple[Row, ...]
    spares: tuple[Row, ...]
    switch: float

    @staticmethod
    def of(k: int, rows: list[Row], switch: float) -> "Standby":
        running, spares = [], []
        for row in rows:
            taken = min(k, row.units)
            running.append(Row(row.life, COLD, taken))
            spares.append(row._replace(units=row.units - taken))
            k -= taken
        return Standby(_merged(running), _merged(spares) if switch else (), switch)

    @property
    def k(self) -> int:
        return sum(row.units for row in self.running)

    @property
    def spare_count(self) -> int:
        return sum(row.units for row in self.spares)

    def is_plain_redundancy(self) -> bool:
        """Hot exponential spares with a perfect switch might as well be running."""
        return self.switch == 1 and all(
            row.life == row.dormant_life and row.life.phase_count() == 1 for row in self.spares
        )


def _merged(rows: list[Row]) -> tuple[Row, ...]:
    runs = groupby((row for row in rows if row.units), key=lambda row: (row.life, row.dormant_life))
    return tuple(Row(*laws, sum(row.units for row in run)) for laws, run in runs)


def simulated_lives(group: Standby, progress: Progress) -> Floats:
    if group.k > MOST_RUNNING or group.k * group.spare_count > MOST_STEPS:
        raise TooLargeError(
            f"it must be simulated, which takes at most {MOST_RUNNING:,} running units, and {MOST_STEPS:,} running "
            "units times spares. Use fewer units."
        )
    random = np.random.default_rng(SEED)
    count = histories_for((group.spare_count + 1) * (group.k + _STEPS_A_SPARE) + _STEPS_A_SPARE * group.k)
    ends = np.hstack([row.life.sample(random, count * row.units).reshape(count, -1) for row in group.running])
    histories, stuck = np.arange(count), np.zeros(count, dtype=bool)
    spares = [row for row in group.spares for _ in range(row.units)]
    for done, spare in enumerate(spares):
        progress(done / len(spares))
        places = ends.argmin(axis=1)
        now = ends[histories, places]
        called = ~stuck & (spare.dormant_life.sample(random, count) > now)
        stuck |= called & (random.random(count) >= group.switch)
        ends[histories, places] = np.where(called & ~stuck, now + spare.life.sample(random, count), now)
    return np.asarray(ends.min(axis=1))
