from functools import partial

import pytest

import reldesk
from reldesk.model.errors import RelDeskError
from reldesk.model.project import Project
from reldesk.model.studies.allocation_diagram import design_diagram
from reldesk.model.studies.examples import cooling_plant
from tests.support.studies import solve_study

solve = partial(solve_study, "allocation", time=1)


def part(name, works, **uses):
    return {"id": name, "life": {"law": "probability", "works": works}, "uses": uses}


def one(*options, k=1, most=5):
    return [{"id": "S", "k": k, "max_units": most, "options": options}]


def test_three_tenths_fit_a_limit_of_three_tenths():
    result = solve(limits={"cost": 0.3}, subsystems=one(part("A", 0.9, cost=0.1, volume=2)))
    assert (result["design"], result["used"]) == ({"S": {"A": 3}}, {"cost": 0.3, "volume": 6})
    assert result["best_reliability"] == pytest.approx(0.999)
    assert result["optimal"] is True
    assert "3 units, with cost 0.3 and volume 6, for a reliability of 0.999" in result["recommendation"]


def test_designs_are_told_apart_where_the_reliability_rounds_to_1():
    options = [
        {"id": f"{rate}", "life": {"law": "exponential", "rate": rate}, "uses": {"cost": cost}}
        for rate, cost in ((3e-10, 1), (1e-10, 2))
    ]
    result = solve(mixing=True, limits={"cost": 4}, subsystems=one(*options, most=3))
    assert result["design"] == {"S": {"3e-10": 2, "1e-10": 1}}
    assert result["best_unreliability"] == pytest.approx(9e-30, rel=1e-8, abs=0)


def test_the_mpi_is_the_share_of_failure_that_mixing_removes():
    result = solve(["mpi"], limits={"cost": 5}, subsystems=one(part("A", 0.9, cost=2), part("B", 0.96, cost=3)))
    assert result["mpi"] == pytest.approx(1 - 0.1 * 0.04 / 0.1**2)


@pytest.mark.parametrize(("target", "units"), [(0.99, 2), (0.9900001, 3), (0.99999, 5)])
def test_the_least_budget_may_pass_its_limit_and_meet_the_target_exactly(target, units):
    result = solve(target=target, limits={"cost": 4}, subsystems=one(part("A", 0.9, cost=2)))
    assert result["least_budget"] == 2 * units
    assert result["target_design"]["design"] == {"S": {"A": units}}


def test_a_target_out_of_reach_names_the_best_possible():
    with pytest.raises(RelDeskError, match=r"best possible is 0\.99\."):
        solve(["least_budget"], target=0.999, limits={"mass": 2}, subsystems=one(part("A", 0.9, cost=2, mass=1)))


@pytest.mark.parametrize(
    ("limits", "cure"),
    [
        ({"cost": 99, "mass": 1}, 'raise the limit on "mass" from 1 to 2.'),
        ({"cost": 5, "mass": 5}, 'the limit on "cost" from 5 to 16 or the limit on "mass" from 5 to 14.'),
        ({"cost": 1, "mass": 1}, 'the limit on "cost" from 1 to 2 and the limit on "mass" from 1 to 14.'),
    ],
)
def test_where_nothing_fits_the_least_that_would_do_is_named(limits, cure):
    with pytest.raises(RelDeskError) as refusal:
        solve(limits=limits, subsystems=one(part("A", 0.9, cost=1, mass=7), part("B", 0.9, cost=8, mass=1), k=2))
    assert cure in str(refusal.value)


def test_too_many_configurations_are_refused_unless_the_limits_leave_few():
    subsystems = one(*(part(str(at), 0.5 + at / 100, cost=1) for at in range(30)), most=40)
    with pytest.raises(RelDeskError, match='subsystem "S" has too many configurations'):
        solve(mixing=True, limits={"cost": 100}, subsystems=subsystems)
    assert solve(mixing=True, limits={"cost": 3}, subsystems=subsystems)["design"] == {"S": {"29": 3}}


def test_parts_that_use_nothing_or_never_work_are_solved():
    assert solve(subsystems=one(part("A", 0.5)))["best_reliability"] == pytest.approx(31 / 32)
    hopeless = solve(limits={"cost": 1}, subsystems=one(part("A", 0, cost=1), part("B", 1, cost=2)))
    assert (hopeless["best_reliability"], hopeless["design"]) == (0, {"S": {"A": 1}})


def test_a_misspelt_limit_is_refused_and_a_missing_amount_is_warned_of():
    with pytest.raises(RelDeskError, match='Did you mean "weight"'):
        solve(limits={"Weight": 3}, subsystems=one(part("A", 0.9, weight=1)))
    with pytest.warns(UserWarning, match='option "B", uses: has no amount of "weight"'):
        solve(limits={"weight": 3}, subsystems=one(part("A", 0.9, weight=1), part("B", 0.9, wieght=1)))


def test_a_design_opens_as_a_diagram_of_the_same_reliability():
    study = cooling_plant("Plant")
    curve = reldesk.solve(Project(models=(study,)), "Plant", measures=["budget_curve"])["budget_curve"]
    for record in curve[:: len(curve) - 1]:
        diagram = design_diagram(study, record["design"])
        drawn = reldesk.solve(Project(models=(diagram,)), diagram.name, measures=["unreliability"], times=[study.time])
        assert drawn["unreliability"][0] == pytest.approx(record["unreliability"], rel=1e-12)


def test_a_large_whole_limit_is_not_passed_by_one():
    parts = one(part("A", 0.9, cost=10**12))
    assert solve(limits={"cost": 3 * 10**12 - 1}, subsystems=parts)["design"] == {"S": {"A": 2}}
    with pytest.raises(RelDeskError, match=r'^Model "Study": no design .* from 999,999,999,999 to 1,000,000,000,000'):
        solve(limits={"cost": 10**12 - 1}, subsystems=parts)
