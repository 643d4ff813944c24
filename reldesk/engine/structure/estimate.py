"""A simulated reliability curve, for a diagram that is too entangled to solve exactly.

Each history draws every component's life, to the nearest of the given times, and the system's life follows from them.
The interval is Clopper and Pearson's, at 95% for each time. The cost is the histories times the arcs.
"""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reldesk.engine.arrays import Floats, Progress, Tails, no_progress
from reldesk.engine.structure.network import NEVER_FAILS, Network

MOST_HISTORIES, FEWEST_HISTORIES = 100_000, 2_000
# Between those, a diagram gets as many histories as have this many vertices in all.
_LIVES = 20_000_000

# For each history, the number of the given times at which something still works.
Lives = NDArray[np.unsignedinteger]


class Estimate(NamedTuple):
    tails: Tails
    # The ends of the interval for the reliability.
    low: Floats
    high: Floats
    histories: int


def estimate_reliability(
    network: Network, components: Tails, progress: Progress = no_progress, histories: int | None = None, seed: int = 0
) -> Estimate:
    """`components` holds their chances without repair, indexed by component and ascending time."""
    # Not at the top: it loads SciPy, which an exact diagram does without.
    from reldesk.engine.confidence import greatest_share, least_share

    times = components.fails.shape[1]
    generator = np.random.default_rng(seed)
    endings = np.zeros(times + 1, np.int64)
    batch = max(1, _LIVES // len(network.component))
    histories = histories or min(max(batch, FEWEST_HISTORIES), MOST_HISTORIES)
    for first in range(0, histories, batch):
        count = min(batch, histories - first)

        def report(share: float = first / histories) -> None:
            progress(share)

        lives = np.full((network.component_count + 1, count), times, np.min_scalar_type(times))
        for component, fails in enumerate(components.fails):
            report()
            lives[component] = np.searchsorted(fails, generator.random(count), side="right")
        endings += np.bincount(_system_lives(network, lives, report), minlength=times + 1)
    failed = endings.cumsum()[:-1]
    working = histories - failed
    low, high = least_share(working, histories), greatest_share(working, histories)
    return Estimate(Tails(working / histories, failed / histories), low, high, histories)


def _system_lives(network: Network, lives: Lives, report: Callable[[], None]) -> Lives:
    """Raises each vertex's time of being reached, from none, until nothing changes. The last row never fails."""
    inputs: list[list[int]] = [[] for _ in network.outputs]
    for source, targets in enumerate(network.outputs):
        for target in targets:
            inputs[target].append(source)
    reached = np.zeros((len(inputs), lives.shape[1]), lives.dtype)
    reached[network.start] = lives[NEVER_FAILS]
    waiting = deque(network.outputs[network.start])
    queued = set(waiting)
    while waiting:
        report()
        queued.remove(vertex := waiting.popleft())
        needed, given = network.threshold[vertex], reached[inputs[vertex]]
        if needed > len(given):
            continue
        fed = given.max(axis=0) if needed == 1 else np.partition(given, -needed, axis=0)[-needed]
        life = np.minimum(fed, lives[network.component[vertex]])
        if not np.array_equal(life, reached[vertex]):
            reached[vertex] = life
            waiting += [target for target in network.outputs[vertex] if target not in queued]
            queued.update(network.outputs[vertex])
    return reached[network.end, :]
