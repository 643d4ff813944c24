import numpy as np
import pytest
from scipy import special
from scipy.linalg import expm

import reldesk
from reldesk.analysis.context import Context
from reldesk.analysis.phase_fit import fit
from reldesk.model.laws import Weibull
from tests.support.files import exponential, law, weibull
from tests.support.groups import solve_group


@pytest.mark.parametrize(
    ("given", "scale", "works"),
    [
        (weibull(1.5, 1000), 1000, lambda x: np.exp(-(x**1.5))),
        (weibull(2, 1e-7), 1e-7, lambda x: np.exp(-(x**2))),
        (law("lognormal", mu=20, sigma=0.5), np.exp(20), lambda x: special.ndtr(-np.log(x) / 0.5)),
    ],
    ids=["weibull", "rayleigh", "lognormal"],
)
def test_ten_phases_are_within_a_hundredth_and_the_stated_error_is_true(given, scale, works):
    found = reldesk.fit_phase_type(given, 10)
    initial, generator = np.array(found["law"]["initial"]), np.array(found["law"]["generator"])
    ages = np.linspace(0.005, 8, 800)
    errors = np.abs(initial @ expm(generator * scale * ages[:, None, None]) @ np.ones(10) - works(ages))
    assert errors.max() <= found["largest_error"] * (1 + 1e-6) <= 0.01
    assert errors.max() == pytest.approx(found["largest_error"], rel=0.01)
    mean = solve_group("k_out_of_n", "mttf", k=1, units=[{"life": found["law"]}])["mttf"]
    assert mean == pytest.approx(scale * (0.005 + np.trapezoid(works(ages), ages)), rel=1e-3)


def test_a_constant_life_becomes_an_erlang_one():
    found = reldesk.fit_phase_type(law("constant", time=np.float64(2)), np.int64(3))
    assert np.diag(found["law"]["generator"]) == pytest.approx([-1.5] * 3, rel=1e-3)
    assert found["largest_error"] == pytest.approx(special.gammainc(3, 3), rel=1e-3)


def test_a_law_with_that_many_phases_is_kept():
    found = reldesk.fit_phase_type(law("hypoexponential", rates=np.array([1, 2])), 2)
    assert found == {"law": law("phase_type", initial=[1, 0], generator=[[-1, 1], [0, -2]]), "largest_error": 0}


@pytest.mark.parametrize(
    ("given", "phases", "cause"),
    [
        (weibull(2, 1), 0, "from 1 to 50"),
        (weibull(2, 1), 2.5, "whole number"),
        (weibull(-2, 1), 2, "shape"),
        (law("weibul"), 2, "not known"),
        (law("weibull", shape=2), 2, "scale"),
        (object(), 2, "not a number"),
        (law("probability", works=0.9), 2, "mean is finite"),
        (exponential(0), 1, "mean is finite"),
    ],
)
def test_bad_input_is_refused(given, phases, cause):
    with pytest.raises(reldesk.RelDeskError, match=cause):
        reldesk.fit_phase_type(given, phases)


def test_progress_rises():
    shares = []
    fit(Context(progress=shares.append), Weibull(shape="b", scale=1), {"b": 2}, 2)
    assert shares == sorted(shares)
    assert 0.6 < shares[-1] < 1
