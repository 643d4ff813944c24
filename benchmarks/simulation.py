"""The simulation benchmark: ten parallel pairs in series, with Weibull lives and lognormal repairs.

A short run warms each side. RePyability's first one ever compiles for about a minute.
"""

import os
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise, product

from benchmarks.figures import Figure
from benchmarks.timing import Options, against_peer, medians, need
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
# The two sides draw different histories.
_SAMPLING_TOLERANCE = 0.02

_PAIRS = [[f"A{at}", f"B{at}"] for at in range(10)]
_BLOCKS = [name for pair in _PAIRS for name in pair]
_LINKS = [link for stages in pairwise([["start"], *_PAIRS, ["end"]]) for link in product(*stages)]


def _simulate(histories: int, threads: int = 1) -> float:
    """The mean unavailability."""
    life, repair = Weibull(shape=SHAPE, scale=SCALE), Lognormal(mu=MU, sigma=SIGMA)
    blocks = tuple(Block(id=name, life=life, repair=repair) for name in _BLOCKS)
    diagram = Diagram(name="Pairs", nodes=blocks, links=tuple(Link(*link) for link in _LINKS))
    study = Simulation(name="Run", model="Pairs", horizon=HORIZON, histories=histories, seed=1)
    solution = solve(Context(executor=LocalExecutor(threads)), Query(Project(models=(diagram, study)), "Run"))
    return 1 - float(solution.answers["mean_availability"].value["mean"])


def _simulate_by_peer(histories: int) -> float:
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
    return 1 - float(result.system_uptime) / (histories * HORIZON)


def _warmed(run: Callable[[int], float]) -> Callable[[], float]:
    run(100)
    return partial(run, HISTORIES)


def one_core(options: Options) -> Iterator[Figure]:
    need("repyability")
    timed = medians(options, partial(_warmed, _simulate), partial(_warmed, _simulate_by_peer))
    yield against_peer(f"{HISTORIES:,} histories on one core", *timed, "RePyability", 1.5, _SAMPLING_TOLERANCE)


def two_cores(options: Options) -> Iterator[Figure]:
    sides = (partial(_warmed, partial(_simulate, threads=threads)) for threads in (2, 1))
    yield against_peer("The same on two cores", *medians(options._replace(cpu=False), *sides), "one core", 1.7, 0)


def _uncompiled(empty_folder: str) -> Callable[[], float]:
    os.environ["NUMBA_CACHE_DIR"] = empty_folder
    return partial(_simulate, 100)


def first_use(options: Options) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as empty:
        [timed] = medians(options._replace(runs=1), partial(_uncompiled, empty))
    yield Figure("First use, with nothing compiled", timed.seconds, "s", ("≤", 15))


JOBS = {"one-core": one_core, "two-cores": two_cores, "first-use": first_use}
