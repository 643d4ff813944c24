"""Sets a simulation up, and runs its histories through the context's executor."""

from collections.abc import Generator, Mapping
from contextlib import closing
from functools import partial
from itertools import tee

import numpy as np

from reldesk.analysis.context import Context
from reldesk.analysis.executors import LocalExecutor, Watch
from reldesk.analysis.simulation.results import Results, Setup
from reldesk.analysis.simulation.system import describe
from reldesk.engine.arrays import Floats
from reldesk.engine.errors import TooLargeError
from reldesk.engine.simulation.batches import batches, run_batch
from reldesk.engine.simulation.building import build_plant
from reldesk.engine.simulation.pace import events_per_history
from reldesk.model.base import ModelBase
from reldesk.model.rbd import Diagram

# Sums of squared costs must not overflow.
MOST_COST = 1e100


def set_up(
    context: Context, diagram: Diagram, models: Mapping[str, ModelBase], horizon: float, times: Floats, seed: int
) -> Setup:
    """Raises EngineError if the diagram cannot be simulated."""

    def build(marks: Floats, watch: Watch) -> Setup:
        system, pools = describe(diagram, models, watch)
        watch(0)
        events = events_per_history(system, horizon)
        return Setup(system, pools, horizon, marks, build_plant(system, horizon, marks, seed, watch), events)

    # In a thread, so that a cancel need not wait for one of the long steps that a huge diagram has.
    marks = np.unique(np.append(times[times <= horizon], horizon))
    (setup,) = LocalExecutor(1).map(build, [marks], context.progress, threaded=True)
    tests = (unit.test_cost for unit in setup.system.units)
    if max(setup.event_costs.max(initial=0), setup.system.downtime_cost * horizon, *tests) > MOST_COST:
        raise TooLargeError(f"a cost passes {MOST_COST:.0e}, too large to find its spread. Use a larger unit of money.")
    return setup


def results_so_far(context: Context, setup: Setup, histories: int) -> Generator[Results, None, None]:
    """Yields after each batch. Close it to stop early."""
    to_run, to_await = tee(batches(histories, setup.events_per_history))
    awaited, total = next(to_await), None

    def watch(share: float) -> None:
        context.progress((awaited.start + share * len(awaited)) / histories)

    with closing(context.executor.map(partial(run_batch, setup.plant), to_run, watch, threaded=True)) as tallies:
        for tally in tallies:
            total = tally if total is None else total.joined(tally)
            awaited = next(to_await, awaited)
            yield Results(setup, total)
