"""Minimal path and cut sets: their counts, their lists, and the window's tasks that rank them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reldesk.analysis import measures
from reldesk.analysis.context import Context
from reldesk.analysis.job import Found, Job, Provider
from reldesk.analysis.measures import Measure
from reldesk.analysis.measuring import open_job
from reldesk.analysis.query import Query
from reldesk.analysis.rbd.assembly import system_of
from reldesk.analysis.rbd.component import weakest
from reldesk.analysis.rbd.importance import chances_in_the_long_run, chances_without_repair
from reldesk.analysis.rbd.sets_results import MOST_RANKED, RankedSet, RankedSets
from reldesk.analysis.solution import About
from reldesk.engine.arrays import Progress, Tails
from reldesk.engine.structure import (
    Structure,
    cut_set_count,
    likeliest_sets,
    path_set_count,
    smallest_sets,
    working_state_count,
)
from reldesk.model.rbd import Diagram

MOST_LISTED = 10_000

_METHOD = "minimal sets of the modules and their decision diagrams"


def _count(measure: Measure, of: Callable[[Structure, Progress], int]) -> Provider[Diagram]:
    about = About("counted on the modules and their decision diagrams")
    return Provider(measure, lambda job: Found(of(system_of(job).structure, job.context.progress), about), usual=False)


def _list(measure: Measure, cuts: bool) -> Provider[Diagram]:
    def compute(job: Job[Diagram]) -> Found:
        system = system_of(job)
        sets, cut_off = smallest_sets(system.structure, cuts, _ranks(system.names), MOST_LISTED, job.context.progress)
        return Found(
            [[system.names[member] for member in members] for members in sets], About(_METHOD, cut_off=cut_off)
        )

    return Provider(measure, compute, usual=False)


def _ranks(names: list[str]) -> list[int]:
    place = {name: rank for rank, name in enumerate(sorted(names))}
    return [place[name] for name in names]


PROVIDERS = [
    _count(measures.PATH_SET_COUNT, path_set_count),
    _count(measures.CUT_SET_COUNT, cut_set_count),
    _count(measures.WORKING_STATE_COUNT, working_state_count),
    _list(measures.PATH_SETS, cuts=False),
    _list(measures.CUT_SETS, cuts=True),
]


def time_to_explain(job: Job[Diagram], time: float | None) -> float:
    """The given time, or else the mission time, or else the middle one of the curves' times."""
    if time is None and job.model.mission_time is None:
        return float(job.times[len(job.times) // 2])
    return float(job.model.mission_time or 0) if time is None else time


def ranked_sets(
    context: Context, query: Query, cuts: bool, time: float | None = None, long_run: bool = False
) -> RankedSets:
    """The likeliest cut sets or path sets: at a time without repair, or in the long run."""
    job = open_job(context, query)
    system, progress = system_of(job), context.progress
    structure, names = system.structure, system.names
    at = None if long_run else time_to_explain(job, time)
    chances = chances_in_the_long_run(job) if at is None else chances_without_repair(job, np.array([at]))
    blocks, whole = Tails(*(tail[:, 0] for tail in chances.tails)), structure.evaluate(chances.tails, progress)
    sets, cut_off = likeliest_sets(structure, cuts, blocks, _ranks(names), MOST_RANKED, progress)
    holds = blocks.fails if cuts else blocks.works
    return RankedSets(
        sets=[RankedSet(tuple(names[m] for m in members), float(np.sort(holds[members]).prod())) for members in sets],
        total=(cut_set_count if cuts else path_set_count)(structure, progress) if cut_off else len(sets),
        time=at,
        system_probability=float((whole.fails if cuts else whole.works)[0]),
        about=replace(weakest(_METHOD, [chances.about]), cut_off=cut_off),
    )


def single_points_of_failure(context: Context, query: Query) -> list[str]:
    """The ids of the blocks and common causes whose failure alone fails the system."""
    system = system_of(open_job(context, query))
    return sorted(system.names[component] for component in system.structure.single_points_of_failure())
