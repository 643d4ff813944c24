"""Follows a large, stiff chain in steps far longer than its fastest transitions.

With R = (I - hQ)^-1, which `Occupancy` applies without subtracting, exp(Qt) = R Σ L_k(t/h) (I - R)^k in the Laguerre
polynomials. The series converges quickly once whatever is much faster than 1/h has died away. A step is taken only if
its terms become negligible, both in all and beside each value watched, and have not cancelled in any such value.
Otherwise h shrinks, down to where uniformization is the cheaper. The error is estimated, not proven.
"""

import numpy as np
from scipy import special

from reldesk.engine.arrays import Floats, Progress
from reldesk.engine.errors import NotConvergedError
from reldesk.engine.laws.base import SMALLEST_CHANCE
from reldesk.engine.markov.chain import Chain
from reldesk.engine.markov.occupancy import Occupancy
from reldesk.engine.markov.uniformization import Leg, Uniformization, Watch

_STEP = 8.0  # in units of h
_TERM_TOLERANCE = 1e-11
_MOST_CANCELLING = 1e4
# Later terms are solved to the solver's tolerance of this share of the first.
_BESIDE = 0.1
_MOST_TERMS = 48
_MOST_STEPS = 20_000
# The factor by which the step grows after one of at most so many terms.
_GROWTH = ((3, 64.0), (6, 8.0), (14, 4.0))


class ImplicitSteps:
    def __init__(self, chain: Chain, watch: Watch, jumping: Uniformization, jumps: int, progress: Progress) -> None:
        """A step of no more than `jumps` jumps, as the first is, is left to `jumping`."""
        self._chain, self._watch, self._jumping = chain, watch, jumping
        self._shortest = jumps / jumping.rate
        self._report, self._share = progress, 0.0
        self._resolvent: tuple[float, Occupancy] | None = None

    def follow(self, times: Floats) -> Floats:
        """`times` ascend. Returns [time, kind]."""
        found = np.empty((len(times), self._watch.values.shape[1]))
        now, step, done, hold = 0.0, self._shortest, 0, 0
        probabilities, earned = self._chain.initial, np.zeros(found.shape[1])
        for _ in range(_MOST_STEPS):
            self._share = done / len(times)
            if probabilities[self._chain.leaving > 0].sum() < SMALLEST_CHANCE:
                rest = (times[done:, None] - now) if self._watch.accumulated else 1.0
                found[done:] = earned + rest * ((probabilities * (self._chain.leaving == 0)) @ self._watch.values)
                return found
            later = int(np.searchsorted(times, now + step, side="right"))
            leg, growth = self._leg(probabilities, np.append(np.minimum(times[done:later] - now, step), step), earned)
            if leg is None:
                step, hold = max(step / 4, self._shortest), 3
                continue
            found[done:later] = earned + leg.found[:-1]
            if later == len(times):
                return found
            if self._watch.accumulated:
                earned = earned + leg.found[-1]
            now, done, probabilities = now + step, later, leg.end
            step, hold = (step, hold - 1) if hold else (min(step * growth, max(times[-1] - now, step)), 0)
        raise NotConvergedError(
            f"the chain is too large and too stiff to follow to time {times[-1]:.3g}. Ask for times up to {now:.3g}."
        )

    def _progress(self, _: float) -> None:
        self._report(self._share)

    def _leg(self, start: Floats, times: Floats, earned: Floats) -> tuple[Leg | None, float]:
        """The step to the last time, if it converges, and the factor for the next."""
        if times[-1] <= self._shortest:
            return self._jumping.leg(start, times, self._progress), 1.5
        unit, values = float(times[-1]) / _STEP, self._watch.values
        polynomials = special.eval_laguerre(np.arange(_MOST_TERMS + 1)[:, None], times / unit)
        weights = -np.diff(polynomials, axis=0) * unit if self._watch.accumulated else polynomials
        # A polynomial may happen to be near 0, so terms are judged by a typical size.
        typical = np.abs(weights).max(axis=0)[:, None] / 4
        found, sizes, end = np.zeros((len(times), len(earned))), np.zeros(len(earned)), np.zeros(len(start))
        rest, small, first = start, 0, np.zeros(len(start))
        for order in range(_MOST_TERMS):
            self._progress(0)
            term = self._resolve(unit, rest, first)
            rest, first = rest - term, first if order else term
            seen = term @ values
            found += weights[order][:, None] * seen
            end += polynomials[order, -1] * term
            sizes = np.maximum(sizes, np.abs(seen))
            scale = np.maximum(earned + found, SMALLEST_CHANCE)
            negligible = (typical * np.abs(seen) <= _TERM_TOLERANCE * scale).all()
            small = small + 1 if negligible and np.abs(term).sum() <= _TERM_TOLERANCE else 0
            if small == 2:
                if (typical * sizes > _MOST_CANCELLING * scale).any():
                    break
                growth = next((factor for terms, factor in _GROWTH if order < terms), 1.0)
                end = np.maximum(end, 0.0)
                return Leg(np.maximum(found, 0.0), end / end.sum()), growth
        return None, 1.0

    def _resolve(self, unit: float, vector: Floats, first: Floats) -> Floats:
        if self._resolvent is None or self._resolvent[0] != unit:
            self._resolvent = unit, Occupancy(self._chain.rates, np.full(len(vector), 1 / unit), self._progress)
        return self._resolvent[1].times(vector, first * (_BESIDE * unit)) / unit
