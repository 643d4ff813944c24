"""A consecutive group whose exponential units take on the load of failed neighbours.

A working unit fails at `rates[j]` while the j units directly after it have failed; the group fails at `len(rates)`
failed neighbours. The chain has a state for each set of failed units that the group survives, as a bit mask; the
turns of a ring count as one. Past the limit on states, histories are simulated, at n + failures x log n steps each.
"""

import numpy as np

from reldesk.engine.arrays import Floats, Integers, Progress
from reldesk.engine.errors import TooLargeError
from reldesk.engine.groups.sampled import SEED, histories_for
from reldesk.engine.kernels import Kernel, subroutine
from reldesk.engine.markov import Chain

MOST_STATES = 140_000
_MOST_BITS = 62
_UNITS_A_CALL = 1_000_000


def loaded_chain(n: int, rates: Floats, circular: bool, progress: Progress) -> Chain:
    """Raises TooLargeError past the limit."""
    too_large = TooLargeError(f"its chain has over {MOST_STATES:,} states.")
    if n > _MOST_BITS:
        raise too_large
    masks, first = np.zeros(1, dtype=np.int64), 1
    steps: list[tuple[Integers, Integers, Floats]] = []
    while len(masks):
        progress(len(steps) / n)
        sources, units = np.nonzero((masks[:, None] >> np.arange(n)) & 1 == 0)
        after, before = (_run(masks[sources], units, way, n, len(rates), circular) for way in (1, -1))
        alive = before + 1 + after < len(rates)
        reached = masks[sources[alive]] | (1 << units[alive])
        fresh, places = np.unique(_least_turn(reached, n) if circular else reached, return_inverse=True)
        # State 0 is the failed one.
        targets = np.zeros(len(sources), dtype=np.int64)
        targets[alive] = first + len(masks) + places
        steps.append((first + sources, targets, rates[after]))
        masks, first = fresh, first + len(masks)
        if first + len(masks) > MOST_STATES:
            raise too_large
    origins, ends, speeds = map(np.concatenate, zip(*steps, strict=True))
    return Chain.of(np.eye(1, first, 1)[0], origins, ends, speeds, np.arange(first) > 0)


def _run(masks: Integers, units: Integers, way: int, n: int, k: int, circular: bool) -> Integers:
    """How many failed units lie directly after (way 1) or before (way -1) each working unit."""
    lengths, going = np.zeros_like(units), np.ones(len(units), dtype=bool)
    for distance in range(1, k):
        places = units + way * distance
        going &= ((masks >> (places % n)) & 1 == 1) & (circular | (places % n == places))
        lengths += going
    return lengths


def _least_turn(masks: Integers, n: int) -> Integers:
    least = masks
    for _ in range(n - 1):
        masks = (masks >> 1) | ((masks & 1) << (n - 1))
        least = np.minimum(least, masks)
    return least


def simulated_lives(n: int, rates: Floats, circular: bool, progress: Progress) -> Floats:
    random = np.random.default_rng(SEED)
    lives = np.empty(histories_for(20 * n))
    step = max(_UNITS_A_CALL // n, 1)
    for first in range(0, len(lives), step):
        progress(first / len(lives))
        _simulate.compiled(n, rates, circular, random, lives[first : first + step])
    return lives


@Kernel
def _simulate(n: int, rates: Floats, circular: bool, random: np.random.Generator, lives: Floats) -> None:
    """A tree of sums over the units' rates picks each failure. Working units are linked to their neighbours."""
    leaves = 1
    while leaves < n:
        leaves *= 2
    new = np.zeros(2 * leaves)
    for unit in range(n):
        _set_rate(new, leaves + unit, rates[0])
    for history in range(len(lives)):
        tree, before, after = new.copy(), np.arange(n) - 1, np.arange(n) + 1
        if circular:
            before, after = before % n, after % n
        time = 0.0
        while tree[1] > 0:
            time += random.standard_exponential() / tree[1]
            unit = _pick(tree, leaves, random.random() * tree[1])
            left, right = before[unit], after[unit]
            run = (right - left - 1) % n if circular else right - left - 1
            if run >= len(rates) or left == unit:
                break
            _set_rate(tree, leaves + unit, 0.0)
            if right < n:
                before[right] = left
            if left >= 0:
                after[left] = right
                _set_rate(tree, leaves + left, rates[run])
        lives[history] = time if tree[1] > 0 else np.inf


@subroutine
def _set_rate(tree: Floats, node: int, rate: float) -> None:
    tree[node] = rate
    while node > 1:
        node //= 2
        tree[node] = tree[2 * node] + tree[2 * node + 1]


@subroutine
def _pick(tree: Floats, leaves: int, share: float) -> int:
    node = 1
    while node < leaves:
        node *= 2
        if share >= tree[node] and tree[node + 1] > 0:
            share -= tree[node]
            node += 1
    return node - leaves
