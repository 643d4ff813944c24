"""The consecutive-k, inspection and replacement studies, as a user of the Python API meets them."""

import math
from functools import partial

import pytest

from reldesk.analysis.context import Context
from reldesk.analysis.query import Query
from reldesk.analysis.solve import solve
from reldesk.model.errors import RelDeskError
from reldesk.model.project import Project
from reldesk.model.studies.examples import pipeline
from reldesk.model.values import replace
from tests.support.studies import solve_study

line = partial(
    solve_study, "consecutive_design", rate=1, load="1 + j/2", costs={"replacement": 5, "unit": 1, "capacity": 1}
)
machine = partial(
    solve_study,
    "inspection",
    base_rate=1e-4,
    damage=2e-6,
    faults={"shape": 4, "scale": 300},
    costs={"failure": 5000, "preventive": 1000, "inspection": 25, "repair": 5},
)


@pytest.mark.parametrize(
    ("n", "five", "ten"), [(4, [4, 4, 4, 2, 1], [4, 4, 4, 3, 1]), (9, [9, 3, 2, 2, 1], [9, 5, 3, 2, 1])]
)
def test_the_table_of_best_k_is_yun_and_kims(n, five, ten):
    table = line(["best_k_table"], n=n)["best_k_table"]
    assert (table["replacement_ratios"], table["capacity_ratios"]) == ([1, 5, 10, 100], [0.1, 0.5, 1, 2, 10])
    assert table["best_k"][1:3] == [five, ten]


def test_a_long_line_is_simulated_and_says_what_it_cannot_tell_apart():
    result = line(n=50, histories=300, costs={"replacement": 5, "unit": 1, "capacity": 0.1})
    about = result["about"]["best_cost_rate"]
    assert about["accuracy"] == "simulated"
    assert about["interval"]["low"] < result["best_cost_rate"] < about["interval"]["high"]
    assert {4, 5} <= {result["best_k"], *result["tied_k"]}
    assert "cannot be told apart" in result["recommendation"]


def test_a_life_that_rests_on_rare_histories_draws_a_warning():
    with pytest.warns(UserWarning, match="intervals may be too narrow"):
        line(n=30, load="0.001^j", histories=1000)


def test_new_costs_and_a_new_rate_solve_nothing_again():
    steps = []
    context, study = Context(progress=steps.append), replace(pipeline("Line"), n=30, histories=200)
    solve(context, Query(Project(models=(study,)), "Line"))
    assert steps
    steps.clear()
    dearer = replace(study, rate=2, costs=replace(study.costs, unit=9000))
    rates = solve(context, Query(Project(models=(dearer,)), "Line")).answers["cost_rate"].value
    assert not steps
    assert rates[0] == pytest.approx(30 * 2 * (10_000 + 9000 + 1000))


@pytest.mark.parametrize(
    ("fields", "words"),
    [({"n": 6}, "n up to 5"), ({"n": 1001}, "at most 1,000"), ({"n": 4, "load": "2 - j"}, "j = [23]")],
)
def test_a_line_out_of_range_is_refused(fields, words):
    with pytest.raises(RelDeskError, match=words):
        line(["failure_paths"], **fields)


def test_a_plan_and_the_best_plan():
    # The values come from nested adaptive quadrature.
    result = machine(plan={"period": 500, "inspections": 3, "ratio": 0.8})
    assert result["cost_rate"] == pytest.approx(3.12454792241245, rel=1e-8)
    assert result["inspection_times"] == pytest.approx([500 * (1 - 0.8**i) / (1 - 0.8**4) for i in (1, 2, 3)])
    assert result["best_cost_rate"] == pytest.approx(3.11267706654648, rel=1e-8)
    assert sum(result["cost_split"].values()) == pytest.approx(result["best_cost_rate"])
    assert result["recommendation"].startswith("Replace at an age of 513.1 h, with 5 inspections")
    assert 0 < result["saving_over_no_inspection"] < result["saving_over_run_to_failure"]
    assert result["at_edge"] is False


def test_harmless_faults_are_run_to_failure():
    result = machine(["recommendation", "best_period", "best_cost_rate", "schedules", "cost_curves"], damage=0)
    assert (result["best_period"], result["best_cost_rate"]) == (math.inf, pytest.approx(0.5))
    assert result["recommendation"].startswith("Run to failure")
    assert result["schedules"]["best"]["hazard"] == pytest.approx(1e-4)
    assert machine(damage=0, base_rate=0)["best_cost_rate"] == 0


def test_an_optimum_at_the_edge_is_said_to_be():
    result = machine(faults={"shape": 0.8, "scale": 30}, survival="mean_hazard")
    assert (result["at_edge"], result["best_ratio"]) == (True, 1)
    assert "edge of the search" in result["recommendation"]


def test_free_replacement_leaves_only_the_base_hazard():
    result = machine(costs={"failure": 5000, "preventive": 0, "inspection": 25, "repair": 5})
    assert (result["best_cost_rate"], result["at_edge"]) == (pytest.approx(0.5), True)


def test_replacement_that_never_pays_says_run_to_failure():
    result = solve_study("replacement", life={"law": "exponential", "mean": 50}, costs={"failure": 5, "preventive": 1})
    assert (result["best_period"], result["best_cost_rate"]) == (math.inf, pytest.approx(0.1))
    assert result["recommendation"].startswith("Run to failure")


def test_a_fixed_life_is_replaced_just_under_it():
    result = solve_study("replacement", life={"law": "constant", "time": 50}, costs={"failure": 5, "preventive": 1})
    assert result["recommendation"].startswith("Replace at an age of just under 50 h")


def test_a_hazard_that_falls_only_in_the_far_future_draws_a_warning():
    life = {"law": "lognormal", "mu": 5, "sigma": 0.3}
    with pytest.warns(UserWarning, match="hazard falls at great ages"):
        solve_study("replacement", policy="minimal_repair", life=life, costs={"failure": 5, "preventive": 1})


@pytest.mark.filterwarnings("error")
def test_free_repairs_mean_run_to_failure_whatever_the_hazard():
    life, costs = {"law": "uniform", "low": 1, "high": 2}, {"failure": 0, "preventive": 1}
    result = solve_study("replacement", policy="minimal_repair", life=life, costs=costs)
    assert (result["best_period"], result["best_cost_rate"]) == (math.inf, 0)


def test_numbers_that_would_overflow_are_refused():
    with pytest.raises(RelDeskError, match="cost rate is beyond double precision"):
        line(["best_k"], n=3, costs={"replacement": 1e308, "unit": 1, "capacity": 1})
    with pytest.raises(RelDeskError, match="base_rate: must be at most"):
        machine(base_rate=1e308)
