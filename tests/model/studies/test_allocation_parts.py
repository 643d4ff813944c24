import pytest

from reldesk.model.errors import RelDeskError
from reldesk.model.studies import allocation_parts as edits
from reldesk.model.studies.examples import cooling_plant
from reldesk.model.values import replace

STUDY = cooling_plant("Plant")
PARTS = edits.parts_of(STUDY)


def outline(study):
    return {each.id: [option.id for option in each.options] for each in study.subsystems}


def test_a_new_name_or_size_is_for_the_whole_subsystem():
    changed = edits.with_row(STUDY, 1, replace(PARTS[1], subsystem="Lift", k=3))
    assert changed.subsystems == (replace(STUDY.subsystems[0], id="Lift", k=3), *STUDY.subsystems[1:])


def test_another_subsystems_name_moves_the_part():
    changed = edits.with_row(STUDY, 0, replace(PARTS[0], subsystem="Power"))
    assert outline(changed)["Pumps"] == ["Sealed", "Compact"]
    assert outline(changed)["Power"] == ["Linear", "Switched", "Standard"]
    assert changed.subsystems[-1].k == 1


@pytest.mark.parametrize("name", ["", "Sealed"])
def test_no_edit_makes_an_empty_or_a_twin_id(name):
    with pytest.raises(RelDeskError):
        edits.with_row(STUDY, 0, replace(PARTS[0], option=replace(PARTS[0].option, id=name)))


def test_an_empty_study_gets_its_first_subsystem():
    assert outline(edits.with_new_part(edits.with_parts(STUDY, ()), -1)) == {"Subsystem 1": ["Part 1"]}


def test_a_resource_takes_its_limit_and_budget_with_it():
    renamed = edits.with_resource(replace(STUDY, budget="weight"), "weight", "mass")
    assert (renamed.resources(), renamed.limits["mass"], renamed.budget) == (["cost", "mass"], 62, "mass")
    removed = edits.with_resource(renamed, "mass", None)
    assert (removed.resources(), removed.budget) == (["cost"], None)
    assert edits.with_resource(removed, None, "power").subsystems[0].options[0].uses == {"cost": 6, "power": 0}
    with pytest.raises(RelDeskError):
        edits.with_resource(STUDY, "weight", "cost")
