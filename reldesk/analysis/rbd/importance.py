"""The five importance measures: as curves without repair, and on the long-run availability."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from reldesk.analysis import measures
from reldesk.analysis.job import Found, Job, NotApplicableError, NotSolvableError, Provider, shared
from reldesk.analysis.measures import Measure, Shape
from reldesk.analysis.rbd.assembly import system_of
from reldesk.analysis.rbd.component import Chances, weakest
from reldesk.analysis.rbd.routing import independent_system
from reldesk.analysis.rbd.system import METHOD
from reldesk.engine.arrays import Floats, Tails
from reldesk.model.rbd import Diagram

# Below this, the terms of a chance start to underflow.
_FAINT = 1e-300
_SUBTRACTED = "; the diagram is so large that a block's Birnbaum importance is right only to 1e-14 of the smaller tail"


def chances_without_repair(job: Job[Diagram], times: Floats) -> Chances:
    """The blocks' own, indexed by block and time."""
    system = system_of(job)
    return _not_simulated(Chances(system.parts.tails(times), system.life_about))


def chances_in_the_long_run(job: Job[Diagram]) -> Chances:
    """The blocks' own, in one column."""
    system = independent_system(job)
    chances = system.long_run_tails()
    if not system.is_maintained and not chances.tails.works.any():
        raise NotApplicableError("no block is repaired, so there is no long-run availability to explain.")
    return _not_simulated(chances)


def _not_simulated(chances: Chances) -> Chances:
    if chances.about.accuracy == "simulated":
        raise NotSolvableError("a group is simulated, and gives no interval for this measure.")
    return chances


class _Importance:
    """Each measure is indexed by block and column. A ratio whose divisor has underflowed is undefined, not infinite."""

    def __init__(self, job: Job[Diagram], chances: Chances) -> None:
        self.structure, self.progress = system_of(job).structure, job.context.progress
        self.tails, self.about = chances.tails, weakest(METHOD, [chances.about])

    @cached_property
    def birnbaum(self) -> Floats:
        return self.structure.birnbaum(self.tails, self.progress)

    def criticality(self) -> Floats:
        return np.minimum(_ratio(self.birnbaum * self.tails.fails, self._failure), 1.0)

    def fussell_vesely(self) -> Floats:
        return np.where(self._failure > 0, self.structure.fussell_vesely(self.tails, self.progress), np.nan)

    def risk_achievement(self) -> Floats:
        failed, _ = self._conditional
        return np.maximum(_ratio(failed, self._failure), 1.0)

    def risk_reduction(self) -> Floats:
        _, perfect = self._conditional
        if (faint := perfect < _FAINT).any():
            _, possible = self.structure.conditional_failure(self._worst_state, self.progress)
            perfect = np.where(faint & (possible > 0), np.nan, perfect)
        return np.maximum(_ratio(self._failure, perfect), 1.0)

    @cached_property
    def _conditional(self) -> tuple[Floats, Floats]:
        return self.structure.conditional_failure(self.tails, self.progress)

    @cached_property
    def _failure(self) -> Floats:
        fails = self.structure.evaluate(self.tails, self.progress).fails
        if (faint := fails < _FAINT).any():
            fails[faint & (self.structure.evaluate(self._worst_state, self.progress).fails > 0)] = np.nan
        return fails

    @property
    def _worst_state(self) -> Tails:
        """Every block that can have failed has. It tells a chance that is 0 from one that has underflowed."""
        failed = (self.tails.fails > 0).astype(np.float64)
        return Tails(1 - failed, failed)


def _ratio(above: Floats, below: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return above / below


@shared
def _over_time(job: Job[Diagram]) -> _Importance:
    return _Importance(job, chances_without_repair(job, job.times))


@shared
def _in_the_long_run(job: Job[Diagram]) -> _Importance:
    return _Importance(job, chances_in_the_long_run(job))


def _provider(measure: Measure, of: Callable[[_Importance], Floats]) -> Provider[Diagram]:
    is_curve = measure.shape is Shape.CURVES

    def compute(job: Job[Diagram]) -> Found:
        importance = _over_time(job) if is_curve else _in_the_long_run(job)
        values, about = of(importance), importance.about
        if importance.structure.has_subtracted:
            about = replace(about, method=about.method + _SUBTRACTED, accuracy="numerical")
        rows = list(values) if is_curve else values[:, 0].tolist()
        return Found(dict(zip(system_of(job).names, rows, strict=True)), about)

    return Provider(measure, compute, usual=False)


_MEASURES: list[tuple[Measure, Measure, Callable[[_Importance], Floats]]] = [
    (measures.BIRNBAUM, measures.STEADY_BIRNBAUM, lambda importance: importance.birnbaum),
    (measures.CRITICALITY, measures.STEADY_CRITICALITY, _Importance.criticality),
    (measures.RISK_ACHIEVEMENT, measures.STEADY_RISK_ACHIEVEMENT, _Importance.risk_achievement),
    (measures.RISK_REDUCTION, measures.STEADY_RISK_REDUCTION, _Importance.risk_reduction),
    (measures.FUSSELL_VESELY, measures.STEADY_FUSSELL_VESELY, _Importance.fussell_vesely),
]

PROVIDERS = [_provider(measure, of) for curve, steady, of in _MEASURES for measure in (curve, steady)]
