"""Scenarios of cancelling jobs, and of ending the program while it is busy."""

import time
from pathlib import Path

import psutil

from benchmarks.window.player import Player, Steps
from reldesk.analysis.query import Query
from reldesk.formats.project_file import read_project
from reldesk.gui.live import SOLVE
from reldesk.gui.runner import Lane

# How long a job has run when it is cancelled.
_DELAYS = (0.3, 1.5)


def cancel(player: Player) -> Steps[dict[str, float]]:
    """Seconds from a cancel to the answer of a small job that waits for the same worker."""
    project, runner = read_project(Path(player.settings["path"])), player.workspace.runner(Lane.LIVE, player.window)
    yield player.curves()
    yield player.is_idle
    small = Query(player.workspace.project, player.workspace.view.name, ("reliability",), (1.0,))
    seconds: dict[str, float] = {}
    for name, measure in player.settings["measures"].items():
        for delay in _DELAYS:
            # A killed worker's place as the spare is filled meanwhile.
            yield player.pause(1)
            runner.start(SOLVE, Query(project, name, (measure,)))
            yield player.pause(delay)
            if not runner.busy:
                raise AssertionError(f"{name} ended before it could be cancelled.")
            started = time.perf_counter()
            runner.start(SOLVE, small)
            yield lambda: not runner.busy
            seconds[name] = max(seconds.get(name, 0), time.perf_counter() - started)
    return seconds


def end(player: Player) -> Steps[list[int]]:
    """The ids of the program's other processes, as it is closed or killed during a simulation."""
    yield lambda: player.workspace.view.results.solution
    own = psutil.Process()
    others = [child.pid for child in own.children(recursive=True)]
    if player.settings["kill"]:
        player.report(others)
        own.kill()
    return others
