"""Finishes in closed form once a chain has nothing left to do but drain.

If a step has multiplied the probability of every state that can be left by nearly one factor, so will all later steps,
to within the same spread. Those states then keep their proportions, and empty at one rate into the absorbing ones.
"""

from functools import partial

import numpy as np
from scipy import special

from reldesk.engine.arrays import Floats
from reldesk.engine.laws.base import SMALLEST_CHANCE
from reldesk.engine.markov.chain import Chain
from reldesk.engine.markov.uniformization import Replay, Watch

_TOLERANCE = 1e-9
_UNDERFLOW = -np.log(SMALLEST_CHANCE)


class Settling:
    def __init__(self, chain: Chain, watch: Watch) -> None:
        self._chain, self._watch, self._moving = chain, watch, chain.leaving > 0
        self._absorption = chain.rates_into(~self._moving)

    def rest(self, before: Floats, after: Floats, step: float, latest: float) -> Replay | None:
        """The answers from the end of a step until `latest` after it; None if the chain has not settled."""
        moving, values = after * self._moving, self._watch.values
        ended = (after - moving) @ values
        if (mass := moving.sum()) < SMALLEST_CHANCE:
            return lambda times: np.outer(times if self._watch.accumulated else np.ones(len(times)), ended)
        rate = float(moving @ self._absorption / mass)
        reach = min(latest, _UNDERFLOW / max(rate, SMALLEST_CHANCE))
        if self._watch.accumulated or self._spread(before, after) > _TOLERANCE * step / max(reach, step):
            return None
        return partial(_drained, rate, moving @ values, (moving @ self._chain.rates * ~self._moving) @ values, ended)

    def _spread(self, before: Floats, after: Floats) -> float:
        counted = self._moving & (np.maximum(before, after) > SMALLEST_CHANCE)
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            ratios = after[counted] / before[counted]
            spread = float(ratios.max(initial=0.0) / ratios.min(initial=np.inf)) - 1
        # What is lost in rounding could be a slow drift.
        return max(spread, 4e-16) if spread >= 0 else np.inf


def _drained(rate: float, moving: Floats, draining: Floats, ended: Floats, times: Floats) -> Floats:
    with np.errstate(over="ignore"):
        exponents = np.minimum(rate * times, 2 * _UNDERFLOW)
    # The time spent among the moving states, for each unit of their present probability.
    stays = np.where(exponents > 1, -np.expm1(-exponents) / (rate or 1), times * special.exprel(-exponents))
    return np.asarray(np.outer(np.exp(-exponents), moving) + np.outer(stays, draining) + ended)
