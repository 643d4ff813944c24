"""What a diagram needs to know of one piece of hardware: a block, a group, a subdiagram or a state diagram.

Times are in one dimension and in any order. The life curves must take 0 and infinity too; the curves with repair get
finite times only. With repair, every unit has its own repairer and ages always: other diagrams never come here.
A method that cannot honour its hardware raises NotSolvableError, with the hardware's name.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple

from reldesk.analysis.solution import About
from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.laws import Landmarks
from reldesk.engine.laws.base import minus_log_works, quietly

CLOSED_FORM = About("closed form")
# Below this the terms of a density start to underflow.
_FAINT = 1e-200


class Chances(NamedTuple):
    tails: Tails
    about: About
    # If they are simulated: the worst and the best, at 95%.
    bounds: tuple[Tails, Tails] | None = None


class Costs(NamedTuple):
    values: Floats
    about: About


class LongRun(NamedTuple):
    up: float
    down: float
    # How often it fails, and what its repairs and maintenance cost a unit of time.
    frequency: float
    cost_rate: float
    about: About
    # How often it is taken down for maintenance.
    planned_frequency: float = 0.0
    # How many of its units go round on a fixed timetable. Two such stay in step for ever, and are not independent.
    clockwork_units: int = 0


class Component(ABC):
    # How the life without repair is obtained.
    life_about: About = CLOSED_FORM
    # How many crews it can keep busy at once. A state diagram brings its own.
    repairers: int = 0
    # Whether anything in it is repaired or maintained, and whether anything in it costs money.
    is_maintained: bool = False
    has_costs: bool = False

    @abstractmethod
    def tails(self, times: Floats) -> Tails:
        """The reliability and the unreliability, without repair."""

    @abstractmethod
    def density(self, times: Floats) -> Floats: ...

    @abstractmethod
    def landmarks(self) -> Landmarks: ...

    @abstractmethod
    def availability(self, times: Floats) -> Chances:
        """From new."""

    @abstractmethod
    def long_run(self) -> LongRun: ...

    @property
    def maintenance_delays_failure(self) -> bool:
        """Whether its first failure may come later with repair and maintenance than without."""
        return self.is_maintained

    @quietly
    def hazards(self, times: Floats) -> tuple[Floats, Floats]:
        """The hazard and the cumulative hazard. The hazard is NaN where it is not known, or nothing survives."""
        tails = self.tails(times)
        hazard, cumulative = self.density(times) / tails.works, minus_log_works(tails)
        if (faint := tails.works < _FAINT).any():
            # An underflow must not pass for certain failure: this may still be what keeps its diagram alive.
            hazard[faint], cumulative[faint] = self.faint_hazards(times[faint]) or (math.nan, -math.log(_FAINT))
        return hazard, cumulative

    def faint_hazards(self, times: Floats) -> tuple[Floats, Floats] | None:
        """`hazards` where the reliability is too small for a quotient; None if they cannot be had."""
        return None

    def life_bounds(self) -> "tuple[Component, Component] | None":
        """For a simulated life: components whose life curves are the worst and the best, at 95%."""
        return None

    def life_batches(self) -> "list[Component] | None":
        """For a simulated life: ten components whose life curves are independent estimates of it."""
        return None

    def reliability(self, times: Floats) -> Chances:
        """`tails` at ascending times, with their accuracy."""
        bounds = self.life_bounds()
        return Chances(self.tails(times), self.life_about, bounds and (bounds[0].tails(times), bounds[1].tails(times)))

    def availability_landmarks(self, horizon: float) -> Landmarks:
        """As `landmarks`, with a break at each peak up to the horizon that is narrow enough to be overlooked."""
        return self.landmarks()

    def cost(self, times: Floats) -> Costs:
        """The expected cost of its repairs and maintenance up to each time. Override this if it `has_costs`."""
        return Costs(0 * times, CLOSED_FORM)


def weakest(method: str, parts: Iterable[About]) -> About:
    """The account of a value that `method` makes from the parts: it is no more exact than any of them."""
    inexact = [part for part in parts if part.accuracy != "exact"]
    if not inexact:
        return About(method)
    method = "; ".join(dict.fromkeys([method, *(step for part in inexact for step in part.method.split("; "))]))
    if any(part.accuracy == "simulated" for part in inexact):
        return About(method, "simulated")
    return About(method, "numerical", max((part.tolerance for part in inexact if part.tolerance), default=None))
