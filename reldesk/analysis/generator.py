"""A state diagram's generator matrix, by rows, for the window. It imports no engine."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reldesk.analysis.context import Context
from reldesk.analysis.query import Query
from reldesk.model.markov import MarkovModel
from reldesk.model.problems import check_model


@dataclass(frozen=True)
class GeneratorMatrix:
    ids: list[str]
    # The cells off the diagonal that have a transition, each as row * size + column, ascending.
    cells: NDArray[np.int64]
    rates: NDArray[np.float64]
    # The total rate of leaving each state.
    leaving: NDArray[np.float64]

    def rate(self, row: int, column: int) -> float | None:
        """None where there is no transition."""
        if row == column:
            return -float(self.leaving[row]) + 0.0
        at = int(np.searchsorted(self.cells, cell := row * len(self.ids) + column))
        return float(self.rates[at]) if at < len(self.cells) and self.cells[at] == cell else None


def generator_matrix(context: Context, query: Query) -> GeneratorMatrix:
    checked = check_model(query.project, query.model)
    checked.refuse_errors()
    model = checked.models[query.model]
    assert isinstance(model, MarkovModel)
    numbers = {state.id: at for at, state in enumerate(model.states)}
    arrows, size = [arrow for arrow in model.transitions if arrow.source != arrow.target], len(numbers)
    given = np.array([numbers[arrow.source] * size + numbers[arrow.target] for arrow in arrows], dtype=np.int64)
    cells, places = np.unique(given, return_inverse=True)
    rates = np.bincount(places, [float(arrow.rate) for arrow in arrows]).astype(np.float64)
    return GeneratorMatrix(list(numbers), cells, rates, np.bincount(cells // size, rates, size).astype(np.float64))
