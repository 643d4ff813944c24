"""Solves each model for all that a report says of it. A failure is kept as a finding, and stops nothing else."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from reldesk.analysis import measures as m
from reldesk.analysis.context import Context
from reldesk.analysis.job import NO_ANSWER, Job, NotSolvableError
from reldesk.analysis.measures import Measure
from reldesk.analysis.measuring import measure, open_job, providers_for
from reldesk.analysis.query import Query
from reldesk.analysis.rbd import sets
from reldesk.analysis.simulation.exact import exact_answers
from reldesk.analysis.solution import Answer, Solution
from reldesk.analysis.sweep import sweep
from reldesk.formats.report.findings import Findings, Order, WeakPoints
from reldesk.formats.report.kinds import kind_of
from reldesk.formats.report.plotting import filled_in, transient
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.layout.drawn import Drawn
from reldesk.model.problems import check_parameters
from reldesk.model.project import Project
from reldesk.model.rbd import Diagram
from reldesk.model.studies.simulation import Simulation

# What goes beyond the usual results is not worth a longer wait.
PATIENCE_SECONDS = 30
MOST_NODES_FOR_A_CHAIN = 16

_AT_A_TIME = (m.CRITICALITY, m.BIRNBAUM, m.RISK_ACHIEVEMENT, m.RISK_REDUCTION, m.FUSSELL_VESELY)
_IN_THE_LONG_RUN = (
    m.STEADY_CRITICALITY,
    m.STEADY_BIRNBAUM,
    m.STEADY_RISK_ACHIEVEMENT,
    m.STEADY_RISK_REDUCTION,
    m.STEADY_FUSSELL_VESELY,
)


def gather(context: Context, order: Order, *, for_plots: bool = False) -> list[Findings]:
    check_parameters(order.project, order.overrides)
    project = order.overridden()
    names = project.names() if order.model is None else _with_those_it_uses(project, order.model)
    if not names:
        raise RelDeskError("The project has no models to report on.")
    return [
        _findings(_part_of(context, at / len(names), 1 / len(names)), Query(project, name), for_plots)
        for at, name in enumerate(names)
    ]


def _with_those_it_uses(project: Project, name: str) -> list[str]:
    names = [name]
    for outer in names:
        names += sorted(project.model(outer).uses().intersection(project.names()).difference(names))
    return names


def _part_of(context: Context, start: float, length: float) -> Context:
    """Its progress covers a part of the whole, and never goes back, though each step of the work starts from 0."""
    reached = 0.0

    def progress(share: float) -> None:
        nonlocal reached
        reached = max(reached, min(share, 1.0))
        context.progress(start + length * reached)

    return replace(context, progress=progress).silent()


def _findings(context: Context, query: Query, for_plots: bool) -> Findings:
    context.progress(0)
    found = Findings(query.project.model(query.model), Solution(query.model, query.project.time_unit))
    has_sweep = found.written.sweep is not None
    try:
        job = open_job(_part_of(context, 0, 0.2 if has_sweep else 0.8), query)
        found.models = job.models
        _solve_usual(job, found)
    except RelDeskError as error:
        found.refusal = str(error)
        return found
    usual = tuple(found.solution.answers)
    _add(job, found, kind_of(job.model).further)
    if explain := _EXPLAINERS.get(type(job.model)):
        explain(job, query, found)
    if for_plots and isinstance(job.model, Drawn):
        # The usual curves will do, if these cannot be had.
        with suppress(RelDeskError, *NO_ANSWER):
            found.filled_in = filled_in(_patient(job.context), query, found.solution)
            found.transient = transient(_patient(job.context), query, found.filled_in or found.solution)
    if has_sweep:
        with _attempt(found.unsolved, "Sweep"):
            found.solution.sweep = sweep(_part_of(context, 0.2, 0.8), replace(query, measures=usual))
    return found


def _solve_usual(job: Job[Any], found: Findings) -> None:
    if job.model.mission_time is not None:
        # The tables of curves then have a row for it.
        with suppress(*NO_ANSWER):
            job.curve_times = job.times
    found.solution = measure(job, None)
    if not found.solution.answers:
        reasons = dict.fromkeys((found.solution.failed or found.solution.not_applicable).values())
        raise RelDeskError("\n".join(f"Model {quoted(job.model.name)}: {reason}" for reason in reasons))
    _note_missing(found.unsolved, found.solution.failed, job)


def _note_missing(notes: dict[str, list[str]], reasons: dict[str, str], job: Job[Any]) -> None:
    for provider in providers_for(job, tuple(reasons)):
        notes.setdefault(reasons[provider.measure.name], []).append(provider.measure.label)


@contextmanager
def _attempt(notes: dict[str, list[str]], label: str) -> Iterator[None]:
    try:
        yield
    except (RelDeskError, *NO_ANSWER) as reason:
        notes.setdefault(str(reason), []).append(label)


def _patient(context: Context) -> Context:
    too_long = NotSolvableError(f"it would take over {PATIENCE_SECONDS} s. Ask for it by name with `reldesk solve`.")
    return replace(context, progress=context.progress_within(PATIENCE_SECONDS, too_long))


def _answers(job: Job[Any], found: Findings, wanted: Sequence[Measure]) -> dict[str, Answer]:
    context, job.context = job.context, _patient(job.context)
    answers: dict[str, Answer] = {}
    for one in wanted:
        with _attempt(found.not_given, one.label):
            solution = measure(job, (one.name,))
            _note_missing(found.not_given, solution.failed | solution.not_applicable, job)
            answers |= solution.answers
    job.context = context
    return answers


def _add(job: Job[Any], found: Findings, wanted: Sequence[Measure]) -> None:
    found.solution.answers |= _answers(job, found, [one for one in wanted if one.name not in found.solution.answers])


def _explain_diagram(job: Job[Diagram], query: Query, found: Findings) -> None:
    context, solution = job.context, found.solution
    is_repaired = m.STEADY_AVAILABILITY.name in solution.answers
    size = sum(len(model.nodes) for model in job.models.values() if isinstance(model, Diagram))
    if is_repaired and size <= MOST_NODES_FOR_A_CHAIN:
        _add(job, found, (m.MTTF_WITH_REPAIR, m.RELIABILITY_WITH_REPAIR))
    with _attempt(found.not_given, "Single points of failure"):
        found.single_points = sets.single_points_of_failure(_patient(context), query)
    with _attempt(found.not_given, "Importance and cut sets"):
        when = sets.time_to_explain(job, None)
        moment = open_job(context, replace(query, times=(when,)))
        if job.model.mission_time is not None:
            # For the faces of the blocks. Its one time is not that of the other curves.
            found.on_nodes = replace(solution, answers=_answers(moment, found, (m.BLOCK_RELIABILITY,)))
        curves = _answers(moment, found, _AT_A_TIME).values()
        at_once = [replace(a, value={name: float(curve[0]) for name, curve in a.value.items()}) for a in curves]
        found.weak_points.append(WeakPoints(when, at_once))
        # A system that is sure to end up down has nothing to rank there.
        if is_repaired and solution.answers[m.STEADY_AVAILABILITY.name].value > 0:
            found.weak_points.append(WeakPoints(None, list(_answers(moment, found, _IN_THE_LONG_RUN).values())))
    for weak in found.weak_points:
        with _attempt(found.not_given, "Cut sets (long run)" if weak.time is None else "Cut sets"):
            weak.cut_sets = sets.ranked_sets(_patient(context), query, True, weak.time, weak.time is None)


def _explain_simulation(job: Job[Simulation], query: Query, found: Findings) -> None:
    with _attempt(found.not_given, "Exact answers to compare"):
        found.exact = exact_answers(job.context, query)


_EXPLAINERS: dict[type, Callable[[Job[Any], Query, Findings], None]] = {
    Diagram: _explain_diagram,
    Simulation: _explain_simulation,
}
