"""The lives of a long consecutive line, simulated: one history, run until every unit has failed, serves every k.

Only the order of failures is drawn. Each stay counts at its mean, which takes out much of the variance. A tree of
sums picks the next unit, so a history costs n log n.
"""

import numpy as np

from reldesk.engine.arrays import Floats, Progress, no_progress
from reldesk.engine.design.consecutive import Lives
from reldesk.engine.kernels import Kernel, subroutine

_BATCHES = 200
_FAILURES_A_CALL = 500_000


def simulated_lives(loads: Floats, histories: int, seed: int, progress: Progress = no_progress) -> Lives:
    count = len(loads)
    random = np.random.default_rng(seed)
    sizes = np.diff(np.linspace(0, histories, min(_BATCHES, histories) + 1).round().astype(np.int64))
    totals = np.zeros((len(sizes), 2, count))
    run = _run_histories.for_steps(30 * count * histories)
    done, step = 0, _FAILURES_A_CALL // count
    for batch, size in enumerate(sizes.tolist()):
        for first in range(0, size, step):
            progress((done + first) / histories)
            totals[batch] += run(loads, random.random((min(step, size - first), count)))
        done += size
    times, failed = np.cumsum(totals, axis=2).transpose(1, 0, 2)
    return Lives(times, failed, sizes[:, None].astype(np.float64))


@subroutine
def _set_rate(tree: Floats, node: int, rate: float) -> None:
    # Sums are made afresh, as subtracting a large rate would wipe out the small ones.
    while node:
        tree[node] = rate
        rate += tree[node ^ 1]
        node >>= 1


@subroutine
def _pick(tree: Floats, leaves: int, draw: float) -> int:
    node, target = 1, draw * tree[1]
    while node < leaves:
        left = tree[2 * node]
        right = int((target >= left) & (tree[2 * node + 1] > 0))
        target -= left * right
        node = 2 * node + right
    return node - leaves


@Kernel
def _run_histories(loads: Floats, draws: Floats) -> Floats:
    """The total of the stays, and their number, by the longest run of failed units during them."""
    count, leaves = len(loads), 1
    while leaves < count:
        leaves *= 2
    fresh = np.zeros(2 * leaves)
    for unit in range(count):
        _set_rate(fresh, leaves + unit, loads[0])
    totals = np.zeros((2, count))
    for history in range(len(draws)):
        tree = fresh.copy()
        # A run's length is kept at both its ends, one place to the right.
        runs = np.zeros(count + 2, dtype=np.int64)
        longest = 0
        for failure in range(count):
            totals[0, longest] += 1 / tree[1]
            totals[1, longest] += 1
            unit = _pick(tree, leaves, draws[history, failure])
            before, after = runs[unit], runs[unit + 2]
            length = before + 1 + after
            runs[unit + 1 - before] = runs[unit + 1 + after] = length
            longest = max(longest, length)
            _set_rate(tree, leaves + unit, 0.0)
            if unit > before:
                _set_rate(tree, leaves + unit - before - 1, loads[length])
    return totals
