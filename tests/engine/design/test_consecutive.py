import numpy as np
import pytest

from reldesk.engine.design.consecutive import exact_lives, failure_paths
from reldesk.engine.design.consecutive_costs import cost_rates, ratios
from reldesk.engine.design.consecutive_simulation import simulated_lives


def test_two_out_of_three_has_yun_and_kims_closed_forms():
    a, b, c = 0.7, 1.9, 4.2
    lives = exact_lives(np.array([a, b, c]))
    assert lives.times[0, :2] == pytest.approx([1 / (3 * a), (3 / a + 3 / b + 2 / (a + b)) / 6])
    assert lives.failed[0] == pytest.approx([1, 5 / 6 + (5 * a + 4 * b) / (3 * (a + b)), 3])
    paths = {path.order: path.probability for path in failure_paths(np.array([a, b, c]), 2)}
    slow, fast = a / (a + b) / 3, b / (a + b) / 3
    table = {(1, 2): 1 / 6, (1, 3, 2): 1 / 6, (2, 1): fast, (2, 3): slow, (3, 1, 2): slow, (3, 2): fast}
    assert paths == pytest.approx(table)


@pytest.mark.parametrize("count", [1, 2, 5, 6])
def test_one_pass_agrees_with_every_path(count):
    loads = 10 ** np.random.default_rng(count).uniform(-3, 3, count)
    lives = exact_lives(loads)
    for k in range(1, count + 1):
        paths = list(failure_paths(loads, k))
        assert sum(path.probability * path.mean_time for path in paths) == pytest.approx(lives.times[0, k - 1])
        assert sum(path.probability * len(path.order) for path in paths) == pytest.approx(lives.failed[0, k - 1])


def test_without_load_the_last_failure_comes_at_the_harmonic_number():
    assert exact_lives(np.ones(20)).times[0, -1] == pytest.approx(sum(1 / i for i in range(1, 21)), rel=1e-11)


def test_the_simulated_intervals_cover_the_exact_values_95_times_in_100():
    loads = 1 + np.arange(9) ** 2 / 2
    truth = cost_rates(exact_lives(loads), 5, 1, 0.5).values[1:]
    intervals = [cost_rates(simulated_lives(loads, 1000, seed), 5, 1, 0.5).interval() for seed in range(100)]
    covered = np.mean([(low[1:] <= truth) & (truth <= high[1:]) for low, high in intervals])
    assert 0.91 < covered < 0.985


def test_a_long_line_is_simulated():
    lives = simulated_lives(np.ones(1000), 200, seed=1)
    assert ratios(lives.times, lives.histories).values[-1] == pytest.approx(sum(1 / i for i in range(1, 1001)))
    # The first neighbours fail when about sqrt(pi n) / 2 units have.
    low, high = ratios(lives.failed, lives.histories).interval()
    assert low[1] < np.sqrt(np.pi * 1000) / 2 + 1 < high[1]


def test_equal_costs_are_a_tie_and_unequal_ones_are_not():
    loads = 1 + np.arange(8) / 2
    exact, simulated = exact_lives(loads), simulated_lives(loads, 20_000, seed=3)
    fixed, rest = cost_rates(exact, 1, 0, 0).values, cost_rates(exact, 0, 1, 1).values
    balancing = (rest[2] - rest[1]) / (fixed[1] - fixed[2])
    for lives in (exact, simulated):
        assert sorted(cost_rates(lives, balancing, 1, 1).least()) == [2, 3]
        assert cost_rates(lives, balancing / 2, 1, 1).least() == [2]
