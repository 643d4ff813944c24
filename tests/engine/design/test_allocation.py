"""The allocator against every design, in exact fractions."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize

from reldesk.engine.arrays import Tails
from reldesk.engine.design import knapsack_search
from reldesk.engine.design.allocation import SEARCH, TABLE, Allocator
from reldesk.engine.design.configurations import configuration_count, list_choices

AMOUNTS = {
    "whole": lambda random: Fraction(int(random.integers(0, 7))),
    "tenths": lambda random: Fraction(int(random.integers(1, 30)), 10),
    "any": lambda random: Fraction(random.uniform(0.1, 5)),
}


def chance_of_failure(fails, k):
    return sum(
        math.prod(1 - q if works else q for q, works in zip(fails, state, strict=True))
        for state in itertools.product((0, 1), repeat=len(fails))
        if sum(state) < k
    )


def random_problem(seed, amount):
    """An allocator, and the chance of failure and the uses of every design."""
    random = np.random.default_rng(seed)
    resources, mixing, smallest = int(random.integers(1, 4)), bool(seed % 2), (-2, -12)[seed % 3 == 0]
    choices, all_amounts, designs = [], [], [(Fraction(0), [0] * resources)]
    for _ in range(3):
        fails = 10 ** random.uniform(smallest, smallest / 8, 2)
        amounts = [[amount(random) for _ in range(resources)] for _ in fails]
        k = int(random.integers(1, 3))
        choices.append(list_choices(Tails(1 - fails, fails), np.array(amounts, dtype=float), k, 3, mixing))
        all_amounts += amounts
        every = (units for size in range(k, 4) for units in itertools.combinations_with_replacement((0, 1), size))
        own = [
            (chance_of_failure([Fraction(fails[u]) for u in units], k), np.sum([amounts[u] for u in units], axis=0))
            for units in every
            if mixing or len(set(units)) == 1
        ]
        assert len(own) == configuration_count(2, k, 3, mixing)
        designs = [(q + (1 - q) * p, used + more) for q, used in designs for p, more in own]
    return Allocator(choices, np.array(all_amounts, dtype=float)), designs, random


@pytest.mark.parametrize("amount", AMOUNTS)
@pytest.mark.parametrize("seed", range(8))
def test_agrees_with_brute_force(seed, amount):
    allocator, designs, random = random_problem(seed, AMOUNTS[amount])
    for _ in range(4):
        # Each limit is just what some design uses, so that rounding would show.
        limits = [designs[random.integers(len(designs))][1][at] for at in range(len(designs[0][1]))]
        plain = np.array(limits, dtype=float)
        fitting = [q for q, used in designs if (used <= limits).all()]
        best = allocator.best(plain)
        if not fitting:
            assert best is None
            continue
        assert best.proven
        assert -math.expm1(-best.loss) == pytest.approx(float(min(fitting)), rel=1e-10, abs=0)
        assert (best.used <= plain * (1 + 1e-12)).all()
    within = [(q, used[0]) for q, used in designs if (used[1:] <= limits[1:]).all()]
    if within:
        target = sorted(within)[len(within) // 4][0] * (1 + Fraction(1, 10**10))
        cheapest = allocator.cheapest(0, plain, -math.log1p(-float(target)))
        assert cheapest.used[0] == pytest.approx(float(min(cost for q, cost in within if q <= target)))


@pytest.mark.parametrize("amount", ["tenths", "any"])
def test_each_point_of_the_curve_is_the_best_for_its_budget(amount):
    allocator, designs, _ = random_problem(1, AMOUNTS[amount])
    limits = np.quantile(np.array([used for _, used in designs], dtype=float), 0.8, axis=0)
    within = [(float(q), float(used[0])) for q, used in designs if (used[1:].astype(float) <= limits[1:] + 1e-9).all()]
    curve = allocator.curve(0, limits)
    assert len(curve) > 4
    assert curve[0].used[0] == pytest.approx(min(cost for _, cost in within))
    for design in curve:
        assert -math.expm1(-design.loss) == pytest.approx(min(q for q, cost in within if cost <= design.used[0] + 1e-9))


def large_problem(whole):
    random = np.random.default_rng(5)
    fails, amounts = random.uniform(0.02, 0.2, (12, 3)), random.uniform(1, 6, (12, 3, 2))
    amounts = amounts.round() if whole else amounts
    choices = [list_choices(Tails(1 - q, q), uses, 1, 4, True) for q, uses in zip(fails, amounts, strict=True)]
    return choices, Allocator(choices, amounts.reshape(-1, 2)), np.array([90.0, 85.0])


@pytest.mark.parametrize(("whole", "method"), [(True, TABLE), (False, SEARCH)])
def test_agrees_with_integer_programming(whole, method):
    choices, allocator, limits = large_problem(whole)
    owners = np.repeat(np.arange(len(choices)), [len(each.losses) for each in choices])
    constraints = [
        optimize.LinearConstraint(np.vstack([each.uses for each in choices]).T, ub=limits),
        optimize.LinearConstraint(owners == np.arange(len(choices))[:, None], 1, 1),
    ]
    losses = np.concatenate([each.losses for each in choices])
    exact = optimize.milp(1e6 * losses, constraints=constraints, integrality=1, options={"mip_rel_gap": 0})
    best = allocator.best(limits)
    assert (best.method, best.proven) == (method, True)
    assert best.loss == pytest.approx(losses @ exact.x.round(), rel=1e-9)


def test_a_search_that_is_cut_short_claims_no_proof(monkeypatch):
    _, allocator, limits = large_problem(whole=False)
    optimum = allocator.best(limits)
    monkeypatch.setattr(knapsack_search, "_WIDTHS", (2,))
    found = allocator.best(limits)
    assert not found.proven
    assert found.loss >= optimum.loss
    assert (found.used <= limits).all()
