"""A consecutive group with some units failed. Units are counted from 0."""

from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class LineState:
    n: int
    k: int
    circular: bool
    failed: frozenset[int]

    @cached_property
    def runs(self) -> dict[int, int]:
        """The length of each run of failed units, by its first unit."""
        if len(self.failed) == self.n:
            return {0: self.n}
        firsts = (unit for unit in sorted(self.failed) if self._wrapped(unit - 1) not in self.failed)
        return {first: self._length_from(first) for first in firsts}

    @property
    def works(self) -> bool:
        return all(length < self.k for length in self.runs.values())

    @cached_property
    def carried(self) -> dict[int, int]:
        """For each working unit that has any, the number of failed units directly after it."""
        before = {self._wrapped(first - 1): length for first, length in self.runs.items()}
        return {unit: length for unit, length in before.items() if unit >= 0 and unit not in self.failed}

    @cached_property
    def fatal(self) -> set[int]:
        """The units of the runs that fail the group."""
        runs = ((first, length) for first, length in self.runs.items() if length >= self.k)
        return {(first + step) % self.n for first, length in runs for step in range(length)}

    def _wrapped(self, unit: int) -> int:
        return unit % self.n if self.circular else unit

    def _length_from(self, first: int) -> int:
        length = 1
        while self._wrapped(first + length) in self.failed:
            length += 1
        return length
