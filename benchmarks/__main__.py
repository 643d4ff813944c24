"""Runs the chosen jobs, and prints a Markdown table for each group. The exit status is 1 if a target is missed."""

import argparse
import math
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from benchmarks import allocation, chains, exact, simulation
from benchmarks.figures import FailedError, Figure, SkippedError, hardware, table
from benchmarks.timing import Options
from benchmarks.window import jobs as window

Jobs = dict[str, Callable[[Options], Iterable[Figure]]]

GROUPS: dict[str, Jobs] = {
    "engine": {**exact.JOBS, **chains.JOBS, **allocation.JOBS},
    "simulation": {**simulation.JOBS},
    "window": {**window.JOBS},
}


def _measure(jobs: Jobs, options: Options, figures: list[Figure], skipped: list[str]) -> Iterator[Figure]:
    for name, job in jobs.items():
        try:
            for figure in job(options):
                figures.append(figure)
                yield figure
        except SkippedError as reason:
            skipped.append(f"\nSkipped {name}: {reason}")
        except FailedError as reason:
            figures.append(Figure(name, math.nan, "", None, f"The job failed. {reason}", is_right=False))
            yield figures[-1]


def main() -> int:
    listing = "; ".join(f"{group} ({', '.join(jobs)})" for group, jobs in GROUPS.items())
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"groups or jobs; by default all: {listing}")
    parser.add_argument("--cases", type=Path, metavar="FOLDER", help="holds outside/chains, and perhaps large")
    parser.add_argument("--runs", type=int, default=3, help="how many runs a median is taken of (3)")
    parser.add_argument("--cpu", action="store_true", help="on a busy machine: use CPU time where it has a meaning")
    given = parser.parse_args()
    if unknown := set(given.jobs).difference(GROUPS, *GROUPS.values()):
        parser.error(f"there is no job {min(unknown)}. Choose from {listing}.")
    if given.runs < 1:
        parser.error("--runs must be at least 1.")
    options, wanted = Options(given.runs, given.cases, given.cpu), set(given.jobs or GROUPS)
    print(hardware(), f"Medians of {options.runs} runs, by {'CPU time' if options.cpu else 'the wall clock'}.")
    figures: list[Figure] = []
    for group, jobs in GROUPS.items():
        if chosen := {name: job for name, job in jobs.items() if wanted & {group, name}}:
            skipped: list[str] = []
            print(f"\n## {group.capitalize()}\n")
            for line in table(_measure(chosen, options, figures, skipped)):
                print(line, flush=True)
            print(*skipped, sep="\n", end="\n" * bool(skipped))
    return 0 if all(figure.is_met for figure in figures) else 1


if __name__ == "__main__":
    sys.exit(main())
