"""The phase-type law nearest to a given law, by the EM algorithm (Asmussen, Nerman and Olsson).

The fit is a line of phases that may be entered anywhere and is left from its end; every phase-type law without
cycles has that form. The given law becomes weights on 16 times an octave. One backward pass through the squarings of
the step matrix gives the mean stay in each phase, which is all that a step of EM needs. Steps are extrapolated
(SQUAREM), and the best of three starts is kept. EM finds a local optimum, so the error is measured afterwards.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import expm

from reldesk.engine.arrays import Floats, Progress, no_progress
from reldesk.engine.laws import Law, PhaseType

_OCTAVE_SQUARINGS = 4
_PER_OCTAVE = 2**_OCTAVE_SQUARINGS
_EARLIEST_CHANCE, _LATEST_CHANCE = 1e-5, 1 - 1e-9
_MOST_OCTAVES = 48  # on either side of the mean
_ROUNDS = 100
_SETTLED = 1e-9  # gain in the mean log-likelihood over a round


class Gap(NamedTuple):
    """The largest difference between two reliabilities, and its time."""

    size: float
    time: float


def fit_phases(law: Law, phases: int, progress: Progress = no_progress) -> PhaseType:
    """The law's mean is finite and more than 0."""
    mean = law.mean()
    sample = _Sample(law, mean)
    starts = _starts(law, mean, phases)
    fits = []
    for done, start in enumerate(starts):
        line = start
        for step in range(_ROUNDS):
            progress((done + step / _ROUNDS) / len(starts))
            line, gain = _extrapolated(sample, line)
            if gain < _SETTLED:
                break
        initial, rates = sample.improved(line)[0]
        fits.append(PhaseType(tuple(initial.tolist()), tuple(map(tuple, _generator(rates / mean).tolist()))))
    return min(fits, key=lambda fit: largest_gap(law, fit).size)


def largest_gap(law: Law, other: Law) -> Gap:
    """Looks at quantiles of both laws and on each side of their jumps, and then closely at the worst place."""
    chances = np.concatenate([np.geomspace(1e-8, 1e-2, 12), np.arange(1, 50) / 50, 1 - np.geomspace(1e-2, 1e-8, 12)])
    breaks = np.array(law.landmarks().breaks)
    marks = np.unique(np.concatenate([[0.0], law.quantile(chances), other.quantile(chances), breaks]))
    times = np.union1d(np.linspace(marks[:-1], marks[1:], 9), np.nextafter(breaks, 0))
    for _ in range(3):
        gaps = np.abs(law.tails(times).works - other.tails(times).works)
        worst = int(gaps.argmax())
        gap = Gap(float(gaps[worst]), float(times[worst]))
        times = np.union1d(np.linspace(times[max(worst - 1, 0)], times[min(worst + 1, len(times) - 1)], 33), gap.time)
    return gap


def _generator(rates: Floats) -> Floats:
    return np.diag(rates[:-1], 1) - np.diag(rates)


def _starts(law: Law, mean: float, phases: int) -> list[Floats]:
    """Lines, as [start vector, rates] at mean 1: of equal rates, of rising ones, and one that spans the law's range."""
    even = np.full(phases, 1 / phases)
    early = 0.5 ** np.arange(phases)
    spans = np.clip(law.quantile((np.arange(phases, 0, -1) - 0.5) / phases) / mean, 1e-12, None)
    lines = [(even, np.ones(phases)), (early / early.sum(), np.geomspace(1, 4, phases)), (even, 1 / spans)]
    return [np.array([initial, rates * (np.cumsum(initial) / rates).sum()]) for initial, rates in lines]


class _Sample:
    """The law, at mean 1, as weights [step, octave] on the times (16 + step) x the octave's step length."""

    def __init__(self, law: Law, mean: float) -> None:
        ends = np.clip(law.quantile([_EARLIEST_CHANCE, _LATEST_CHANCE]) / mean, 2.0**-_MOST_OCTAVES, 2.0**_MOST_OCTAVES)
        first, last = (math.floor(math.log2(end)) for end in ends)
        self._lengths = 2.0 ** np.arange(first - 1 - _OCTAVE_SQUARINGS, last + 2)
        times = np.outer(self._lengths[:-_OCTAVE_SQUARINGS], _PER_OCTAVE + np.arange(_PER_OCTAVE)).ravel()
        # Sharing each time's chance between its two neighbours keeps the mean.
        slopes = np.diff(law.limited_mean(times * mean)) / (mean * np.diff(times))
        bounds = law.tails(times * mean).works
        weights = -np.diff(np.concatenate([[1.0], np.clip(slopes, bounds[1:], bounds[:-1]), [0.0]]))
        self._weights = weights.reshape(-1, _PER_OCTAVE).T

    def improved(self, line: Floats) -> tuple[Floats, float]:
        """One step of EM, and the mean log-likelihood before it."""
        initial, rates = line
        steps = self._step_matrices(rates)
        within = steps[:-_OCTAVE_SQUARINGS]
        ahead = np.empty((*self._weights.shape, 1, len(rates)))
        ahead[0, :, 0] = initial @ steps[_OCTAVE_SQUARINGS:]
        for step in range(1, _PER_OCTAVE):
            ahead[step] = ahead[step - 1] @ within
        densities = np.maximum(ahead[..., 0, -1] * rates[-1], 1e-200)
        behind = np.zeros((*self._weights.shape, len(rates), 1))
        behind[..., -1, 0] = self._weights / densities * rates[-1]
        for step in range(_PER_OCTAVE - 1, 0, -1):
            behind[step - 1] += within @ behind[step]
        # The derivative of the likelihood by each step matrix, transposed.
        pulls = np.zeros_like(steps)
        pulls[:-_OCTAVE_SQUARINGS] = behind[1:, :, :, 0].transpose(1, 2, 0) @ ahead[:-1, :, 0].transpose(1, 0, 2)
        pulls[_OCTAVE_SQUARINGS:] += behind[0] * initial
        starts = np.maximum(initial * (steps[_OCTAVE_SQUARINGS:] @ behind[0]).sum(axis=0)[:, 0], 1e-30)
        starts /= starts.sum()
        better = np.array([starts, np.cumsum(starts) / self._stays(rates, steps, pulls)])
        return better, float((self._weights * np.log(densities)).sum())

    def _step_matrices(self, rates: Floats) -> Floats:
        steps = np.empty((len(self._lengths), len(rates), len(rates)))
        steps[0] = np.maximum(expm(_generator(rates) * self._lengths[0]), 0.0)
        for level, staying in enumerate(np.exp(-np.outer(self._lengths[1:], rates))):
            np.matmul(steps[level], steps[level], out=steps[level + 1])
            # Squaring alone would lose a slow phase's rate to rounding.
            steps[level + 1].flat[:: len(rates) + 1] = staying
        return steps

    def _stays(self, rates: Floats, steps: Floats, pulls: Floats) -> Floats:
        """The mean time spent in each phase. Van Loan's block matrix gives the integral over the shortest step."""
        pull, size = pulls[-1], len(rates)
        for step, own in zip(steps[-2::-1], pulls[-2::-1], strict=True):
            pull = own + step @ pull + pull @ step
        scale = pull.max()
        block = np.kron(np.eye(2), _generator(rates) * self._lengths[0])
        block[:size, size:] = pull / scale
        return np.asarray(np.maximum(np.diag(expm(block), size) * scale * self._lengths[0], 1e-100))


def _extrapolated(sample: _Sample, line: Floats) -> tuple[Floats, float]:
    """Two steps of EM, and a leap along their path if that is likelier. Also the gain in likelihood."""
    once, before = sample.improved(line)
    twice, plain = sample.improved(once)
    move, bend = np.log(once / line), np.log(twice / once) - np.log(once / line)
    # Starts that are dying out would otherwise set the length.
    weights = np.array([once[0], np.cumsum(once[0])])
    length = math.sqrt((weights * move**2).sum() / ((weights * bend**2).sum() + 1e-300))
    while length > 1.5:
        leap = line * np.exp(np.clip(2 * length * move + length**2 * bend, -3, 3))
        leap[0] /= leap[0].sum()
        settled, likelihood = sample.improved(leap)
        if likelihood >= plain:
            return settled, likelihood - before
        length /= 4
    return twice, plain - before
