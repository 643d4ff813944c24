"""Maximum likelihood with right censoring.

At a fixed form the likelihood has one peak in the scale, so two nested searches along a line find the optimum from
any start, however heavy the censoring. They run on at most about 1,600 binned ages. Newton's method then finishes on
the whole sample, in coordinates scaled to the standard errors, and its Hessian gives the intervals (Wald's, on the
logarithm of whatever is positive). The cost is some fifty passes over the sample for each law.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.optimize import minimize_scalar

from reldesk.engine.arrays import Floats, Progress, no_progress
from reldesk.engine.errors import EngineError, NotConvergedError
from reldesk.engine.life_data.families import ExponentialFamily, Family
from reldesk.engine.life_data.sample import Sample

TOLERANCE = 1e-6
_SCORE_95 = 1.959963984540054
_MOST_LOGARITHM = 700
_NEWTON_STEPS = 40
# A peak of the log-likelihood that is lower than this is only rounding on a plateau.
_LEAST_GAIN = 1e-8
_NO_SPREAD = "the likelihood has no maximum, as the failures are all at one time, or nearly, and no unit outlived them."


@dataclass(frozen=True)
class Fit:
    family: Family
    # The logarithm of the scale, and the form.
    point: Floats
    # A column for each fitted parameter: independent displacements of the point, of one standard error each.
    errors: Floats
    log_likelihood: float

    @property
    def aic(self) -> float:
        return 2 * len(self.errors.T) - 2 * self.log_likelihood

    def fields(self) -> dict[str, tuple[float, float, float]]:
        """Each field of the law: its estimate, and the low and high ends of its 95% interval."""
        names = self.family.fields(*self.point)
        ranges = self._with_interval(lambda point: np.array(list(self.family.fields(*point).values())))
        with np.errstate(over="ignore"):
            ranges = np.where([name in self.family.positive for name in names], np.exp(ranges), ranges)
        return dict(zip(names, map(tuple, ranges.T.tolist()), strict=True))

    def unreliability(self, times: Floats) -> Floats:
        """Three rows: the chance of failure by each time, and the low and high ends of its 95% interval."""
        logs = np.log(times)
        with np.errstate(all="ignore"):
            ranges = self._with_interval(lambda point: np.log(self.family.cumulative_hazard(logs - point[0], point[1])))
            return -np.expm1(-np.exp(ranges))

    def _with_interval(self, quantity: Callable[[Floats], Floats]) -> Floats:
        with np.errstate(all="ignore"):
            slopes = [
                (quantity(self.point + step) - quantity(self.point - step)) / 2e-5 for step in 1e-5 * self.errors.T
            ]
            estimate, half = quantity(self.point), _SCORE_95 * np.hypot.reduce(np.abs(slopes), axis=0)
            return np.array([estimate, estimate - half, estimate + half])


def fit(family: Family, sample: Sample, progress: Progress = no_progress) -> Fit:
    """Raises EngineError, with the reason, if the law has no best fit."""
    with np.errstate(all="ignore"):
        if isinstance(family, ExponentialFamily):
            point, errors = _exponential(sample)
        else:
            point, errors = _polish(family, sample, _search(family, sample.condensed()), progress)
        jacobian = sample.failures.counts @ (sample.failures.logs + sample.log_reference)
        height = _log_likelihood(family, sample, *point) - float(jacobian)
        point = point + np.array([sample.log_reference, 0.0])
        fields = family.fields(*point)
    for name, value in fields.items():
        if not abs(value) < (_MOST_LOGARITHM if name in family.positive or name == "mu" else math.inf):
            raise EngineError(f"its best {name} is beyond the range of numbers: the data says too little about it.")
    return Fit(family, point, errors, height)


def _log_likelihood(family: Family, sample: Sample, log_scale: float, form: float) -> float:
    """Of the logarithms of the lives."""
    failures, suspensions = sample.failures, sample.suspensions
    total = float(np.sum(failures.counts * family.log_density(failures.logs - log_scale, form)))
    if len(suspensions.logs):
        total -= float(np.sum(suspensions.counts * family.cumulative_hazard(suspensions.logs - log_scale, form)))
    return total if math.isfinite(total) else -1e300


def _exponential(sample: Sample) -> tuple[Floats, Floats]:
    exposure = sum(ages.counts @ np.exp(ages.logs - sample.oldest) for ages in (sample.failures, sample.suspensions))
    failures = sample.failures.counts.sum()
    return np.array([sample.oldest + math.log(exposure / failures), 0.0]), np.array([[failures**-0.5], [0.0]])


def _search(family: Family, sample: Sample) -> Floats:
    if sample.spread == 0:
        raise EngineError(_NO_SPREAD)

    def best_scale(form: float) -> float:
        # With the scale at the greatest age nothing overflows.
        return _peak(partial(_log_likelihood, family, sample, form=form), sample.oldest, min(1.0, math.exp(-form)))

    def profile(form: float) -> float:
        return _log_likelihood(family, sample, best_scale(form), form)

    bounds = family.least_form, family.most_form
    start = max(np.clip(family.first_forms(1 - math.log(sample.spread)), *bounds).tolist(), key=profile)
    form = _peak(profile, start, 0.25, bounds)
    if form < family.least_form + 0.01 or profile(form) - profile(family.least_form) < _LEAST_GAIN:
        raise EngineError(family.when_widest)
    if form > family.most_form - 0.01:
        raise EngineError(_NO_SPREAD)
    return np.array([best_scale(form), form])


def _peak(
    height: Callable[[float], float], start: float, step: float, bounds: tuple[float, float] = (-1e9, 1e9)
) -> float:
    """Walks uphill in doubling strides until it goes down again, and then closes in."""
    stride = step if height(start + step) > height(start) else -step
    behind, here, top = start - stride, start, height(start)
    while (ahead := min(max(here + stride, bounds[0]), bounds[1])) != here and (there := height(ahead)) > top:
        behind, here, top, stride = here, ahead, there, 2 * stride
    # The transform tames the cliffs on either side, which would mislead the parabolic steps.
    found = minimize_scalar(
        lambda offset: math.asinh(top - height(here + offset * step)),
        bounds=sorted([(behind - here) / step, (ahead - here) / step]),
        method="bounded",
        options={"xatol": 1e-7},
    )
    return here + float(found.x) * step if found.fun < 0 else here


def _polish(family: Family, sample: Sample, point: Floats, progress: Progress) -> tuple[Floats, Floats]:
    def height(place: Floats) -> float:
        progress(0.5)
        return _log_likelihood(family, sample, *place)

    axes = np.diag([math.exp(-point[1]) if point[1] > 0 else 1.0, 1.0]) / math.sqrt(sample.failures.counts.sum())
    # In standard errors: wide enough to rise above the rounding of the sum.
    width = max(3e-3, 3e-5 * math.sqrt(abs(height(point))))
    for done in range(_NEWTON_STEPS):
        slope, curvature = _differences(height, point, axes * width)
        values, vectors = np.linalg.eigh(-curvature)
        errors = axes * width @ vectors / np.sqrt(np.abs(values) + 1e-300)
        step = vectors.T @ slope / np.sqrt(np.abs(values) + 1e-300)
        if done and values[0] > 0 and np.abs(step).max() < 1e-3 * width:
            return point + errors @ step, errors
        # Where the likelihood is nearly flat in the form, a standard error is too long a stride.
        axes = errors / np.maximum(1.0, np.abs(errors[1]))
        move = errors @ step / max(1.0, abs(errors[1] @ step))
        floor = height(point) - 1e-4 * width**2
        point = next((point + move / 2**cut for cut in range(30) if height(point + move / 2**cut) >= floor), point)
        if point[1] < family.least_form:
            raise EngineError(family.when_widest)
        if point[1] > family.most_form:
            raise EngineError(_NO_SPREAD)
    raise NotConvergedError("the search for the greatest likelihood did not settle.")


def _differences(height: Callable[[Floats], float], point: Floats, steps: Floats) -> tuple[Floats, Floats]:
    """The gradient and the Hessian, both of fourth order, in units of the two columns of `steps`."""
    centre = height(point)

    def along(step: Floats) -> tuple[float, float]:
        far_back, back, on, far_on = (height(point + reach * step) - centre for reach in (-2, -1, 1, 2))
        return (8 * (on - back) - (far_on - far_back)) / 12, (16 * (on + back) - (far_on + far_back)) / 12

    (first, first_bend), (second, second_bend), (_, both_bend) = map(along, (*steps.T, steps.sum(axis=1)))
    mixed = (both_bend - first_bend - second_bend) / 2
    return np.array([first, second]), np.array([[first_bend, mixed], [mixed, second_bend]])
