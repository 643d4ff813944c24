"""R(t) at 200 times against RePyability, how its cost grows, and the way past the exact solver's limit.

RelDesk's time is that of `reldesk.solve` on a loaded project. The peer's is that of building its diagram from ready
laws and lists, and of `sf`.
"""

import sys
import tracemalloc
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

import numpy as np
import psutil

import reldesk
from benchmarks import diagrams
from benchmarks.figures import Figure, digits
from benchmarks.timing import Options, Timed, against_peer, in_new_process, medians, need
from reldesk.model.project import Project
from reldesk.model.rbd import END, START, Diagram, Junction

_MESH = "mesh-8x50"
# How each diagram is generated, the last of its times, and how many times faster than the peer it should be.
_RACES: dict[str, tuple[Callable[[], Diagram], float, float]] = {
    "grid-8x8": (partial(diagrams.grid, 8), 500, 20),
    _MESH: (partial(diagrams.mesh, 8, 50), 800, 10),
    "triples-3333": (partial(diagrams.triples, 3333), 80, 5),
    "bridges-200": (partial(diagrams.bridges, 200), 80, 2),
    "vote-120-of-200": (partial(diagrams.vote, 120, 200), 500, 2),
}
_GRID_HORIZON = _RACES["grid-8x8"][1]
_TOLERANCE = 1e-9


def _diagram(options: Options, name: str, generate: Callable[[], Diagram]) -> Any:
    path = options.cases and options.cases / "large" / f"{name}.reldesk"
    return reldesk.load(path).models[0] if path and path.exists() else generate()


def _warming_diagram(like: Any) -> Diagram:
    return diagrams.grid(3) if any(link.two_way for link in like.links) else diagrams.mesh(3, 3)


def _solve(diagram: Diagram, horizon: float) -> Callable[[], Any]:
    project, times = Project(models=(diagram,)), np.linspace(0, horizon, 200)
    return lambda: reldesk.solve(project, diagram.name, measures=["reliability"], times=times)["reliability"]


def _solve_by_peer(diagram: Any, horizon: float) -> Callable[[], Any]:
    from repyability import Network, NonRepairableRBD, PerfectReliability
    from surpyval import Exponential

    times, votes = np.linspace(0, horizon, 200), {n.id: n.k for n in diagram.nodes if isinstance(n, Junction)}
    laws = {
        n.id: PerfectReliability if n.id in votes else Exponential.from_params([n.life.rate]) for n in diagram.nodes
    }
    edges = [(link.source, link.target) for link in diagram.links]
    if any(link.two_way for link in diagram.links):
        links = {f"link {at}": (*ends, 0.0) for at, ends in enumerate(edges)}
        return lambda: Network(links, START, END, nodes=laws).sf(times)
    needed = {name: k for name, k in votes.items() if k > 1}
    return lambda: NonRepairableRBD(edges, laws, k=needed).sf(times)


def _warmed(solver: Callable[[Any, float], Callable[[], Any]], diagram: Diagram, horizon: float) -> Callable[[], Any]:
    solver(_warming_diagram(diagram), horizon)()
    return solver(diagram, horizon)


def _peer_with_kernels_loaded(diagram: Diagram, horizon: float) -> Callable[[], Any]:
    """It imports numba only once it meets a large mesh, and a small warming call would leave that in its time."""
    from repyability.rbd import bdd

    usual, bdd.COMPILED = bdd.COMPILED, True
    _solve_by_peer(diagrams.mesh(8, 12), horizon)()
    bdd.COMPILED = usual
    return _warmed(_solve_by_peer, diagram, horizon)


@cache
def _race(options: Options, name: str) -> list[Timed]:
    need("repyability")
    generate, horizon, _ = _RACES[name]
    diagram = _diagram(options, name, generate)
    sides = [partial(_warmed, _solve), _peer_with_kernels_loaded]
    if name == _MESH:
        sides.append(partial(_warmed, _solve_by_peer))
    return medians(options, *(partial(side, diagram, horizon) for side in sides))


def race(name: str, options: Options) -> Iterator[Figure]:
    ours, *theirs = _race(options, name)
    for title, timed in zip((name, f"{name}, if the peer's loading of numba counts"), theirs, strict=False):
        yield against_peer(title, ours, timed, "RePyability", _RACES[name][2], _TOLERANCE)


def _peak_bytes() -> int:
    if sys.platform == "win32":
        return int(psutil.Process().memory_info().peak_wset)
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def _solve_in_full(diagram: Diagram, horizon: float) -> Callable[[], Any]:
    """The job gives the accuracy of the answer, and the most memory that the process has held."""
    project, times = Project(models=(diagram,)), np.linspace(0, horizon, 200)

    def job() -> tuple[str, int]:
        about = reldesk.solve(project, diagram.name, measures=["reliability"], times=times)["about"]
        return about["reliability"]["accuracy"], _peak_bytes()

    return job


def large_grid(options: Options) -> Iterator[Figure]:
    peer = _race(options, "grid-8x8")[1].seconds
    diagram = _diagram(options, "grid-12x12", partial(diagrams.grid, 12))
    [(seconds, (accuracy, peak))] = medians(options, partial(_warmed, _solve_in_full, diagram, _GRID_HORIZON))
    name, detail = "grid-12x12, over RePyability's time for 8x8", f"{digits(seconds)} s, {accuracy}"
    yield Figure(name, seconds / peer, "×", ("≤", 10), detail, accuracy == "exact")
    yield Figure("grid-12x12, peak memory of the process", peak / 2**20, "MB", ("≤", 3000))


def past_the_limit(options: Options) -> Iterator[Figure]:
    job = partial(_warmed, _solve_in_full, diagrams.grid(20), _GRID_HORIZON)
    [(seconds, (accuracy, peak))] = medians(options._replace(runs=1), job)
    detail = f"{accuracy}; {peak / 2**20:.0f} MB"
    yield Figure("grid-20x20, past the exact solver", seconds, "s", None, detail, accuracy == "simulated")


def _allocated_bytes(diagram: Diagram, horizon: float) -> int:
    job = _warmed(_solve, diagram, horizon)
    tracemalloc.start()
    job()
    return tracemalloc.get_traced_memory()[1]


def growth(options: Options) -> Iterator[Figure]:
    horizon, both = _RACES["triples-3333"][1], (diagrams.triples(333), diagrams.triples(3333))
    times = [run.seconds for run in medians(options, *(partial(_warmed, _solve, each, horizon) for each in both))]
    sizes = [in_new_process(_allocated_bytes, each, horizon) / 2**20 for each in both]
    for name, (small, large), unit in (("time", times, "s"), ("memory", sizes, "MB")):
        detail = f"{digits(small)} {unit} to {digits(large)} {unit}"
        yield Figure(f"triples, 1,000 to 10,000 blocks: {name}", large / small, "×", ("≤", 15), detail)


JOBS = {
    **{name: partial(race, name) for name in _RACES},
    "grid-12x12": large_grid,
    "growth": growth,
    "past-the-limit": past_the_limit,
}
