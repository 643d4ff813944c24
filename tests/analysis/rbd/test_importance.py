import numpy as np
import pytest

from reldesk.model.errors import RelDeskError
from tests.support.diagrams import block, diagram, parallel, rate, series, solved
from tests.support.files import law

ALL = "birnbaum criticality fussell_vesely risk_achievement risk_reduction"
PAIR_THEN_ONE = [("start", "A"), ("start", "B"), ("A", "C"), ("B", "C"), ("C", "end")]


def of_first(a, b, c):
    """A's importance where A or B, and then C, must work, from the three chances of failure."""
    failure, failed = c + (1 - c) * a * b, c + (1 - c) * b
    values = (b * (1 - c), a * b * (1 - c) / failure, a * b / failure, failed / failure, failure / c)
    return dict(zip(ALL.split(), values, strict=True))


def test_curves():
    times, rates = np.array([1e-9, 1.0, 20.0]), (0.1, 0.2, 0.01)
    model = diagram([block(name, rate(r)) for name, r in zip("ABC", rates, strict=True)], PAIR_THEN_ONE)
    result = solved(model, ALL, times)
    for name, expected in of_first(*(-np.expm1(-r * times) for r in rates)).items():
        assert result[name]["A"] == pytest.approx(expected, rel=1e-13, abs=0)
        assert result["about"][name]["accuracy"] == "exact"


def test_in_the_long_run():
    rates = (0.1, 0.2, 1e-9)
    model = diagram([block(name, rate(r), rate(1)) for name, r in zip("ABC", rates, strict=True)], PAIR_THEN_ONE)
    result = solved(model, " ".join(f"steady_{name}" for name in ALL.split()))
    for name, expected in of_first(*(r / (1 + r) for r in rates)).items():
        assert result[f"steady_{name}"]["A"] == pytest.approx(expected, rel=1e-13, abs=0)


@pytest.mark.parametrize(
    ("repair", "fields", "reason"), [(rate(1), {"crews": 1}, "crews"), (None, {}, "no block is repaired")]
)
def test_the_long_run_needs_independent_repairs(repair, fields, reason):
    with pytest.raises(RelDeskError, match=reason):
        solved(parallel(block("A", rate(1), repair), block("B", rate(1), repair), **fields), "steady_birnbaum")


def test_a_ratio_is_infinite_or_undefined_only_where_it_truly_is():
    result = solved(series(block("A", rate(1))), ALL, [0, 1])
    assert np.isnan([result[name]["A"][0] for name in ("criticality", "fussell_vesely", "risk_reduction")]).all()
    assert (result["risk_achievement"]["A"][0], result["risk_reduction"]["A"][1]) == (np.inf, np.inf)


def test_an_underflow_is_not_called_infinite():
    assert np.isnan(solved(parallel(*(block(n, rate(1e-200)) for n in "AB")), ALL, [1])["risk_achievement"]["A"][0])
    model = diagram([block(name, rate(1e-200)) for name in "ABC"], PAIR_THEN_ONE)
    assert np.isnan(solved(model, ALL, [1])["risk_reduction"]["C"][0])


def test_a_block_on_no_route_has_none():
    half = law("probability", works=0.5)
    result = solved(diagram([block("A", half), block("X", half)], [("start", "A"), ("A", "end")]), ALL, [1])
    assert [result[name]["X"][0] for name in ALL.split()] == [0, 0, 0, 1, 1]
