"""The one entry to the solver, for the window, the command line and Python."""

from dataclasses import replace

from reldesk.analysis.context import Context
from reldesk.analysis.measuring import measure, open_job
from reldesk.analysis.query import Query
from reldesk.analysis.solution import Solution
from reldesk.analysis.sweep import sweep
from reldesk.model.errors import RelDeskError, quoted


def solve_each(context: Context, query: Query) -> Solution:
    """Every measure that can be had, and the reason for each of the others. It runs no sweep."""
    return measure(open_job(context, query), query.measures)


def solve(context: Context, query: Query) -> Solution:
    """The measures and the sweep. A measure that was asked for by name and cannot be had is an error."""
    solution = solve_each(context, query)
    if query.measures is not None or not solution.answers:
        missing = solution.failed if query.measures is None and solution.failed else _all_missing(solution)
        if query.measures is None and len(reasons := set(missing.values())) == 1:
            raise RelDeskError(f"Model {quoted(solution.model)}: {reasons.pop()}")
        if missing:
            raise RelDeskError("\n".join(_by_reason(solution, missing, "")))
    solution.warnings += _by_reason(solution, solution.failed, " left out")
    if query.project.model(query.model).sweep is not None:
        solution.sweep = sweep(context, replace(query, measures=tuple(solution.answers)))
    return solution


def _all_missing(solution: Solution) -> dict[str, str]:
    return solution.not_applicable | solution.failed


def _by_reason(solution: Solution, reasons: dict[str, str], outcome: str) -> list[str]:
    names: dict[str, list[str]] = {}
    for name, reason in reasons.items():
        names.setdefault(reason, []).append(name)
    return [f"Model {quoted(solution.model)}, {', '.join(same)}{outcome}: {reason}" for reason, same in names.items()]
