import math

import pytest

from reldesk.model.expressions import ExpressionError, evaluate, names_in, substitute
from reldesk.model.parameters import evaluate_parameters

VALUES = {"lambda": 0.5, "λ_B": 4, "e": 10, "broken": math.nan}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2*lambda + 1/λ_B", 1.25),
        ("2^3^2", 512),
        ("-2^2", -4),
        ("2**-1", 0.5),
        ("8/4/2 - 3 - 1", -3),
        ("1e-3*e + .5 + 5.", 5.51),
        ("exp(log(3)) * sqrt(16)", 12),
        ("min(3, λ_B, 7) + max(1, 2)", 5),
        ("6 ÷ 2 × 3 − 1", 8),
        ("+".join("1" * 4000), 4000),
    ],
    ids=lambda item: str(item)[:20],
)
def test_arithmetic(text, value):
    assert evaluate(text, VALUES) == pytest.approx(value, rel=1e-15)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("9^9^9^9", "not a finite number"),
        ("1/(1e308*10)", "not a finite number"),
        (10**400, "not a finite number"),
        (math.nan, "not a finite number"),
        ("1/0", "divides by zero"),
        ("(-8)^0.5", "no value"),
        ("log(0)", "no value"),
        ("lamda", 'Did you mean "lambda"'),
        ("2*broken", '"broken" has no value'),
        ("0,5", "decimals with a point"),
        ("2 lambda", "operator"),
        ("(1 +", "ends too soon"),
        (" ", "is needed"),
        ("print(1)", "not a function"),
        ("e.real", "not expected"),
        ("min(1)", "two or more"),
        ("exp(1, 2)", "one value"),
        ("(" * 2000 + "1" + ")" * 2000, "nested"),
        ("-" * 2000 + "1", "nested"),
        ("1+" * 10_000 + "1", "characters long"),
    ],
    ids=lambda item: str(item)[:20],
)
def test_refusals_name_the_cause(text, message):
    with pytest.raises(ExpressionError, match=message):
        evaluate(text, VALUES)


def test_only_whole_names_are_found_and_replaced():
    assert names_in("e + 1e3*exp(e2)") == {"e", "e2"}
    assert substitute("e +  1e3*exp(e2)", {"e": "x", "e3": "y"}) == "x +  1e3*exp(e2)"


def test_parameters_use_one_another_in_any_order_and_at_any_depth():
    values, reasons = evaluate_parameters({f"p{at}": f"p{at + 1} + 1" for at in range(3000)} | {"p3000": 0})
    assert (values["p0"], reasons) == (3000, {})


def test_a_bad_parameter_spoils_only_those_that_use_it():
    given = {"a": "b", "b": "a", "c": "a", "d": "1/0", "e": "d", "2f": 1, "exp": 1, "good": 2}
    values, reasons = evaluate_parameters(given)
    assert values == {"good": 2}
    for name, words in {"a": "itself", "c": "circle", "e": '"d"', "2f": "digit", "exp": "function"}.items():
        assert words in reasons[name]
