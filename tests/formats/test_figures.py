import json
import math

import numpy as np
import pytest

from reldesk.formats.figures import figure, typed
from reldesk.formats.results_json import results_json


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.99999982, "0.999 999 82"),
        (1 - 2**-53, "0.999 999 999 999 999 9"),
        (0.648294, "0.6483"),
        (1.0, "1"),
        (99.9999999999999, "100"),
        (99.9999, "100.0"),
        (249.99999999999997, "250"),
        (0.0, "0"),
        (41_300.2, "41,300"),
        (6.0004e-21, "6e-21"),
        (1234, "1,234"),
        (3 * 10**400, "3e400"),
        (math.inf, "∞"),
        (math.nan, "undefined"),
        (True, "yes"),
    ],
)
def test_figures(value, text):
    assert figure(value).replace("\u202f", " ") == text


@pytest.mark.parametrize("number", [1e-7, 0.1 + 0.2, 1e22, 1.2e300, 100.0, 7])
def test_a_typed_number_loses_nothing(number):
    assert float(typed(number)) == number


def test_json_is_strict():
    text = results_json({"curve": np.array([1.5, np.inf, np.nan]), "figure": np.float64(-np.inf), "count": 10**5000})
    assert json.loads(text, parse_int=len) == {"curve": [1.5, "inf", None], "figure": "-inf", "count": 5001}
