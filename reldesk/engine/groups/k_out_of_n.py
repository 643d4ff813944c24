"""At least k of n independent, unlike units work.

The distribution of a count is built up a kind of unit at a time: of survivors up to k, or of failures up to n - k + 1,
whichever is shorter. Counts that have settled the outcome leave for their tail, so nothing is subtracted. Like units
enter together, as a binomial. The cost for each time is about k (n - k) for unlike units, and n for two kinds.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from reldesk.engine.arrays import Floats, Integers, Progress, Tails, no_progress
from reldesk.engine.errors import TooLargeError
from reldesk.engine.groups.base import balanced, in_chunks
from reldesk.engine.laws.base import quietly
from reldesk.engine.structure.gates import Vote
from reldesk.engine.structure.hazards import Hazards, module_hazards

MOST_STEPS = 30_000_000  # for each time
MOST_STEPS_IN_LOGARITHMS = 100_000
_CHUNK = 60_000
_UNDERFLOW = 750


class KOutOfN:
    """`counts` has the number of units of each kind. Curves of the kinds are [kind, time]."""

    def __init__(self, k: int, counts: Sequence[int], progress: Progress = no_progress) -> None:
        total = sum(counts)
        self._k, self._counts = k, counts
        self._progress = progress
        self._by_failures = total - k + 1 < k
        self._needed = min(k, total - k + 1)
        # The first and the last kind cost least, so the two largest go there.
        by_size = sorted(range(len(counts)), key=lambda kind: -counts[kind])
        self._order = [*by_size[1:], by_size[0]]
        if sum(counts[kind] for kind in by_size[2:]) * self._needed > MOST_STEPS:
            raise TooLargeError(
                f"{k:,} out of {total:,} units of {len(counts):,} kinds is past the limit of {MOST_STEPS:,} steps "
                "for each time. Use fewer units, or only two kinds."
            )

    def tails(self, units: Tails) -> Tails:
        reached, missed = self._solve(units, None)[:2]
        return balanced(missed, reached) if self._by_failures else balanced(reached, missed)

    def failure_flow(self, units: Tails, flows: Floats) -> Floats:
        """The sum over the units of each one's flow of failures, times the chance that the group then hangs on it.

        Densities give the group's density, and failure frequencies its failure frequency.
        """
        endless = np.isinf(flows)
        flow: Floats = self._solve(units, np.where(endless, 0.0, flows))[2]
        if (columns := endless.any(axis=0)).any():
            part = Tails(units.works[:, columns], units.fails[:, columns])
            flow[columns] = np.where(self._solve(part, 1.0 * endless[:, columns])[2] > 0, np.inf, np.nan)
        return flow

    def faint_hazards(self, units: Hazards) -> Hazards | None:
        """In logarithms, for a reliability that underflows. None for a large group of unlike units."""
        if len(self._counts) == 1:
            return _like_hazards(self._k, self._counts[0], units.pick(0))
        if sum(self._counts) * self._k > MOST_STEPS_IN_LOGARITHMS:
            return None
        return module_hazards(Vote(self._k), Hazards(*np.repeat(units, self._counts, axis=1)), self._progress)

    def _solve(self, units: Tails, flows: Floats | None) -> Floats:
        hits, misses = units[::-1] if self._by_failures else units
        found, open_columns = self._foregone(hits, misses)

        def solve(part: slice) -> Floats:
            columns = open_columns[part]
            return self._count(hits[:, columns], misses[:, columns], None if flows is None else flows[:, columns])

        step = max(_CHUNK // max(self._needed, *self._counts), 8)
        found[:, open_columns] = in_chunks(solve, len(open_columns), step, self._progress)
        return found

    def _foregone(self, hits: Floats, misses: Floats) -> tuple[Floats, Integers]:
        """The answer where Chernoff's bound shows that one tail underflows, and the columns where it does not."""
        total, (mean_hits, mean_misses) = sum(self._counts), np.array(self._counts) @ np.array([hits, misses])
        likely = mean_hits > self._needed
        # One hit nearer to the mean, so that the bound holds with a unit left out too.
        count = np.where(likely, np.minimum(self._needed, mean_hits), np.maximum(self._needed - 1, mean_hits))
        # The slack keeps a mean that rounds to 0 or to n from making the exponent infinite.
        exponent = special.kl_div(count, mean_hits + 1e-6) + special.kl_div(np.abs(total - count), mean_misses + 1e-6)
        return np.array([likely, ~likely, 0 * likely], dtype=float), np.flatnonzero(exponent < _UNDERFLOW)

    def _count(self, hits: Floats, misses: Floats, flows: Floats | None) -> Floats:
        """The chances that the count is reached and missed, and the flow across it."""
        result = np.zeros((3, hits.shape[1]))
        # [0, j]: the chance of lowest + j hits so far; [1, j]: the same with one unit left out, times its flow.
        open_counts = np.zeros((1 if flows is None else 2, 1, hits.shape[1]))
        open_counts[0], lowest, left = 1.0, 0, sum(self._counts)
        for kind in self._order:
            count = self._counts[kind]
            left -= count
            chances = binomial(count, hits[kind], misses[kind])
            first, last = max(lowest, self._needed - left - 1), min(lowest + open_counts.shape[1] + count, self._needed)
            result[:2] += _settled(open_counts[0], chances, first - lowest, self._needed - lowest)
            moved = _convolved(open_counts, chances, first - lowest, last - lowest)
            if flows is not None:
                others = count * flows[kind] * binomial(count - 1, hits[kind], misses[kind])
                moved[1:] += _convolved(open_counts[:1], others, first - lowest, last - lowest)
            open_counts, lowest = moved, first
        result[1] += open_counts[0, 0]
        result[2] = open_counts[-1, 0]
        return result


@quietly
def _like_hazards(k: int, n: int, unit: Hazards) -> Hazards:
    """The group survives against the odds, so each further survivor is less likely than the one before."""
    fails = -np.expm1(-unit.cumulative)
    odds, term, beside_fewest = np.exp(-unit.cumulative) / fails, np.ones(len(fails)), np.ones(len(fails))
    for working in range(k, n):
        term *= odds * (n - working) / (working + 1)
        beside_fewest += term
        if not (term > 1e-20).any():
            break
    log_fewest = -np.log(n + 1) - special.betaln(k + 1, n - k + 1) - k * unit.cumulative + special.xlogy(n - k, fails)
    return Hazards(k * unit.hazard / beside_fewest, -log_fewest - np.log(beside_fewest))


def binomial(count: int, hit: Floats, miss: Floats) -> Floats:
    """[hits, time], by ratios outward from the mode, so that nothing overflows."""
    if count <= 1:
        return np.array([miss, hit]) if count else np.ones((1, len(hit)))
    steps = np.arange(count)[:, None]
    up, down = (count - steps) * hit, (steps + 1) * miss
    larger = np.maximum(up, down)
    chances = np.ones((count + 1, len(hit)))
    chances[1:] = np.cumprod(up / larger, axis=0)
    chances[:-1] *= np.cumprod((down / larger)[::-1], axis=0)[::-1]
    chances /= chances.sum(axis=0)
    return chances


def _settled(old: Floats, added: Floats, first: int, needed: int) -> Floats:
    """The chances that the sum of two counts is at least `needed`, and that it is below `first`."""
    start = max(needed - len(added) + 1, 0)
    at_least = np.cumsum(added[::-1], axis=0)[start + len(added) - 1 - needed :][: max(len(old) - start, 0)]
    short = old[:first]
    at_most = np.cumsum(added, axis=0)[np.minimum(first - 1 - np.arange(len(short)), len(added) - 1)]
    return np.array([(old[start:] * at_least).sum(axis=0), (short * at_most).sum(axis=0)])


def _convolved(old: Floats, added: Floats, first: int, last: int) -> Floats:
    """The distribution of the sum of two counts, from `first` to before `last`. It loops over the shortest axis."""
    size = old.shape[1]
    found = np.zeros((len(old), last - first, old.shape[2]))
    if last - first < min(size, len(added)):
        for total in range(first, last):
            low, high = max(total - len(added) + 1, 0), min(total + 1, size)
            found[:, total - first] = (old[:, low:high] * added[total - high + 1 : total - low + 1][::-1]).sum(axis=1)
        return found
    short, long = (old, added[None]) if size < len(added) else (added[None], old)
    for shift in range(min(short.shape[1], last)):
        low, high = max(first - shift, 0), min(last - shift, long.shape[1])
        if low < high:
            found[:, low + shift - first : high + shift - first] += long[:, low:high] * short[:, shift, None]
    return found
