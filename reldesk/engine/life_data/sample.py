"""Right-censored lives, with equal ages merged, and where they go on probability paper."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Booleans, Floats

_BINS = 400


class Ages(NamedTuple):
    """Ascending logarithms of ages over the sample's reference time, and the number of units at each."""

    logs: Floats
    counts: Floats

    def condensed(self) -> "Ages":
        """Neighbours merged into bins that are both narrow and small: a cheap stand-in for a long list."""
        if len(self.logs) <= 2 * _BINS:
            return self
        edges = np.union1d(np.linspace(self.logs[0], self.logs[-1], _BINS), self.logs[:: len(self.logs) // _BINS])
        _, bins = np.unique(np.searchsorted(edges, self.logs), return_inverse=True)
        counts = np.bincount(bins, self.counts).astype(np.float64)
        return Ages(np.bincount(bins, self.counts * self.logs) / counts, counts)


@dataclass(frozen=True)
class Sample:
    # The logarithm of a typical failure time. Ages are taken relative to it, so the time scale does not matter.
    log_reference: float
    failures: Ages
    suspensions: Ages

    @classmethod
    def of(cls, times: Floats, failed: Booleans, counts: Floats) -> "Sample":
        """A suspension at time 0 says nothing, and is left out."""
        log_reference = float(np.average(np.log(times[failed]), weights=counts[failed]))

        def ages(chosen: Booleans) -> Ages:
            logs, places = np.unique(np.log(times[chosen]) - log_reference, return_inverse=True)
            return Ages(logs, np.bincount(places, counts[chosen]).astype(np.float64))

        return cls(log_reference, ages(failed), ages(~failed & (times > 0)))

    def condensed(self) -> "Sample":
        return Sample(self.log_reference, self.failures.condensed(), self.suspensions.condensed())

    @property
    def oldest(self) -> float:
        return float(np.max(self.suspensions.logs, initial=self.failures.logs[-1]))

    @property
    def spread(self) -> float:
        """From the first failure to the greatest age, in logarithms."""
        return self.oldest - float(self.failures.logs[0])

    def median_ranks(self) -> tuple[Floats, Floats]:
        """Each failure time, and the share failed by it: Johnson's adjusted rank in Benard's formula.

        Equal failures take their middle rank, and come before suspensions of the same age.
        """
        logs, failed = self.failures
        outliving = np.append(np.cumsum(self.suspensions.counts[::-1])[::-1], 0.0)
        at_risk = np.cumsum(failed[::-1])[::-1] + outliving[np.searchsorted(self.suspensions.logs, logs)]
        units = failed.sum() + outliving[0]
        last_ranks = -(units + 1) * np.expm1(np.cumsum(np.log1p(-failed / (at_risk + 1))))
        increments = np.diff(last_ranks, prepend=0.0) / failed
        ranks = last_ranks - increments * (failed - 1) / 2
        return np.exp(logs + self.log_reference), (ranks - 0.3) / (units + 0.4)
