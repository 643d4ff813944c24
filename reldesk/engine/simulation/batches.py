"""Runs histories in batches, and adds up what they saw.

The batches depend on the model alone, and are added in order. So the result is the same, to the last bit, however
many cores or machines share them.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats, Integers, Progress
from reldesk.engine.errors import EngineError
from reldesk.engine.simulation import records as r

# Small steps between two looks at whether to go on: some hundredths of a second.
_EFFORT = 1_000_000
# A batch has the usual number of events, or fewer if a short run could not otherwise be shared out.
_USUAL_EVENTS = 400_000
_FEWEST_EVENTS = 20_000
_SHARES = 32
_FIRST_HISTORIES = 250
_MOST_GROWTH = 64


class Tally(NamedTuple):
    """For each statistic its mean, sum of squared deviations and range; for each mark, counts of histories."""

    histories: int
    means: Floats
    squares: Floats
    least: Floats
    most: Floats
    down: Integers
    failed: Integers

    def joined(self, other: "Tally") -> "Tally":
        histories, gap = self.histories + other.histories, other.means - self.means
        share = other.histories / histories
        return Tally(
            histories,
            self.means + gap * share,
            self.squares + other.squares + gap * gap * self.histories * share,
            np.minimum(self.least, other.least),
            np.maximum(self.most, other.most),
            self.down + other.down,
            self.failed + other.failed,
        )


def batches(histories: int, events_per_history: float) -> Iterator[range]:
    """Small at first, so that a result comes soon, and then larger, so that a cluster is not kept busy with talk."""
    # Starting and ending a history costs as much as some events.
    events = events_per_history + 10
    usual = max(1, int(min(max(histories * events / _SHARES, _FEWEST_EVENTS), _USUAL_EVENTS) / events))
    done = 0
    while done < histories:
        size = min(
            max(usual, done // _MOST_GROWTH), usual * _MOST_GROWTH, max(_FIRST_HISTORIES, done), histories - done
        )
        yield range(done, done + size)
        done += size


def run_batch(plant: r.Plant, histories: range, progress: Progress) -> Tally:
    plant = plant.fresh()
    for share in _playing(plant, histories):
        progress(share)
    moments = plant.means, plant.squares, plant.least, plant.most
    marks = plant.marks[:-1]
    return Tally(len(histories), *moments, marks["down"].copy(), marks["failed"].copy())


def sample_history(plant: r.Plant, most_changes: int, history: int, progress: Progress) -> r.Records:
    """The history's changes in order, as far as there is room. The system's own have the part NONE."""
    plant = plant.fresh()._replace(log=np.zeros(most_changes, r.LOG_ENTRY))
    for share in _playing(plant, range(history, history + 1)):
        progress(share)
        if plant.run[0]["logged"] == most_changes:
            break
    return plant.log[: plant.run[0]["logged"]]


def _playing(plant: r.Plant, histories: range) -> Iterator[float]:
    """Yields the share done at each pause."""
    # Loading numba takes a second, which belongs in the thread that does the work.
    from reldesk.engine.simulation.handles import addresses_of
    from reldesk.engine.simulation.histories import play

    run, addresses = plant.run[0], addresses_of(plant)
    run["first_history"], run["histories"] = histories.start, len(histories)
    while (status := play.compiled(addresses, _EFFORT)) == r.PAUSED:
        yield float(run["done"] + run["begun"] * run["now"] / run["horizon"]) / len(histories)
    if status == r.STALLED:
        raise EngineError(
            f"time cannot advance past {run['now']:.6g}, where lives and repairs take no time. Under imperfect repair"
            " a life with an upper limit shrinks to zero. Give the repair a duration, or change the law."
        )
