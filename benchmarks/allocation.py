"""The allocation benchmark: Kim's 14 subsystems under 26 weight limits, with and without mixing.

Each run gives the 52 best reliabilities. RelDesk's time includes reading the model and listing its configurations. The
peer's is only that of its 52 calls of `scipy.optimize.milp`.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations_with_replacement
from pathlib import Path
from typing import Any

import numpy as np
from scipy import optimize, sparse, special

import reldesk
from benchmarks.figures import Figure
from benchmarks.timing import Options, against_peer, medians
from reldesk.model.project import Project
from reldesk.model.studies.examples import cooling_plant

KIM = Path(__file__).with_name("kim.reldesk")
# HiGHS stops at an absolute gap of 1e-6.
_OBJECTIVE_SCALE = 1e6


def _solve(project: Project) -> list[float]:
    results = [reldesk.solve(project, name, measures=["best_reliability"]) for name in project.names()]
    return [reliability for result in results for reliability in result["sweep"]["best_reliability"]]


def _integer_programs() -> list[tuple[Any, Any]]:
    """The losses and the constraints of each problem, with a variable for each configuration."""
    studies: Any = reldesk.load(KIM).models
    programs = []
    for study in studies:
        rows = [(at, *row) for at, each in enumerate(study.subsystems) for row in _configurations(study, each)]
        owners, losses, *uses = np.array(rows).T
        one_each = sparse.csr_array((np.ones(len(rows)), (owners.astype(int), np.arange(len(rows)))))
        for weight in study.sweep.values:
            limits = optimize.LinearConstraint(uses, ub=[study.limits["cost"], weight])
            programs.append((losses, [limits, optimize.LinearConstraint(one_each, 1, 1)]))
    return programs


def _configurations(study: Any, subsystem: Any) -> list[tuple[float, float, float]]:
    rows = []
    for size in range(subsystem.k, subsystem.max_units + 1):
        for units in combinations_with_replacement(subsystem.options, size):
            if study.mixing or units[0] is units[-1]:
                working = np.ones(1)
                for unit in units:
                    fails = special.gammainc(unit.life.phases, unit.life.rate * study.time)
                    working = np.convolve(working, [fails, 1 - fails])
                cost, weight = (sum(unit.uses[name] for unit in units) for name in ("cost", "weight"))
                rows.append((-math.log1p(-working[: subsystem.k].sum()), cost, weight))
    return rows


def _solve_by_milp(programs: list[tuple[Any, Any]]) -> list[float]:
    settings = {"integrality": 1, "bounds": (0, 1)}
    reliabilities = []
    for losses, constraints in programs:
        best = optimize.milp(_OBJECTIVE_SCALE * losses, constraints=constraints, options={"mip_rel_gap": 0}, **settings)
        reliabilities.append(math.exp(-losses @ best.x.round()))
    return reliabilities


def _ours() -> Callable[[], list[float]]:
    reldesk.solve(Project(models=(cooling_plant("Warming"),)), "Warming", measures=["best_reliability"])
    return partial(_solve, reldesk.load(KIM))


def _theirs() -> Callable[[], list[float]]:
    programs = _integer_programs()
    _solve_by_milp(programs[:1])
    return partial(_solve_by_milp, programs)


def race(options: Options) -> Iterator[Figure]:
    yield against_peer("Kim's 52 allocation problems", *medians(options, _ours, _theirs), "milp", 10, 1e-9)


JOBS = {"allocation": race}
