"""The measures of a redundancy allocation."""

import math
from collections.abc import Callable

import numpy as np

from reldesk.analysis.job import Analysis, Found, Job, NotApplicableError, NotSolvableError, Provider, shared
from reldesk.analysis.measures import Measure
from reldesk.analysis.solution import About
from reldesk.analysis.studies import measures
from reldesk.analysis.studies.allocation_problem import AllocationProblem
from reldesk.analysis.studies.recommendations import chance, for_allocation, saving
from reldesk.engine.design.allocation import Design
from reldesk.model.errors import quoted
from reldesk.model.studies.allocation import Allocation

_NOT_PROVEN = "The search was too large to finish, so the design is the best found and is not proven optimal."


@shared
def _problem(job: Job[Allocation]) -> AllocationProblem:
    return AllocationProblem(job, job.model.mixing)


@shared
def _best(job: Job[Allocation]) -> Design:
    return _problem(job).best()


@shared
def _best_the_other_way(job: Job[Allocation]) -> Design:
    return AllocationProblem(job, not job.model.mixing).best()


def _best_with(job: Job[Allocation], mixing: bool) -> Design:
    return _best(job) if mixing == job.model.mixing else _best_the_other_way(job)


def _about(job: Job[Allocation], *designs: Design) -> About:
    method = "; ".join(dict.fromkeys(design.method for design in designs))
    if all(design.proven for design in designs):
        return About(method)
    if _NOT_PROVEN not in job.warnings:
        job.warnings.append(_NOT_PROVEN)
    return About(f"{method}, stopped before a proof", "numerical", cut_off=True)


def _of_best(measure: Measure, value: Callable[[AllocationProblem, Design], object]) -> Provider[Allocation]:
    return Provider(measure, lambda job: Found(value(_problem(job), _best(job)), _about(job, _best(job))))


def _recorded(job: Job[Allocation], design: Design) -> Found:
    return Found(_problem(job).record(design), _about(job, design))


def _recommendation(job: Job[Allocation]) -> Found:
    best = _best(job)
    units, used = int(sum(counts.sum() for counts in best.counts)), _problem(job).used(best)
    works, fails = math.exp(-best.loss), -math.expm1(-best.loss)
    advice = for_allocation(units, works, fails, float(job.model.time), used, best.proven, job.time_unit)
    return Found(advice, _about(job, best))


def _mpi(job: Job[Allocation]) -> Found:
    mixed, unmixed = _best_with(job, True), _best_with(job, False)
    gain = saving(-math.expm1(-mixed.loss), -math.expm1(-unmixed.loss))
    # The two solvers may settle a tie differently, in the last digits.
    return Found(gain if abs(gain) > 1e-12 else 0.0, _about(job, mixed, unmixed))


def _budgeted(job: Job[Allocation]) -> AllocationProblem:
    if job.model.budget_resource() is None:
        raise NotApplicableError("no part uses any resource, so there is no budget. Give the parts a cost.")
    return _problem(job)


def _budget_curve(job: Job[Allocation]) -> Found:
    problem = _budgeted(job)
    designs = problem.allocator(any_budget=True).curve(0, problem.limits, job.context.progress)
    if not designs:
        raise NotSolvableError(problem.why_nothing_fits())
    return Found([problem.record(design) for design in designs], _about(job, *designs))


@shared
def _on_target(job: Job[Allocation]) -> Design:
    if job.model.target is None:
        raise NotApplicableError("the study has no target. Set `target` to the reliability to reach.")
    problem, progress, target = _budgeted(job), job.context.progress, float(job.model.target)
    allocator = problem.allocator(any_budget=True)
    # The target's own rounding must not shut out a design that meets it exactly, as two units of 0.9 meet 0.99.
    most_loss = -math.log(target) + (6e-17 if target < 1 else 0)
    if design := allocator.cheapest(0, problem.limits, most_loss, progress):
        return design
    ideal = allocator.best(np.append(np.inf, problem.limits[1:]), progress)
    if ideal is None:
        raise NotSolvableError(problem.why_nothing_fits())
    most = f"{'possible' if ideal.proven else 'found'} is {chance(math.exp(-ideal.loss), -math.expm1(-ideal.loss))}"
    raise NotSolvableError(
        f"no amount of {quoted(problem.resources[0])} reaches the target: the best {most}. "
        "Lower the target, raise another limit, or allow more units."
    )


def _least_budget(job: Job[Allocation]) -> Found:
    design, problem = _on_target(job), _problem(job)
    return Found(problem.used(design)[problem.resources[0]], _about(job, design))


ANALYSIS = Analysis[Allocation](
    [
        Provider(measures.RECOMMENDATION, _recommendation),
        _of_best(measures.BEST_RELIABILITY, lambda _, best: math.exp(-best.loss)),
        _of_best(measures.BEST_UNRELIABILITY, lambda _, best: -math.expm1(-best.loss)),
        _of_best(measures.OPTIMAL, lambda _, best: best.proven),
        _of_best(measures.DESIGN, AllocationProblem.counts),
        _of_best(measures.USED, AllocationProblem.used),
        Provider(measures.LEAST_BUDGET, _least_budget),
        Provider(measures.TARGET_DESIGN, lambda job: _recorded(job, _on_target(job))),
        Provider(measures.UNMIXED_DESIGN, lambda job: _recorded(job, _best_with(job, False)), usual=False),
        Provider(measures.MIXED_DESIGN, lambda job: _recorded(job, _best_with(job, True)), usual=False),
        Provider(measures.MPI, _mpi, usual=False),
        Provider(measures.BUDGET_CURVE, _budget_curve, usual=False),
    ]
)
