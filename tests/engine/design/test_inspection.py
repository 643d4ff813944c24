from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize

from reldesk.engine.design.inspection import Costs, FaultySystem, Plan, evaluate
from reldesk.engine.design.inspection_search import Edge, PlanSearch

# A few heavy faults, where the two forms of survival differ most.
HEAVY = FaultySystem(0.05, 3.0, 1.5, 1.0, True, Costs(100, 20, 2, 5))


def histories(system, plan, count, seed):
    """The cost and the length of each cycle. Every fault draws its own time to cause a failure."""
    random, ends = np.random.default_rng(seed), plan.ends()[0]
    owners = np.repeat(np.arange(count), random.poisson((plan.period / system.scale) ** system.shape, count))
    arrivals = plan.period * random.random(len(owners)) ** (1 / system.shape)
    repairs = ends[np.searchsorted(ends, arrivals)]
    active, strength = repairs - arrivals, random.exponential(size=len(owners)) / system.damage
    early = strength < active**2 / 2
    fatal = np.where(early, arrivals + np.sqrt(2 * strength), repairs + (strength - active**2 / 2) / active)
    lives = random.exponential(1 / system.base_rate, count)
    np.minimum.at(lives, owners, fatal)
    lengths, costs = np.minimum(lives, plan.period), system.costs
    spent = np.where(lives < plan.period, costs.failure, costs.preventive)
    spent = spent + costs.inspection * np.searchsorted(ends[:-1], lives)
    return spent + costs.repair * np.bincount(owners, repairs < lengths[owners], count), lengths


@pytest.mark.parametrize("plan", [Plan(2.0, 0, 1.0), Plan(2.5, 4, 0.7), Plan(3.0, 12, 1.0)])
@pytest.mark.parametrize("shape", [0.6, 2.5])
def test_the_exact_form_agrees_with_a_fault_by_fault_simulation(shape, plan):
    system = replace(HEAVY, shape=shape)
    spent, lengths = histories(system, plan, 60_000, seed=1)
    rate = spent.sum() / lengths.sum()
    error = np.std(spent - rate * lengths) / lengths.mean() / np.sqrt(len(spent))
    assert abs(evaluate(system, plan).sum() - rate) < 4 * error
    assert evaluate(replace(system, exact=False), plan).sum() - rate > 8 * error


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize(("shape", "damage"), [(0.5, 1.0), (1.0, 300.0), (7.0, 0.2)])
def test_survival_and_hazard_agree_with_adaptive_quadrature(shape, damage, exact):
    system, ends = replace(HEAVY, shape=shape, damage=damage, exact=exact), Plan(2.0, 2, 0.8).ends()

    def cumulative_hazard(time):
        def part(arrival):
            stop = min(time, ends[0, np.searchsorted(ends[0], arrival)])
            harm = damage * ((stop - arrival) ** 2 / 2 + (stop - arrival) * (time - stop))
            return shape * arrival ** (shape - 1) * (-np.expm1(-harm) if exact else harm)

        return 0.05 * time + integrate.quad(part, 0, time, points=ends[ends < time], epsrel=1e-12, epsabs=0)[0]

    times = np.array([0.3, 1.1, 1.9])
    assert system.cumulative_hazard(ends, times, 4) == pytest.approx([cumulative_hazard(t) for t in times], rel=1e-9)
    slopes = [(cumulative_hazard(t + 1e-5) - cumulative_hazard(t - 1e-5)) / 2e-5 for t in times]
    assert system.hazard(ends, times, 4) == pytest.approx(slopes, rel=1e-5)


def test_a_period_far_beyond_the_life_costs_what_running_to_failure_does():
    # With shape 1 and no base rate, the mean hazard gives a Weibull law of shape 3.
    system = FaultySystem(0.0, 6.0, 1.0, 1.0, False, Costs(100, 20, 2, 5))
    never = 100 / 0.8929795115692492
    assert PlanSearch(system).run_to_failure.cost_rate == pytest.approx(never, rel=1e-9)
    assert evaluate(system, Plan(1e15, 3, 0.9)).sum() == pytest.approx(never, rel=1e-8)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_the_search_agrees_with_trying_each_count_at_any_time_scale(scale):
    system = FaultySystem(0.03, 0.18, 4.0, 1.0, True, Costs(5000, 1000, 60, 5))

    def least(count):
        def cost(place):
            return system.cost_split(Plan(place[0], count, place[1]).ends(), 1).sum()

        return optimize.minimize(cost, [1.5, 0.8], bounds=[(0.5, 4), (0.2, 1)]).fun

    costs = [least(count) for count in range(5)]
    best = PlanSearch(replace(system, base_rate=0.03 / scale, damage=0.18 / scale**2, scale=scale)).best()
    assert best.plan.inspections == np.argmin(costs) > 0
    assert best.cost_rate * scale == pytest.approx(min(costs), rel=1e-7)
    assert best.edges == ()


def test_a_steep_life_does_not_lure_the_search_into_a_long_period():
    system = FaultySystem(0.0, 0.068, 8.0, 1.0, False, Costs(1000, 860, 2.9, 0.01))
    best = PlanSearch(system).best()
    assert best.cost_rate <= evaluate(system, Plan(2.5, 34, 0.94)).sum()
    assert best.plan.period < 3


@pytest.mark.parametrize(
    ("changes", "edge"),
    [
        ({"shape": 0.7, "damage": 0.3}, Edge.EVEN_SPACING),
        ({"damage": 0.1, "shape": 3.0, "costs": Costs(100, 20, 0, 0)}, Edge.MOST_INSPECTIONS),
    ],
)
def test_an_optimum_at_the_edge_is_marked(changes, edge):
    assert edge in PlanSearch(replace(HEAVY, **changes)).best().edges
