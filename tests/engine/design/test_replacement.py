import math

import numpy as np
import pytest

from reldesk.engine import laws
from reldesk.engine.design.replacement import AgeReplacement, MinimalRepair, best_period
from reldesk.engine.errors import EngineError

LAWS = [
    laws.Weibull(2.5, 10.0),
    laws.Weibull(0.7, 10.0, 4.0),
    laws.Lognormal(2.0, 0.4),
    laws.Lognormal(2.0, 1.5),
    laws.Normal(10.0, 2.0),
    laws.Gamma(3.0, 0.3),
    laws.Gamma(0.5, 0.3),
    laws.Uniform(2.0, 12.0),
    laws.Hypoexponential((0.2, 0.3, 0.5)),
    laws.Hyperexponential((0.3, 0.7), (1.0, 0.05)),
    laws.PhaseType((0.9, 0.0, 0.1), ((-0.5, 0.5, 0.0), (0.0, -0.5, 0.0), (0.0, 0.0, -0.2))),
]


@pytest.mark.parametrize("life", LAWS, ids=repr)
@pytest.mark.parametrize("failure", [1.5, 20.0])
def test_age_replacement_agrees_with_a_fine_grid(life, failure):
    ages = np.union1d(np.linspace(0, 30, 3001), np.geomspace(30, 1e5, 3000))
    works = life.tails(ages).works
    cycles = np.cumsum(np.diff(ages) * (works[1:] + works[:-1]) / 2)
    rates = (failure * (1 - works[1:]) + works[1:]) / cycles
    best = best_period(AgeReplacement(life, failure, 1.0))
    assert best.cost_rate == pytest.approx(rates.min(), rel=2e-4)
    if rates.min() < 0.99 * rates[-1]:
        assert best.period == pytest.approx(ages[1:][rates.argmin()], rel=0.02)


@pytest.mark.parametrize("scale", [1e-30, 1.0, 1e30])
@pytest.mark.parametrize(("shape", "ratio"), [(1.01, 5.0), (2.0, 1e-20), (2.0, 1e20), (300.0, 0.1)])
def test_minimal_repair_of_a_weibull_law_has_a_closed_form(shape, ratio, scale):
    period = scale * (ratio / (shape - 1)) ** (1 / shape)
    best = best_period(MinimalRepair(laws.Weibull(shape, scale), 1.0, ratio))
    assert best == pytest.approx((period, ratio * shape / (shape - 1) / period), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("policy", "cost_rate"),
    [
        (AgeReplacement(laws.Exponential(0.1), 50, 1), 5.0),
        (AgeReplacement(laws.Exponential(0.1), 50, 0), 5.0),
        (AgeReplacement(laws.Exponential(0.0), 50, 1), 0.0),
        (AgeReplacement(laws.Uniform(0.0, 10.0), 2, 3), 0.4),
        (AgeReplacement(laws.Weibull(3.0, 1.0), 0, 1), 0.0),
        (MinimalRepair(laws.Exponential(0.1), 50, 1), 5.0),
        (MinimalRepair(laws.Weibull(0.8, 10.0), 50, 1), 0.0),
        (MinimalRepair(laws.Weibull(3.0, 1.0), 0, 1), 0.0),
        (MinimalRepair(laws.Gamma(0.5, 2.0), 5, 1), 10.0),
        (MinimalRepair(laws.Hyperexponential((0.3, 0.7), (1.0, 0.05)), 20, 1), 1.0),
        (MinimalRepair(laws.Hypoexponential((1.0, 2.0)), 1, 5), 1.0),
    ],
    ids=repr,
)
def test_where_replacement_never_pays_the_period_is_infinite(policy, cost_rate):
    assert best_period(policy) == pytest.approx((math.inf, cost_rate))


@pytest.mark.parametrize("policy", [AgeReplacement, MinimalRepair])
def test_a_fixed_life_is_ended_just_before_it_fails(policy):
    period, cost_rate = best_period(policy(laws.Constant(8.0), 5, 2))
    assert 8 - 1e-12 < period < 8
    assert cost_rate == pytest.approx(0.25)


def test_free_replacement_is_made_as_often_as_it_helps():
    assert best_period(AgeReplacement(laws.Weibull(2.0, 1.0), 5, 0)) == (0, 0)
    assert best_period(AgeReplacement(laws.Weibull(2.0, 1.0, 3.0), 5, 0)) == (3, 0)


def test_an_item_with_no_life_is_refused():
    with pytest.raises(EngineError, match="fails at once"):
        best_period(AgeReplacement(laws.Constant(0.0), 5, 1))
