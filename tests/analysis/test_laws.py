"""Each of the twelve laws, from the file's fields to its curves."""

import math

import msgspec
import pytest
from numpy.testing import assert_allclose

from reldesk.analysis.context import Context
from reldesk.analysis.laws import preview
from reldesk.model.errors import RelDeskError
from reldesk.model.laws import LAWS, Law, Weibull

MEANS = {
    "exponential": ({"mean": "2*a"}, 6),
    "weibull": ({"shape": 0.5, "scale": 3, "location": 1}, 7),
    "lognormal": ({"mu": 1, "sigma": 2}, math.exp(3)),
    "normal": ({"mean": 0, "sd": 2}, math.sqrt(8 / math.pi)),
    "gamma": ({"shape": 1.5, "rate": 3}, 0.5),
    "uniform": ({"low": 1, "high": 4}, 2.5),
    "erlang": ({"phases": 3, "rate": 2}, 1.5),
    "hypoexponential": ({"rates": [1, 4]}, 1.25),
    "hyperexponential": ({"weights": [0.25, 0.75], "rates": [1, 3]}, 0.5),
    "phase_type": ({"initial": [1, 0], "generator": [[-2, 1], [0, -4]]}, 0.625),
    "constant": ({"time": 4}, 4),
    "probability": ({"works": 0.5}, math.inf),
}


@pytest.mark.parametrize("name", LAWS)
def test_a_preview_shows_the_law(name):
    fields, mean = MEANS[name]
    shown = preview(Context(), msgspec.convert({"law": name, **fields}, Law), {"a": 3})
    assert_allclose(shown.mean, mean)
    assert shown.reliability[-1] <= (0.5 if name == "probability" else 0.005)
    alive = shown.reliability > 0
    assert_allclose(shown.density[alive], (shown.hazard * shown.reliability)[alive])


def test_a_law_with_an_error_has_no_preview():
    with pytest.raises(RelDeskError, match="more than 0"):
        preview(Context(), Weibull(shape=-1, scale=1), {})
