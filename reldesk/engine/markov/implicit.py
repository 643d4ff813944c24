"""Follows a large, stiff chain in steps far longer than its fastest transitions.

With R = (I - hQ)^-1, which `Occupancy` applies without subtracting, exp(Qt) = R Σ L_k(t/h) (I - R)^k in the Laguerre
polynomials. The series converges quickly once whatever is much faster than 1/h has died away. Otherwise h shrinks, down
to where uniformization is the cheaper. The error of a step is estimated from its last terms.

A state's probability must be right either beside itself or beside a floor, which lets states that are dying out be
neglected. That is sound only if the floor is below every later answer. Where it proves not to have been, as far out
in a tail, the chain is followed again with a lower one.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from reldesk.engine.arrays import Floats, Progress
from reldesk.engine.errors import NotConvergedError
from reldesk.engine.laws.base import SMALLEST_CHANCE
from reldesk.engine.markov.chain import Chain
from reldesk.engine.markov.occupancy import Occupancy
from reldesk.engine.markov.settling import Settling
from reldesk.engine.markov.uniformization import Leg, Replay, Uniformization, Watch

_STEP = 8.0  # in units of h
_TERM_TOLERANCE = 1e-10
_MOST_CANCELLING = 1e4
# A floor is set at this share of the smallest answer so far, and holds while it is within the slack of later ones.
_FLOOR_SHARE, _FLOOR_SLACK, _HIGHEST_FLOOR = 0.01, 10, 1e-5
_MOST_TERMS = 48
_MOST_STEPS = 20_000
_MOST_PASSES = 4
# The factor by which the step grows after one of at most so many terms.
_GROWTH = ((3, 64.0), (6, 8.0), (14, 4.0))
# After so many steps of one size a longer one is tried anyway.
_PATIENCE = 3


class _Start(NamedTuple):
    probabilities: Floats
    earned: Floats  # so far, if the values are accumulated
    floor: float


class ImplicitSteps:
    def __init__(self, chain: Chain, watch: Watch, jumping: Uniformization, jumps: int, progress: Progress) -> None:
        """A step of no more than `jumps` jumps, as the first is, is left to `jumping`."""
        self._chain, self._watch, self._jumping = chain, watch, jumping
        self._shortest = jumps / jumping.rate
        self._settling = Settling(chain, watch)
        self._report, self._share = progress, 0.0
        self._legs: list[tuple[float, Replay]] = []
        self._resolvent: tuple[float, Occupancy] | None = None

    def follow(self, times: Floats) -> Floats:
        """`times` ascend. Returns [time, kind]."""
        expected = np.ones(len(times))
        for _ in range(_MOST_PASSES):
            found, floors = self._march(times, expected)
            least = self._watch.least_share(found, times, SMALLEST_CHANCE)
            if (np.maximum.accumulate(floors) <= _FLOOR_SLACK * least).all():
                if self._watch.record:
                    self._watch.record.legs = self._legs
                return found
            expected = np.minimum(expected, np.minimum.accumulate(least[::-1])[::-1])
        raise NotConvergedError("the chain's smallest probabilities did not converge. Ask for earlier times.")

    def _march(self, times: Floats, expected: Floats) -> tuple[Floats, Floats]:
        """The answers, and the highest floor used on the way from the time before to each."""
        found, floors = np.empty((len(times), self._watch.values.shape[1])), np.zeros(len(times))
        now, step, done, repeats, held = 0.0, self._shortest, 0, 0, False
        probabilities, earned = self._chain.initial, np.zeros(found.shape[1])
        self._legs = []
        for _ in range(_MOST_STEPS):
            self._share = done / len(times)
            later = int(np.searchsorted(times, now + step, side="right"))
            start = _Start(probabilities, earned, self._floor(probabilities, expected[done]))
            leg, growth = self._leg(start, np.append(np.minimum(times[done:later] - now, step), step))
            if leg is None:
                step, repeats, held = max(step / 4, self._shortest), 0, True
                continue
            found[done:later] = earned + leg.found[:-1]
            self._legs.append((now, leg.replay))
            if later == len(times):
                return found, floors
            # Uniformization's error is small beside its own last answers too.
            own = self._watch.least_share(leg.found[-1:], step)[0] if step <= self._shortest else 1.0
            floors[later] = max(floors[later], min(start.floor, own))
            if self._watch.accumulated:
                earned = earned + leg.found[-1]
            now, done, probabilities, repeats = now + step, later, leg.end, repeats + 1
            if rest := self._settling.rest(start.probabilities, probabilities, step, times[-1] - now):
                found[done:] = earned + rest(times[done:] - now)
                self._legs.append((now, rest))
                return found, floors
            if repeats >= _PATIENCE or (growth > 1 and not held):
                step, repeats, held = min(step * (growth if growth > 1 else 4), max(times[-1] - now, step)), 0, False
        raise NotConvergedError(
            f"the chain is too large and too stiff to follow to time {times[-1]:.3g}. Ask for times up to {now:.3g}."
        )

    def _floor(self, probabilities: Floats, expected: float) -> float:
        present = float(self._watch.least_share(probabilities[None] @ self._watch.values, above=0.0)[0])
        return max(min(_FLOOR_SHARE * present, expected, _HIGHEST_FLOOR), SMALLEST_CHANCE)

    def _progress(self, _: float) -> None:
        self._report(self._share)

    def _leg(self, start: _Start, times: Floats) -> tuple[Leg | None, float]:
        """The step to the last time, if it converges, and the factor for the next."""
        if times[-1] <= self._shortest:
            return self._jumping.leg(start.probabilities, times, self._progress, start.floor), 1.5
        unit, values = float(times[-1]) / _STEP, self._watch.values
        polynomials = special.eval_laguerre(np.arange(_MOST_TERMS + 1)[:, None], times / unit)
        weights = -np.diff(polynomials, axis=0) * unit if self._watch.accumulated else polynomials
        answers = _Series(weights, start.earned, SMALLEST_CHANCE)
        states = _Series(polynomials[:, -1:], np.zeros(self._chain.size), start.floor / self._chain.size)
        rest, beside = start.probabilities, np.full(self._chain.size, start.floor / self._chain.size)
        kept: list[Floats] = []
        for order in range(_MOST_TERMS):
            self._progress(0)
            term = self._resolve(unit, rest, beside)
            rest, beside = rest - term, beside if order else beside + term
            seen = term @ values
            if self._watch.record:
                kept.append(seen)
            if answers.add(order, seen) & states.add(order, term):
                if answers.has_cancelled() or states.has_cancelled():
                    break
                end = np.maximum(states.sums[0], 0.0)
                growth = next((factor for terms, factor in _GROWTH if order < terms), 1.0)
                return Leg(np.maximum(answers.sums, 0.0), end / end.sum(), partial(_replay, kept, unit)), growth
            if states.is_hopeless():
                break
        return None, 1.0

    def _resolve(self, unit: float, vector: Floats, beside: Floats) -> Floats:
        if self._resolvent is None or self._resolvent[0] != unit:
            self._resolvent = unit, Occupancy(self._chain.rates, np.full(len(vector), 1 / unit), self._progress)
        return self._resolvent[1].times(vector, beside * unit) / unit


def _replay(terms: list[Floats], unit: float, times: Floats) -> Floats:
    polynomials = special.eval_laguerre(np.arange(len(terms)), times[:, None] / unit)
    return np.asarray(np.maximum(polynomials @ np.array(terms), 0.0))


class _Series:
    """Sums of terms by `weights[order, time]`, as [time, kind]. Each is judged with `base` added, or by `floor`."""

    def __init__(self, weights: Floats, base: Floats, floor: float) -> None:
        self._weights, self._base, self._floor = weights, base, floor
        # A polynomial may happen to be near 0, so terms are judged by a typical weight.
        self._typical = np.abs(weights).max(axis=0)[:, None] / 4
        self._largest = np.zeros(len(base))
        # For each term, the digits by which it is too large to neglect.
        self._excess: list[float] = []
        self.sums = np.zeros((weights.shape[1], len(base)))

    def add(self, order: int, term: Floats) -> bool:
        """Whether this term and the one before are negligible."""
        self.sums += self._weights[order][:, None] * term
        self._largest = np.maximum(self._largest, np.abs(term))
        self._excess.append(self._digits_over(np.abs(term), _TERM_TOLERANCE))
        return order > 0 and max(self._excess[-2:]) <= 0

    def is_hopeless(self) -> bool:
        """Whether the terms fall too slowly to become negligible in time."""
        if len(self._excess) < 16:
            return False
        pace = (max(self._excess[-10:-8]) - max(self._excess[-2:])) / 8
        return self._excess[-1] > max(pace, 0.0) * (_MOST_TERMS - len(self._excess)) + 1

    def has_cancelled(self) -> bool:
        return self._digits_over(self._largest, _MOST_CANCELLING) > 0

    def _digits_over(self, sizes: Floats, share: float) -> float:
        with np.errstate(over="ignore", divide="ignore"):
            return float(
                np.log10((self._typical * sizes / np.maximum(self._base + self.sums, self._floor)).max() / share)
            )
