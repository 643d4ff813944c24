"""What the groups' methods share."""

from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from reldesk.engine.arrays import Floats, Progress, Tails
from reldesk.engine.laws import Landmarks

T = TypeVar("T")


class GroupLife(Protocol):
    """A life without repair. Times are in one dimension, and run from 0 to infinity, both included."""

    def tails(self, times: Floats) -> Tails: ...

    def density(self, times: Floats) -> Floats: ...

    def landmarks(self) -> Landmarks: ...


class Curves(NamedTuple):
    """A life's two tails and its density, for methods that find all three at once."""

    works: Floats
    fails: Floats
    density: Floats


def balanced(works: Floats, fails: Floats) -> Tails:
    """Keeps the smaller tail, which has the digits, and makes the other its complement."""
    return Tails(np.where(works < fails, works, 1 - fails), np.where(works < fails, 1 - works, fails))


def repeated(value: T, count: int, plus: Callable[[T, T], T]) -> T:
    """The sum of `count` such values, by doubling."""
    if count == 1:
        return value
    half = repeated(value, count // 2, plus)
    return plus(plus(half, half), value) if count % 2 else plus(half, half)


def in_chunks(solve: Callable[[slice], Floats], count: int, step: int, progress: Progress) -> Floats:
    """Joins `solve(columns)` over slices of `count` columns, so that temporary arrays stay small."""
    step, parts = max(step, 1), []
    for first in range(0, max(count, 1), step):
        progress(first / max(count, 1))
        parts.append(solve(slice(first, first + step)))
    return np.concatenate(parts, axis=-1)
