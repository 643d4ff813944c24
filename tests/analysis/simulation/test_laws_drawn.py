import math

import numpy as np
import pytest
from scipy.special import gammaincc, ndtr

from reldesk.model import laws
from reldesk.model.rbd import Block, ImperfectRepair
from tests.support.drawing import drawn
from tests.support.simulation import assert_agrees, fixed, simulated

STIFF = laws.PhaseType(initial=(1, 0), generator=((-1e7, 1e7), (1e7, -1e7 - 2)))
SURVIVALS = [
    (laws.Exponential(mean=2), lambda t: np.exp(-t / 2)),
    (laws.Exponential(rate=0), np.ones_like),
    (laws.Weibull(shape=2.5, scale=1.5, location=0.3), lambda t: np.exp(-((np.maximum(t - 0.3, 0) / 1.5) ** 2.5))),
    (laws.Weibull(shape=0.5, scale=1), lambda t: np.exp(-np.sqrt(t))),
    (laws.Lognormal(mu=0.2, sigma=0.7), lambda t: ndtr((0.2 - np.log(t)) / 0.7)),
    (laws.Normal(mean=0.5, sd=1), lambda t: ndtr(0.5 - t) / ndtr(0.5)),
    (laws.Normal(mean=-40, sd=5), lambda t: ndtr(-8 - t / 5) / ndtr(-8)),
    (laws.Gamma(shape=0.4, rate=0.5), lambda t: gammaincc(0.4, t / 2)),
    (laws.Erlang(phases=3, rate=2), lambda t: np.exp(-2 * t) * (1 + 2 * t + 2 * t * t)),
    (laws.Uniform(low=1, high=3.5), lambda t: np.clip((3.5 - t) / 2.5, 0, 1)),
    (laws.Hypoexponential(rates=(1, 2)), lambda t: 2 * np.exp(-t) - np.exp(-2 * t)),
    (laws.Hyperexponential(weights=(0.3, 0.7), rates=(5, 0.5)), lambda t: 0.3 * np.exp(-5 * t) + 0.7 * np.exp(-t / 2)),
    (STIFF, lambda t: np.exp(-t)),
]
OTHERS = [(fixed(2), lambda t: 1.0 * (t < 2)), (laws.Probability(works=0.7), lambda t: np.full_like(t, 0.7))]
TIMES = np.array([0.01, 0.2, 0.7, 1.3, 2, 3])


@pytest.mark.parametrize(("law", "survival"), SURVIVALS + OTHERS)
def test_a_block_without_repair_lasts_as_its_law_says(law, survival):
    result = simulated(drawn("start A end", Block(id="A", life=law)), 3, 50_000, times=tuple(TIMES.tolist()))
    truth = survival(TIMES)
    assert np.all(np.abs(result["availability"] - truth) <= 4 * np.sqrt(truth * (1 - truth) / 50_000))
    assert np.array_equal(result["reliability_with_repair"], result["availability"])


@pytest.mark.parametrize(("law", "survival"), SURVIVALS[2:])
def test_minimal_repair_fails_as_often_as_the_cumulative_hazard(law, survival):
    block = Block(id="A", life=law, repair=fixed(0), imperfect_repair=ImperfectRepair(age_kept=1))
    result = simulated(drawn("start A end", block), 3, 20_000, measures=("failures",))
    assert_agrees(result["failures"], -math.log(survival(3.0)))


@pytest.mark.parametrize("rule", ["kijima_1", "kijima_2"])
def test_kijima_matches_a_direct_sum_of_conditional_lives(rule):
    random, count = np.random.default_rng(1), 200_000
    age, time, failures = np.zeros((3, count))
    while (time <= 4).any():
        life = (age**3 + random.exponential(size=count)) ** (1 / 3) - age
        time += life
        failures += time <= 4
        age = age + 0.3 * life if rule == "kijima_1" else 0.3 * (age + life)
    imperfect = ImperfectRepair(age_kept=0.3, rule=rule)
    block = Block(id="A", life=laws.Weibull(shape=3, scale=1), repair=fixed(0), imperfect_repair=imperfect)
    assert_agrees(simulated(drawn("start A end", block), 4, 10_000)["failures"], failures.mean(), 0.01)


@pytest.mark.parametrize("scale", [1e-200, 1e-9, 1e12, 1e200])
def test_the_scale_of_time_does_not_matter(scale):
    block = Block(id="A", life=laws.Exponential(mean=100 * scale), repair=laws.Exponential(mean=20 * scale))
    result = simulated(drawn("start A end", block), 100 * scale, 20_000)
    assert_agrees(result["mean_unavailability"], (1 - (1 - math.exp(-6)) / 6) / 6)
