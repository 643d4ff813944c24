"""Solves a small diagram by path enumeration, so that each step can be shown. It is a check on the main solver too.

Paths are grown from start along the adjacency matrix. Each is written out with every state of the blocks off it, rows
that repeat are removed, and the rest are summed. That takes up to 2^n rows for each path.
"""

from collections.abc import Iterator
from itertools import chain, combinations, product
from math import fsum

import numpy as np

from reldesk.analysis.context import Context
from reldesk.analysis.job import Job, NotSolvableError
from reldesk.analysis.measuring import open_job
from reldesk.analysis.query import Query
from reldesk.analysis.rbd.assembly import system_of
from reldesk.analysis.rbd.importance import chances_without_repair
from reldesk.analysis.rbd.sets import time_to_explain
from reldesk.analysis.rbd.working_results import (
    MOST_BLOCKS,
    MOST_PATHS,
    MOST_ROWS,
    Adjacency,
    FailureEnumeration,
    Working,
    adjacency_of,
)
from reldesk.engine.arrays import Progress
from reldesk.engine.errors import EngineError
from reldesk.model.rbd import Diagram, Junction

Path = tuple[int, ...]

# The nodes in all the paths tried, finished or not.
_MOST_GROWTH = 2_000_000


def show_working(context: Context, query: Query, time: float | None = None) -> Working:
    job: Job[Diagram] = open_job(context, query)
    adjacency, paths = adjacency_of(job.model), None
    needed = [int(node.k) if isinstance(node, Junction) else 1 for node in job.model.nodes] + [1, 1]
    try:
        paths = _paths(adjacency, needed, context.progress)
        return Working(adjacency, paths, _enumeration(job, adjacency, paths, time))
    except (NotSolvableError, EngineError) as reason:
        return Working(adjacency, paths, reason=str(reason))


def _paths(adjacency: Adjacency, needed: list[int], progress: Progress) -> list[Path]:
    start, end = len(needed) - 2, len(needed) - 1
    outputs: list[list[int]] = [[] for _ in needed]
    for target, sources in enumerate(adjacency.inputs):
        for source in sources if target != start else ():
            outputs[source].append(target)
    # For each vote, the paths that have come to it by each of its inputs.
    arrived: dict[int, dict[int, list[Path]]] = {}
    growing: list[Path] = [(start,)]
    finished: list[Path] = []
    seen: set[tuple[int, frozenset[int]]] = set()
    growth = 0
    for path in growing:
        progress(growth / _MOST_GROWTH)
        for target in (target for target in outputs[path[-1]] if target not in path):
            is_vote = needed[target] > 1
            for before in _joined(path, arrived.setdefault(target, {}), needed[target]) if is_vote else [path]:
                growth += len(before)
                if not is_vote or (target, frozenset(before)) not in seen:
                    (finished if target == end else growing).append((*before, target))
                if is_vote:
                    seen.add((target, frozenset(before)))
                if growth > _MOST_GROWTH or len(finished) > MOST_PATHS:
                    raise NotSolvableError(f"this diagram's paths are too long, or more than the {MOST_PATHS:,} shown.")
    return sorted(finished)


def _joined(path: Path, arrived: dict[int, list[Path]], needed: int) -> Iterator[Path]:
    """Each way to pass a vote with this path and with earlier ones that came by other inputs."""
    others = [paths for source, paths in arrived.items() if source != path[-1]]
    arrived.setdefault(path[-1], []).append(path)
    for inputs in combinations(others, needed - 1):
        for earlier in product(*inputs):
            yield tuple(dict.fromkeys(chain(*earlier, path)))


def _enumeration(job: Job[Diagram], adjacency: Adjacency, paths: list[Path], time: float | None) -> FailureEnumeration:
    system = system_of(job)
    blocks = tuple(system.names)
    if len(blocks) > MOST_BLOCKS:
        raise NotSolvableError(f"failures are enumerated for up to {MOST_BLOCKS} blocks, and here are {len(blocks):,}.")
    off_paths = [_blocks_off(job.model, blocks, [adjacency.names[node] for node in path]) for path in paths]
    if sum(2 ** len(off) for off in off_paths) > MOST_ROWS:
        raise NotSolvableError(f"this diagram's failure enumeration has more than the {MOST_ROWS:,} rows shown.")
    path_of_row = np.repeat(np.arange(len(paths)), [2 ** len(off) for off in off_paths])
    states = np.ones((len(path_of_row), len(blocks)), np.bool_)
    for index, off in enumerate(off_paths):
        first = int(np.searchsorted(path_of_row, index))
        states[first : first + 2 ** len(off), off] = list(product((False, True), repeat=len(off)))
    distinct = np.sort(np.unique(states @ 2 ** np.arange(len(blocks)), return_index=True)[1])
    at = time_to_explain(job, time)
    works, fails = (tail[:, 0] for tail in chances_without_repair(job, np.array([at])).tails)
    probabilities = np.where(states, works, fails).prod(axis=1)
    return FailureEnumeration(
        blocks=blocks,
        states=states,
        paths=path_of_row,
        probabilities=probabilities,
        distinct=distinct,
        reliability=fsum(probabilities[distinct]),
        solver_reliability=float(system.tails(np.array([at])).works[0]),
        time=at,
    )


def _blocks_off(diagram: Diagram, blocks: tuple[str, ...], path: list[str]) -> list[int]:
    originals = diagram.originals()
    on = {originals.get(name, name) for name in path}
    on |= {cause.id for cause in diagram.common_causes if not on.isdisjoint(cause.members)}
    return [column for column, block in enumerate(blocks) if block not in on]
