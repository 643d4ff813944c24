"""What is to be simulated.

Signals are numbered: the units, then the assemblies, then the gates. A unit's signal is on unless it is failed or in
maintenance.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reldesk.engine.arrays import Booleans, Floats, Integers
from reldesk.engine.laws import Constant, Law

INSTANT = Constant(0.0)


class Unit(NamedTuple):
    name: str
    life: Law
    repair: Law | None = None
    dormant_life: Law | None = None
    repair_cost: float = 0.0
    priority: int = 0
    pool: int = -1
    preventive_age: float = math.inf
    preventive_period: float = math.inf
    preventive_cost: float = 0.0
    preventive_duration: Law = INSTANT
    # Failures are hidden if the period is finite.
    test_period: float = math.inf
    first_test: float = 0.0
    test_cost: float = 0.0
    # Kijima's factor, and whether it applies to the whole age (his second rule) or to the last run.
    age_kept: float = 0.0
    of_whole_age: bool = False


class Standby(NamedTuple):
    units: range
    k: int
    switch: float


class Consecutive(NamedTuple):
    units: range
    k: int
    circular: bool
    # For each j from 0, at least k of them, or none. The last also serves beyond.
    loads: tuple[float, ...]


class Chain(NamedTuple):
    """A state diagram: arrays over its states, and then over its transitions."""

    name: str
    up: Booleans
    initial: Floats
    cost_rates: Floats
    sources: Integers
    targets: Integers
    rates: Floats
    costs: Floats


class Pool(NamedTuple):
    stock: int
    lead_time: Law | None
    cost: float


# The inputs needed, the inputs, and the signals that must all be on besides.
Gate = tuple[int, tuple[int, ...], tuple[int, ...]]


@dataclass(frozen=True)
class System:
    units: Sequence[Unit]
    assemblies: Sequence[Standby | Consecutive | Chain]
    gates: Sequence[Gate]
    signal: int
    pools: Sequence[Pool] = ()
    crews: int | None = None
    ageing_stops: bool = False
    downtime_cost: float = 0.0

    @property
    def parts(self) -> int:
        return len(self.units) + len(self.assemblies)
