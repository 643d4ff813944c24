"""A plain block: a life, and perhaps a repair and a preventive replacement."""

import math

from reldesk.analysis.context import Context
from reldesk.analysis.job import NotSolvableError
from reldesk.analysis.laws import kept_law
from reldesk.analysis.rbd.component import CLOSED_FORM, Chances, Component, Costs, LongRun
from reldesk.analysis.solution import About
from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.errors import EngineError
from reldesk.engine.laws import Constant, Exponential, Landmarks
from reldesk.engine.renewal import Curves, Renewal, renewal_of
from reldesk.model.laws import Probability
from reldesk.model.rbd import Block

_AT_ONCE, _NEVER = Constant(0.0), Exponential(0.0)


class BlockComponent(Component):
    def __init__(self, context: Context, block: Block) -> None:
        self._context = context
        self._block = block
        self.life = kept_law(context, block.life)
        # A fixed probability is never repaired, and costs nothing.
        if not isinstance(block.life, Probability):
            self.is_maintained = block.repair is not None or block.preventive is not None
            self.repairers = int(self.is_maintained)
            self.has_costs = bool(block.repair_cost or (block.preventive and block.preventive.cost))

    def tails(self, times: Floats) -> Tails:
        return self.life.tails(times)

    def density(self, times: Floats) -> Floats:
        return self.life.density(times)

    def hazards(self, times: Floats) -> tuple[Floats, Floats]:
        return self.life.hazard(times), self.life.cumulative_hazard(times)

    def landmarks(self) -> Landmarks:
        return self.life.landmarks()

    def availability(self, times: Floats) -> Chances:
        if not self.is_maintained:
            return Chances(self.tails(times), CLOSED_FORM)
        curves = self._curves(times)
        return Chances(Tails(curves.up, curves.down), _about(curves))

    def availability_landmarks(self, horizon: float) -> Landmarks:
        try:
            return self._renewal().landmarks(horizon) if self.is_maintained else self.landmarks()
        except EngineError as error:
            raise self._refusal(str(error)) from None

    def cost(self, times: Floats) -> Costs:
        if not self.has_costs:
            return super().cost(times)
        if not self.is_maintained:
            return Costs(float(self._block.repair_cost) * self.tails(times).fails, CLOSED_FORM)
        curves = self._curves(times)
        return Costs(float(self._block.repair_cost) * curves.failures, _about(curves))

    def long_run(self) -> LongRun:
        """A cycle is up until the failure or the preventive age, and then down for the repair or the replacement."""
        block, preventive, age = self._block, self._block.preventive, self._age
        renewed, failed = map(float, self.life.tails(age))
        if not self.is_maintained or (preventive is None and renewed > 0):
            return LongRun(renewed, failed, 0.0, 0.0, CLOSED_FORM)
        repair = _NEVER if block.repair is None else kept_law(self._context, block.repair)
        duration = kept_law(self._context, preventive.duration) if preventive and preventive.duration else _AT_ONCE
        if (repair == _NEVER and self._may_fail) or (renewed > 0 and duration == _NEVER):
            return LongRun(0.0, 1.0, 0.0, 0.0, CLOSED_FORM)
        stops = [(chance, law) for chance, law in ((failed, repair), (renewed, duration)) if chance > 0]
        up = self.life.mean() if preventive is None else float(self.life.limited_mean(age))
        down = sum(chance * law.mean() for chance, law in stops)
        if not 0 < (cycle := up + down) < math.inf:
            raise self._endless() if cycle == 0 else self._refusal("its mean life or repair is past 1e308.")
        cost = failed * float(block.repair_cost) + renewed * (float(preventive.cost) if preventive else 0.0)
        fixed = isinstance(stops[0][1], Constant) and self.stops_on_time
        planned = renewed / cycle if duration != _AT_ONCE else 0.0
        clockwork = int(fixed and up > 0 and (down > 0 or failed > 0))
        return LongRun(up / cycle, down / cycle, failed / cycle, cost / cycle, CLOSED_FORM, planned, clockwork)

    @property
    def maintenance_delays_failure(self) -> bool:
        return self._block.preventive is not None

    @property
    def stops_on_time(self) -> bool:
        """Whether it always goes down at the same age."""
        return isinstance(self.life, Constant) or (self._age < math.inf and not self._may_fail)

    @property
    def _may_fail(self) -> bool:
        """Before the preventive age, even if the chance underflows."""
        return self.life != _NEVER and bool(self.life.tails(self._age).fails or self.life.quantile(0.0) < self._age)

    @property
    def _age(self) -> float:
        preventive = self._block.preventive
        return math.inf if preventive is None or preventive.age is None else float(preventive.age)

    def _renewal(self) -> Renewal:
        if self._block.preventive is not None or self._block.repair is None:
            raise self._refusal("over time, only a simulation honours preventive replacement. Use a simulation study.")
        life, repair = self.life, kept_law(self._context, self._block.repair)
        if life == repair == _AT_ONCE:
            raise self._endless()
        return self._context.cache.get((Renewal, life, repair), lambda: renewal_of(life, repair))

    def _curves(self, times: Floats) -> Curves:
        try:
            return self._renewal().at(times, self._context.progress)
        except EngineError as error:
            raise self._refusal(str(error)) from None

    def _endless(self) -> NotSolvableError:
        return self._refusal("its life and its repair both take no time, so it fails without end. Lengthen one.")

    def _refusal(self, reason: str) -> NotSolvableError:
        return NotSolvableError(f"{self._block.title()}: {reason}")


def _about(curves: Curves) -> About:
    if curves.tolerance is None:
        return CLOSED_FORM
    method = "the renewal equation, by Laplace inversion"
    if curves.floor:
        method += f"; between a block's peaks, values are only right to within {curves.floor:.0e}"
    return About(method, "numerical", curves.tolerance)
