"""A chain in the form that the solvers take, and the walks over its graph."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse import csgraph

from reldesk.engine.arrays import Booleans, Floats, Integers
from reldesk.engine.errors import EngineError

# A scipy.sparse array, for which there are no type stubs.
Sparse: TypeAlias = Any

_FASTEST, _SLOWEST = 1e290, 1e-290


class Method(NamedTuple):
    """How a solver got its answer."""

    name: str
    # The relative error; None where there is only rounding.
    tolerance: float | None = None


@dataclass(frozen=True, eq=False)
class Chain:
    """Only the states that can be reached, nearest the start first. Make one with `Chain.of`."""

    initial: Floats
    rates: Sparse  # [from, to], with no diagonal and no zeros
    up: Booleans
    cost_rates: Floats  # with the costs of the transitions, at their rates
    # The caller's number for each of these states, and how many states the caller gave.
    numbers: Integers
    given: int

    @staticmethod
    def of(
        initial: ArrayLike,
        sources: ArrayLike,
        targets: ArrayLike,
        rates: ArrayLike,
        up: ArrayLike,
        cost_rates: ArrayLike = 0.0,
        costs: ArrayLike = 0.0,
    ) -> "Chain":
        """Parallel transitions add up. One of rate 0 is none, and a self-loop counts only for its cost."""
        start, speeds = np.asarray(initial, dtype=np.float64), np.asarray(rates, dtype=np.float64)
        froms, tos = np.asarray(sources, dtype=np.int32), np.asarray(targets, dtype=np.int32)
        given = len(start)
        spending = np.zeros(given) + np.asarray(cost_rates, dtype=np.float64)
        if np.any(costs):
            with np.errstate(over="ignore", invalid="ignore"):
                spending += np.bincount(froms, speeds * np.asarray(costs, dtype=np.float64), given)
        if not (real := (speeds > 0) & (froms != tos)).all():
            froms, tos, speeds = froms[real], tos[real], speeds[real]
        if len(speeds) and not _SLOWEST <= speeds.min() <= speeds.max() <= _FASTEST:
            raise EngineError(f"a rate is outside {_SLOWEST:.0e} to {_FASTEST:.0e}, and not 0. Change the time unit.")
        if not np.isfinite(spending).all():
            raise EngineError("a cost times its rate is past 1e308. Give the costs in a larger unit.")
        matrix = sparse.csr_array((speeds, (froms, tos)), shape=(given, given))
        order = reached(matrix, np.flatnonzero(start))
        ups = np.asarray(up, dtype=bool)[order]
        return Chain(start[order] / start.sum(), among(matrix, order), ups, spending[order], order, given)

    @property
    def size(self) -> int:
        return len(self.initial)

    @cached_property
    def leaving(self) -> Floats:
        return self.rates_into(np.ones(self.size, dtype=bool))

    def rates_into(self, chosen: Booleans) -> Floats:
        """Each state's total rate into the chosen states."""
        rates: Floats = self.rates @ chosen.astype(np.float64)
        return rates

    @cached_property
    def failure_rates(self) -> Floats:
        """Each up state's rate of going down."""
        return self.rates_into(~self.up) * self.up

    def as_given(self, values: Floats) -> Floats:
        """`values[..., state]` in the caller's numbering, with 0 for the states that cannot be reached."""
        spread = np.zeros((*values.shape[:-1], self.given))
        spread[..., self.numbers] = values
        return spread


def reached(rates: Sparse, starts: Integers) -> Integers:
    """The states that the starts lead to, themselves included, in breadth-first order."""
    if len(starts) == 1:
        return np.asarray(csgraph.breadth_first_order(rates, starts[0], return_predecessors=False), dtype=np.int64)
    size = rates.shape[0]
    columns = np.append(rates.indices, starts).astype(np.int32)
    rows = np.append(rates.indptr, len(columns)).astype(np.int32)
    rooted = sparse.csr_array((np.ones(len(columns)), columns, rows), shape=(size + 1, size + 1))
    return reached(rooted, np.array([size]))[1:]


def among(rates: Sparse, states: Integers) -> Sparse:
    """The rates between these states, numbered in this order."""
    if np.array_equal(states, np.arange(rates.shape[0])):
        return rates
    return rates[states][:, states]


def scale_rows(matrix: Sparse, factors: Floats) -> Sparse:
    data = matrix.data * np.repeat(factors, np.diff(matrix.indptr))
    return sparse.csr_array((data, matrix.indices, matrix.indptr), shape=matrix.shape)
