"""Cold spares of any law, by convolution.

Each running place wears out its own unit and then one spare after another, so its m-th failure comes at a sum of
lives. The group works while the places' failures together are no more than the spares, and every switch-over has
succeeded. That needs the places to be independent: so one unit runs, or the spares are all alike.
"""

from functools import reduce
from itertools import accumulate

import numpy as np

from reldesk.engine.arrays import Floats, Progress, Tails
from reldesk.engine.groups.base import Curves, balanced, repeated
from reldesk.engine.groups.convolution import Sum, as_sum
from reldesk.engine.groups.standby import COLD, Standby
from reldesk.engine.laws import Landmarks

MOST_CONVOLUTIONS = 200


def is_convolvable(group: Standby) -> bool:
    if any(row.dormant_life != COLD for row in group.spares) or (group.k > 1 and len(group.spares) > 1):
        return False
    if _is_one_sum(group):
        return sum(row.units.bit_length() + row.units.bit_count() - 1 for row in group.spares) <= MOST_CONVOLUTIONS
    return len(group.running) * group.spare_count <= MOST_CONVOLUTIONS


def _is_one_sum(group: Standby) -> bool:
    return group.k == 1 and group.switch == 1


class ColdStandby:
    """For a group that `is_convolvable`."""

    def __init__(self, group: Standby, progress: Progress) -> None:
        def plus(first: Sum, second: Sum) -> Sum:
            return first.plus(second, progress)

        self._switch = group.switch
        sums = {life: as_sum(life) for life in {row.life for row in (*group.running, *group.spares)}}
        # For each kind of place: how many there are, and the times of its failures.
        self._places: list[tuple[int, list[Sum]]]
        if _is_one_sum(group):
            rows = [repeated(sums[row.life], row.units, plus) for row in (*group.running, *group.spares)]
            self._places = [(1, [reduce(plus, rows)])]
        else:
            spares = [sums[row.life] for row in group.spares for _ in range(row.units)]
            self._places = [(row.units, list(accumulate([sums[row.life], *spares], plus))) for row in group.running]

    def tails(self, times: Floats) -> Tails:
        return balanced(*self._curves(times)[:2])

    def density(self, times: Floats) -> Floats:
        return self._curves(times).density

    def landmarks(self) -> Landmarks:
        return Landmarks.join(total.landmarks() for _, sums in self._places for total in sums)

    def _curves(self, times: Floats) -> Curves:
        places = [repeated(_Failures.of(sums, times), count, _Failures.plus) for count, sums in self._places]
        total = reduce(_Failures.plus, places)
        switched = self._switch ** np.arange(len(total.chances))
        stuck = (1 - self._switch) * np.cumsum(np.append(0.0, switched[:-1]))
        fatal = np.append((1 - self._switch) * switched[:-1], switched[-1])
        density = sum(share * flow for share, flow in zip(fatal, total.flows, strict=True) if share)
        return Curves(switched @ total.chances, stuck @ total.chances + total.beyond, density + np.zeros(len(times)))


class _Failures:
    """The count of failures by each time: `chances` and `flows` on to the next count are [count, time]."""

    def __init__(self, chances: Floats, flows: Floats, beyond: Floats) -> None:
        self.chances, self.flows, self.beyond = chances, flows, beyond

    @staticmethod
    def of(sums: list[Sum], times: Floats) -> "_Failures":
        works, fails, flows = np.array([total.curves(times) for total in sums]).transpose(1, 0, 2)
        between = np.where(works[1:] < fails[:-1], np.diff(works, axis=0), -np.diff(fails, axis=0))
        return _Failures(np.vstack([works[0], np.maximum(between, 0.0)]), flows, fails[-1])

    def plus(self, other: "_Failures") -> "_Failures":
        size = len(self.chances)
        chances, flows = np.zeros((2, *self.chances.shape))
        for count in range(size):
            chances[count:] += self.chances[count] * other.chances[: size - count]
            with np.errstate(invalid="ignore"):
                flows[count:] += self.chances[count] * other.flows[: size - count]
                flows[count:] += self.flows[count] * other.chances[: size - count]
        too_many = np.cumsum(np.vstack([other.beyond, other.chances[:0:-1]]), axis=0)
        return _Failures(chances, flows, self.beyond + (self.chances * too_many).sum(axis=0))
