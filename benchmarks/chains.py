"""The workstation cluster's chain of 151,060 states, against Storm at its fastest settings that reach 1e-8.

Both sides start from a loaded model. Their warming call is on the same cluster at half the size.
"""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import reldesk
from benchmarks.figures import Figure, SkippedError
from benchmarks.timing import Options, against_peer, medians, need
from reldesk.formats.project_file import decode_project, encode_project

_CHAIN, _WARMING_CHAIN = "cluster_N64", "cluster_N32"


def _gauss_seidel(storm: Any, solver: Any) -> None:
    solver.set_linear_equation_solver_type(storm.developer.EquationSolverType.NATIVE)
    solver.native().method = storm.developer.NativeLinearEquationSolverMethod.GAUSS_SEIDEL
    solver.native().precision = storm.Rational("1/1000000000000")


def _exact_eigen(storm: Any, solver: Any) -> None:
    solver.set_linear_equation_solver_type(storm.developer.EquationSolverType.EIGEN)
    solver.force_exact = True


class _Race(NamedTuple):
    title: str
    measure: str
    formula: str
    tune_storm: Callable[[Any, Any], None] | None
    least_ratio: float
    horizon: float | None = None
    # Whether RelDesk reads the chain from a project file, and not from PRISM's.
    is_saved: bool = False


_STEADY = _Race("steady state", "steady_unavailability", 'S=? [!"up"]', _gauss_seidel, 1)
_RACES = {
    "chain-steady": _STEADY,
    "chain-saved": _STEADY._replace(title="steady state, from a project file", is_saved=True),
    "chain-mttf": _Race("MTTF", "mttf", 'T=? [F !"up"]', _exact_eigen, 1),
    "chain-curve": _Race(
        "unreliability at 200 times; Storm's last alone", "unreliability", 'P=? [F<={} !"up"]', None, 2, 2000
    ),
}


def _solve(race: _Race, path: Path) -> Callable[[], float]:
    project = reldesk.load(path)
    if race.is_saved:
        project = decode_project(encode_project(project))
    name, times = project.names()[0], race.horizon and np.linspace(0, race.horizon, 200)
    return lambda: np.ravel(reldesk.solve(project, name, measures=[race.measure], times=times)[race.measure])[-1]


def _solve_by_storm(race: _Race, path: Path) -> Callable[[], float]:
    import stormpy
    import stormpy.developer

    model = stormpy.build_model_from_explicit(str(path), str(path.with_suffix(".lab")))
    environment, formula = stormpy.Environment(), stormpy.parse_properties(race.formula.format(race.horizon))[0]
    if race.tune_storm:
        race.tune_storm(stormpy, environment.solver())
    start = model.initial_states[0]
    return lambda: stormpy.model_checking(model, formula, environment=environment).get_value(start)


def _warmed(solver: Callable[[_Race, Path], Callable[[], float]], race: _Race, small: Path, large: Path) -> Any:
    solver(race._replace(horizon=race.horizon and race.horizon / 100), small)()
    return solver(race, large)


def _in_storms_dialect(path: Path, folder: Path) -> Path:
    chain: Any = reldesk.load(path).models[0]
    rows = sorted((int(each.source), int(each.target), each.rate) for each in chain.transitions)
    labels = (
        f"{each.id}{' init' * each.initial}{' up' * each.up}\n" for each in chain.states if each.up or each.initial
    )
    written = folder / f"{chain.name}.tra"
    written.write_text("ctmc\n" + "".join(f"{a} {b} {rate!r}\n" for a, b, rate in rows), encoding="ascii")
    written.with_suffix(".lab").write_text("#DECLARATION\ninit up\n#END\n" + "".join(labels), encoding="ascii")
    return written


def chain_paths(options: Options) -> list[Path]:
    """The smaller chain and the larger."""
    folder = (options.cases or Path()) / "outside" / "chains"
    paths = [folder / f"{name}.tra.gz" for name in (_WARMING_CHAIN, _CHAIN)]
    if not all(path.exists() for path in paths):
        raise SkippedError(f"--cases must name a folder with outside/chains/{_CHAIN} and {_WARMING_CHAIN}.")
    return paths


def race(name: str, options: Options) -> Iterator[Figure]:
    need("stormpy")
    paths, job = chain_paths(options), _RACES[name]
    with tempfile.TemporaryDirectory() as folder:
        theirs = [_in_storms_dialect(path, Path(folder)) for path in paths]
        timed = medians(options, partial(_warmed, _solve, job, *paths), partial(_warmed, _solve_by_storm, job, *theirs))
    yield against_peer(f"{_CHAIN}, {job.title}", *timed, "Storm", job.least_ratio, 1e-8)


JOBS = {name: partial(race, name) for name in _RACES}
