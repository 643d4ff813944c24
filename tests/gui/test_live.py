from dataclasses import replace

import numpy as np
import pytest

from reldesk.analysis.solution import About, Solution
from tests.support.examples import series


@pytest.mark.parametrize(
    "change", [{"value": np.array([1.0, 0.4])}, {"at_mission": 0.6}, {"about": About("Other")}, {}], ids=str
)
def test_a_curve_that_comes_again_is_replaced_only_if_it_differs(desk, change):
    desk.open(series(A=0.001))
    desk.settle()
    results = desk.view.results
    first = replace(results.answer("reliability"), value=np.array([1.0, 0.5]), at_mission=0.7)
    second = replace(first, **{"value": first.value.copy(), **change})
    for answer in (first, second):
        results.runner.partial.emit(Solution(results.name, "h", np.array([0.0, 1.0]), answers={"reliability": answer}))
    assert results.answer("reliability") is (second if change else first)
