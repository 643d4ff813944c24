"""Where a small Markov chain is at many times, with every probability right to nearly all its digits.

The step matrix for a short time is a Taylor series of non-negative terms. It is squared again and again, with its rows
renormalised, and each time takes the steps that its binary digits name. Nothing is subtracted, so stiff and equal
rates do no harm. The cost is n^3 for each doubling of time, once, and n^2 for each doubling and time.
"""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import special

from reldesk.engine.arrays import Booleans, Floats, Integers
from reldesk.engine.laws.base import SMALLEST_CHANCE, quietly

LATEST = 1e300
_TERMS_PAST_THE_LONGEST_PATH = 18


class Flow:
    """`rates[i, j]` leads from state i to state j; the diagonal is ignored. Times are finite, in one dimension."""

    def __init__(self, initial: Floats, rates: Floats) -> None:
        size = len(initial)
        rates = np.where(np.eye(size, dtype=bool), 0.0, rates)
        leaving = rates.sum(axis=1)
        # A power of two, so that times split into steps without rounding.
        self._exponent = -math.frexp(leaving.max())[1]
        jump = np.ldexp(rates, self._exponent) + np.diag(1 - np.ldexp(leaving, self._exponent))
        self._orders = np.arange(min(size, 160) + _TERMS_PAST_THE_LONGEST_PATH)
        chances, stays = self._poisson(np.ones(1)), self._poisson_stays(np.ones(1))
        power, step, stay = np.eye(size), np.zeros((size, size)), np.zeros((size, size))
        after_jumps = []
        for order in self._orders:
            after_jumps.append(initial @ power)
            step += chances[0, order] * power
            stay += stays[0, order] * power
            power = power @ jump
        self._after_jumps = np.array(after_jumps)
        self._steps = [step]
        self._first_stay = np.ldexp(stay, self._exponent)

    def probabilities(self, times: Floats) -> Floats:
        """[time, state]"""
        found = self._poisson(self._remainders(times)) @ self._after_jumps
        for level, chosen in self._digits(times):
            found[chosen] = found[chosen] @ self._step(level)
        shares: Floats = found / found.sum(axis=1, keepdims=True)
        return shares

    def accumulated(self, times: Floats, rewards: Floats) -> Floats:
        """The integral up to each time of `rewards[state, kind]`, as [time, kind]."""
        remainders = self._remainders(times)
        found = self._poisson(remainders) @ self._after_jumps
        total: Floats = np.ldexp(self._poisson_stays(remainders) @ self._after_jumps @ rewards, self._exponent)
        earned = self._first_stay @ rewards
        for level, chosen in self._digits(times):
            total[chosen] += found[chosen] @ earned
            found[chosen] = found[chosen] @ self._step(level)
            earned = earned + self._step(level) @ earned
        return total

    @quietly
    def faint_hazards(self, times: Floats, exits: Floats, horizon: float) -> tuple[Floats, Floats]:
        """The hazard and the cumulative hazard of entering the last state, past underflow.

        `exits` are the other states' rates into it, and `horizon` is a time by which the survival is faint.
        """
        # By 1e30 horizons the shares have long settled, and the hazard with them.
        settled = np.minimum(times, min(horizon * 1e30, LATEST))
        log_works, shares = self._survivors(settled)
        hazard = shares @ exits[self._reached]
        return hazard, hazard * (times - settled) - log_works

    def _survivors(self, times: Floats) -> tuple[Floats, Floats]:
        """The log of the chance of not being in the last state, which absorbs, and the reached states' shares.

        The same steps, in logarithms whose common size is kept apart.
        """
        among = np.ix_(self._reached, self._reached)
        found = np.log(self._poisson(self._remainders(times)) @ self._after_jumps[:, self._reached])
        total = np.zeros(len(times))
        logs, size = np.log(self._step(0)[among]), 0.0
        for level, chosen in self._digits(times):
            if chosen.any():
                moved = _log_product(found[chosen], logs)
                largest = moved.max(axis=1)
                found[chosen] = moved - largest[:, None]
                total[chosen] += size + largest
            plain = self._step(level + 1)[among]
            logs = np.where(plain > SMALLEST_CHANCE, np.log(plain) - 2 * size, _log_product(logs, logs))
            logs, size = logs - logs.max(), 2 * size + logs.max()
        shares = np.exp(found)
        return total + np.log(shares.sum(axis=1)), shares / shares.sum(axis=1, keepdims=True)

    @cached_property
    def _reached(self) -> Integers:
        """Short of the last state. One that is never reached, but outlasts the rest, would swamp their logarithms."""
        reached, leads = self._after_jumps[0] > 0, self._step(0) > 0
        while (further := reached | reached @ leads).sum() > reached.sum():
            reached = further
        return np.flatnonzero(reached[:-1])

    def _step(self, level: int) -> Floats:
        while len(self._steps) <= level:
            square = self._steps[-1] @ self._steps[-1]
            self._steps.append(square / square.sum(axis=1, keepdims=True))
        return self._steps[level]

    def _remainders(self, times: Floats) -> Floats:
        unit = math.ldexp(1.0, self._exponent)
        return np.fmod(times, unit) / unit

    def _digits(self, times: Floats) -> Iterator[tuple[int, Booleans]]:
        fractions, exponents = np.frexp(times)
        digits = np.ldexp(fractions, 53).astype(np.int64)
        levels = math.frexp(times.max())[1] - self._exponent if times.any() else 0
        for level in range(levels):
            place = level + self._exponent + 53 - exponents
            yield level, (place >= 0) & (digits >> np.clip(place, 0, 60) & 1 == 1)

    def _poisson(self, means: Floats) -> Floats:
        factors = means[:, None] / np.maximum(self._orders, 1)
        factors[:, 0] = np.exp(-means)
        return np.cumprod(factors, axis=1, dtype=np.float64)

    def _poisson_stays(self, means: Floats) -> Floats:
        """The integrals of `_poisson`."""
        stays: Floats = special.gammainc(self._orders + 1, means[:, None])
        return stays


def _log_product(left: Floats, right: Floats) -> Floats:
    product = np.full((len(left), right.shape[1]), -np.inf)
    for column, row in zip(left.T, right, strict=True):
        product = np.logaddexp(product, column[:, None] + row)
    return product
