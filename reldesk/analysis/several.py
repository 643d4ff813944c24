"""Solves several models for the same measures, to be set side by side."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from reldesk.analysis.context import Context
from reldesk.analysis.job import NO_ANSWER
from reldesk.analysis.kinds import analysis_of
from reldesk.analysis.measuring import open_job
from reldesk.analysis.query import Query
from reldesk.analysis.solution import Solution
from reldesk.analysis.solve import solve_each
from reldesk.model import values
from reldesk.model.errors import RelDeskError
from reldesk.model.project import with_model

_EVEN_TIMES = 101
_MOST_OWN_TIMES = 300


def solve_several(context: Context, queries: Sequence[Query]) -> list[Solution]:
    return [solve_each(context.silent(), query) for query in queries]


def curves_together(
    context: Context, queries: Sequence[Query], name: str, times: Sequence[float] = ()
) -> list[Solution]:
    """One curve of each model, all over the same times: those given, and those that show each model's own shape."""
    shared = set(times)
    for query in queries:
        # Such a model meets its refusal again below.
        with suppress(RelDeskError, *NO_ANSWER):
            own = open_job(context, query).times
            shared.update(own[:: -1 - len(own) // _MOST_OWN_TIMES].tolist())
    shared.update(np.linspace(0, max(shared, default=0.0), _EVEN_TIMES).tolist())
    mission = _first_mission(context, queries)
    return [_solve(context, query, (name,), tuple(sorted(shared)), mission) for query in queries]


def figures_together(
    context: Context, queries: Sequence[Query], names: Sequence[str], mission: float | None = None
) -> list[Solution]:
    """Each model's figures, all at one mission time: that given, or else that of the first model that has one."""
    mission = _first_mission(context, queries) if mission is None else mission
    return [_solve(context, query, names, (mission or 0.0,), mission) for query in queries]


def _first_mission(context: Context, queries: Sequence[Query]) -> float | None:
    for query in queries:
        if query.project.model(query.model).mission_time is not None:
            with suppress(RelDeskError):
                return float(open_job(context, query).model.mission_time)
    return None


def _solve(
    context: Context, query: Query, names: Sequence[str], times: tuple[float, ...], mission: float | None
) -> Solution:
    """A model with an error, or of a kind without some measure, gets the reason and holds up no other."""
    model = values.replace(query.project.model(query.model), mission_time=mission)
    offered = {provider.measure.name for provider in analysis_of(model).providers}
    wanted = tuple(name for name in names if name in offered)
    try:
        asked = replace(query, project=with_model(query.project, model), measures=wanted, times=times)
        solution = solve_each(context.silent(), asked)
    except RelDeskError as error:
        solution = Solution(
            query.model, query.project.time_unit, None, mission, failed=dict.fromkeys(wanted, str(error))
        )
    solution.not_applicable |= {
        name: "this kind of model has no such measure." for name in names if name not in offered
    }
    return solution
