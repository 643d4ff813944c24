"""The tasks of the self-test."""

from typing import Any

import numpy as np

from reldesk.analysis.context import Context
from reldesk.engine.structure.passes import weigh_differences
from reldesk.model.errors import RelDeskError
from reldesk.worker.modules import load_all


def load_solvers(context: Context) -> int:
    return load_all("model", "engine", "analysis", "formats", "worker")


def run_kernel(context: Context) -> bool:
    """Whether it had to be compiled. It finds the Birnbaum importance of one of two blocks in series."""
    kernel: Any = weigh_differences.compiled
    other_works = 0.75
    works_below = np.array([[0.0], [other_works]])
    importance = kernel(np.array([[0], [1]], np.int32), np.ones((1, 1)), works_below, 1 - works_below)
    if importance.tolist() != [other_works]:
        raise RelDeskError(f"A compiled kernel gave {importance[0]} in place of {other_works}.")
    return bool(kernel.stats.cache_misses)
