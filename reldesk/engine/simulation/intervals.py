"""95% intervals that stay honest when what is counted is rare.

A share of histories has the exact Clopper-Pearson interval. A mean has Student's, but a mean of mostly zeros and a few
large values is skewed, and that interval is then too short on its long side. So the long side also allows for one more
history like the most extreme seen, in the manner of Fay and Feuer, and for up to three times that while the spread
rests on that one history. The allowance fades as 1/n. If all histories agree, the interval is that of the share of
histories that could differ unseen.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reldesk.engine.arrays import Floats, Integers
from reldesk.engine.confidence import TAIL, greatest_share, least_share, student_factor
from reldesk.engine.simulation.batches import Tally

# Histories that differ by less than this share differ by rounding.
_ALIKE = 1e-9


class Estimates(NamedTuple):
    mean: Floats
    low: Floats
    high: Floats

    def scaled(self, factor: float) -> "Estimates":
        return Estimates(self.mean * factor, self.low * factor, self.high * factor)


def shares(counts: Integers, histories: int) -> Estimates:
    return Estimates(counts / histories, least_share(counts, histories), greatest_share(counts, histories))


def means(tally: Tally, which: slice | int, reach: ArrayLike, floor: float = 0.0, ceiling: float = np.inf) -> Estimates:
    """`reach` is by how much a history that has not been seen might exceed the others."""
    count, least, most = tally.histories, tally.least[which], tally.most[which]
    mean = np.clip(np.clip(tally.means[which], least, most), floor, ceiling)
    if count == 1:
        return Estimates(mean, np.full_like(mean, floor), np.where(np.equal(reach, 0), mean, ceiling))
    error = np.sqrt(tally.squares[which] / (count * (count - 1)))
    lopsided = ((most - mean) - (mean - least)) / count
    lopsided = lopsided * (1 + 2 * (lopsided / np.where(error > 0, error, np.inf)) ** 2)
    factor = student_factor(count)
    below, above = (factor * np.hypot(error, extra) + extra for extra in np.maximum([-lopsided, lopsided], 0))
    alike = most - least <= _ALIKE * np.abs(mean)
    unseen = -np.expm1(np.log(TAIL) / count)
    below = np.where(alike, unseen * np.where(np.equal(reach, 0), 0, np.abs(mean) + (floor < 0) * np.abs(reach)), below)
    above = np.where(alike, unseen * np.minimum(reach, ceiling - mean), above)
    return Estimates(mean, np.maximum(mean - below, floor), np.minimum(mean + above, ceiling))
