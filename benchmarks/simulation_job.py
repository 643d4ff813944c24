"""The simulation benchmark: ten parallel pairs in series, with Weibull lives and lognormal repairs.

Each function runs the job once and gives the mean availability. Run this file to time them; the peer needs the `bench`
dependency group.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise, product

from reldesk.analysis.context import Context
from reldesk.analysis.executors import LocalExecutor
from reldesk.analysis.query import Query
from reldesk.analysis.solve import solve
from reldesk.model.laws import Lognormal, Weibull
from reldesk.model.project import Project
from reldesk.model.rbd import Block, Diagram, Link
from reldesk.model.studies.simulation import Simulation

HISTORIES = 50_000
HORIZON = 10_000.0
SHAPE, SCALE, MU, SIGMA = 1.5, 1000.0, 2.0, 0.5

_PAIRS = [[f"A{at}", f"B{at}"] for at in range(10)]
_BLOCKS = [name for pair in _PAIRS for name in pair]
_LINKS = [link for stages in pairwise([["start"], *_PAIRS, ["end"]]) for link in product(*stages)]


def run_reldesk(histories: int = HISTORIES, threads: int = 1) -> float:
    life, repair = Weibull(shape=SHAPE, scale=SCALE), Lognormal(mu=MU, sigma=SIGMA)
    blocks = tuple(Block(id=name, life=life, repair=repair) for name in _BLOCKS)
    diagram = Diagram(name="Pairs", nodes=blocks, links=tuple(Link(*link) for link in _LINKS))
    study = Simulation(name="Run", model="Pairs", horizon=HORIZON, histories=histories, seed=1)
    solution = solve(Context(executor=LocalExecutor(threads)), Query(Project(models=(diagram, study)), "Run"))
    return float(solution.answers["mean_availability"].value["mean"])


def run_peer(histories: int = HISTORIES) -> float:
    """RePyability, compiled, on one core."""
    import numba
    from repyability import RepairableRBD
    from surpyval import LogNormal
    from surpyval import Weibull as PeerWeibull

    numba.set_num_threads(1)
    laws = {"reliability": PeerWeibull.from_params([SCALE, SHAPE]), "repairability": LogNormal.from_params([MU, SIGMA])}
    diagram = RepairableRBD(_LINKS, {name: dict(laws) for name in _BLOCKS})
    result = diagram.availability(
        HORIZON, mc_samples=histories, seed=1, engine="numba", control_variate=False, conditional=False
    )
    return float(result.system_uptime) / (histories * HORIZON)


def best_seconds(job: Callable[[], object], clock: Callable[[], float], repeats: int = 3) -> float:
    def once() -> float:
        started = clock()
        job()
        return clock() - started

    return min(once() for _ in range(repeats))


def one_core_ratio() -> float:
    """RelDesk's histories per second of CPU time over the peer's, after a warming call of each."""
    ours, peer = run_reldesk(), run_peer()
    if abs((1 - ours) / (1 - peer) - 1) > 0.02:
        raise AssertionError(f"The answers differ: {ours} and {peer}.")
    return best_seconds(run_peer, time.process_time) / best_seconds(run_reldesk, time.process_time)


def two_core_ratio() -> float:
    """The gain from a second thread, by the wall clock, so the machine must be otherwise idle."""
    run_reldesk(100)
    return best_seconds(run_reldesk, time.perf_counter) / best_seconds(
        lambda: run_reldesk(threads=2), time.perf_counter
    )


def first_use_seconds() -> float:
    """The CPU time of a small run in a new process that has nothing compiled."""
    with tempfile.TemporaryDirectory() as empty:
        command = [sys.executable, __file__, "first-use"]
        return float(subprocess.check_output(command, env={**os.environ, "NUMBA_CACHE_DIR": empty}))


if __name__ == "__main__":
    if sys.argv[1:] == ["first-use"]:
        print(best_seconds(lambda: run_reldesk(100), time.process_time, repeats=1))
    else:
        print(f"First use: {first_use_seconds():.1f} s")
        print(f"Two cores: {two_core_ratio():.2f} times one")
        print(f"One core: {one_core_ratio():.2f} times RePyability")
