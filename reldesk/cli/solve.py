"""`reldesk solve`: results without a window."""

import argparse
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from reldesk.analysis.executors import Executor, LocalExecutor
from reldesk.analysis.executors_dask import cluster_at
from reldesk.analysis.kinds import analysis_of
from reldesk.analysis.query import Query
from reldesk.analysis.solve import solve
from reldesk.cli.terminal import assignment, progress_bar, warn
from reldesk.formats.opening import open_file
from reldesk.formats.results_json import results_json
from reldesk.formats.results_text import results_text
from reldesk.model.errors import RelDeskError
from reldesk.model.project import Project


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a project, or any importable file")
    parser.add_argument("--model", metavar="NAME", help="only this model")
    parser.add_argument("--measures", type=_items, metavar="a,b", help="only these, and only the work that they need")
    parser.add_argument("--times", type=_items, metavar="10,100", help="instead of the model's times")
    parser.add_argument("--set", action="append", default=[], metavar="name=value", help="override a parameter")
    parser.add_argument("--up", default="up", metavar="LABEL", help="for a PRISM file: the label of the up states")
    parser.add_argument("--json", action="store_true", help="print only JSON: {model name: {measure: value}}")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run histories and sweep points on this Dask cluster")


def run(options: argparse.Namespace) -> int:
    project = open_file(options.file, up=options.up, warn=warn)
    if not project.models:
        raise RelDeskError(f"{options.file} has no models to solve.")
    parameters = dict(map(assignment, options.set))
    wanted = {options.model: options.measures} if options.model else _measures_by_model(project, options.measures)
    with nullcontext(LocalExecutor()) if options.scheduler is None else cluster_at(options.scheduler) as executor:
        queries = [Query(project, name, measures, options.times, parameters) for name, measures in wanted.items()]
        _print_solutions(queries, executor, as_json=options.json)
    return 0


def _print_solutions(queries: list[Query], executor: Executor, *, as_json: bool) -> None:
    solutions, refusals = [], []
    for query in queries:
        try:
            with progress_bar(query.model) as context:
                solution = solve(replace(context, executor=executor), query)
        except RelDeskError as error:
            refusals.append(str(error))
            continue
        for warning in solution.warnings:
            warn(warning)
        solutions.append(solution)
        if not as_json:
            given_times = query.times is not None or query.project.model(query.model).times is not None
            print(results_text(solution, every_time=given_times), end="\n\n", flush=True)
    if refusals:
        raise RelDeskError("\n".join(dict.fromkeys(refusals)))
    if as_json:
        print(results_json({solution.model: solution.as_mapping() for solution in solutions}))


def _measures_by_model(project: Project, names: tuple[str, ...] | None) -> dict[str, tuple[str, ...] | None]:
    """In a project of several kinds, each model is asked for those of the measures that its kind has."""
    if names is None:
        return dict.fromkeys(project.names())
    offered = {model.name: {p.measure.name for p in analysis_of(model).providers} for model in project.models}
    if not set(names) <= set().union(*offered.values()):
        return dict.fromkeys(project.names(), names)
    chosen = {model: tuple(name for name in names if name in has) for model, has in offered.items()}
    return {model: measures for model, measures in chosen.items() if measures}


def _items(text: str) -> tuple[str, ...]:
    items = tuple(filter(None, (item.strip() for item in text.split(","))))
    if not items:
        raise argparse.ArgumentTypeError("give at least one value")
    return items
