"""The pairs of laws whose curves are known exactly."""

from functools import cached_property
from typing import cast

import numpy as np

from reldesk.engine.arrays import Floats, Progress
from reldesk.engine.laws import Exponential, Phases
from reldesk.engine.laws.base import quietly
from reldesk.engine.laws.flow import Flow
from reldesk.engine.laws.phase_type import exit_rates
from reldesk.engine.renewal.base import Curves, Renewal, counted_peaks

MOST_PHASES = 60
# 0.3 is the end of three cycles of 0.1, whatever the rounding says.
SAME_TIME = 4 * np.finfo(float).eps


class OneLife(Renewal):
    """The life or the repair never ends."""

    def _at(self, times: Floats, progress: Progress) -> Curves:
        works, fails = self.life.tails(times)
        return Curves(works, fails, fails)


class ExponentialPair(Renewal):
    @quietly
    def _at(self, times: Floats, progress: Progress) -> Curves:
        failing, mending = cast(Exponential, self.life).rate, cast(Exponential, self.repair).rate
        total = failing + mending
        up, down, exponent = mending / total, failing / total, -total * times
        settled = -np.expm1(exponent)
        return Curves(up + down * np.exp(exponent), down * settled, failing * up * times + down * down * settled)


class Clockwork(Renewal):
    """Both take a fixed time."""

    def _at(self, times: Floats, progress: Progress) -> Curves:
        life, cycle = self.life.mean(), self.life.mean() + self.repair.mean()
        cycles, into = np.divmod(times * (1 + SAME_TIME), cycle)
        down = (into >= life).astype(np.float64)
        return Curves(1 - down, down, cycles + down)

    def _peaks(self, horizon: float) -> tuple[float, ...]:
        life, cycle = self.life.mean(), self.life.mean() + self.repair.mean()
        if not 0 < life < cycle:
            return ()
        starts = cycle * np.arange(counted_peaks(horizon / cycle + 1))
        return tuple(np.concatenate([starts + life, starts + cycle]) * (1 - SAME_TIME))


class PhasePair(Renewal):
    """Both are phase-type laws, so together they are a small Markov chain."""

    @cached_property
    def _chain(self) -> tuple[Flow, Floats]:
        """The chain, with the life's phases first, and each phase's rate of failure."""
        life, repair = cast(Phases, self.life.phase_type()), cast(Phases, self.repair.phase_type())
        failing, mending = exit_rates(life.generator), exit_rates(repair.generator)
        new, broken = life.initial / life.initial.sum(), repair.initial / repair.initial.sum()
        rates = np.block([[life.generator, np.outer(failing, broken)], [np.outer(mending, new), repair.generator]])
        return Flow(np.append(new, 0 * broken), rates), np.append(failing, 0 * broken)

    @quietly
    def _at(self, times: Floats, progress: Progress) -> Curves:
        flow, failing = self._chain
        up, down = (part.sum(axis=1) for part in np.hsplit(flow.probabilities(times), [self.life.phase_count()]))
        return Curves(np.minimum(up, 1.0), np.minimum(down, 1.0), flow.accumulated(times, failing[:, None])[:, 0])
