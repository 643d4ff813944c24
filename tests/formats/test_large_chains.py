"""A chain that is large enough to be kept in columns when its project file is read."""

import math

import pytest

import reldesk
from reldesk.formats.project_file import decode_project, encode_project
from reldesk.model.errors import RelDeskError
from reldesk.model.markov import MOST_TRANSITIONS_WALKED
from reldesk.model.project import Project
from reldesk.model.values import replace, set_at
from tests.support.files import project_of

COUNT = MOST_TRANSITIONS_WALKED + 1


def ring(last=None, more_states=()):
    """The last state is down, and is left at a rate of 4. The others are left at a rate of 2."""
    states = [{"id": f"s{at}", "up": at < COUNT - 1, "initial": int(at == 0)} for at in range(COUNT)]
    transitions = [{"from": f"s{at}", "to": f"s{(at + 1) % COUNT}", "rate": 2} for at in range(COUNT)]
    transitions[-1] |= {"rate": 4.0} | (last or {})
    return project_of(
        {"kind": "markov", "name": "M", "states": [*states[::-1], *more_states], "transitions": transitions}
    )


def long_run(project, measure="steady_unavailability"):
    return reldesk.solve(project, "M", measures=[measure])[measure]


def share_down(rate):
    return pytest.approx((1 / rate) / (1 / rate + (COUNT - 1) / 2), rel=1e-9)


def test_it_is_solved_saved_and_edited_like_any_other():
    project = ring()
    (model,) = project.models
    assert model.columns()
    assert long_run(project) == share_down(4)
    plain = Project(models=(replace(model, transitions=tuple(model.transitions)),))
    assert encode_project(project) == encode_project(plain)
    assert decode_project(encode_project(project)) == plain
    assert long_run(Project(models=(set_at(model, ("transitions", COUNT - 1, "rate"), 8),))) == share_down(8)
    assert long_run(Project(models=(replace(model, states=model.states[::-1]),))) == share_down(4)


def test_an_expression_or_a_cost_is_honoured():
    assert long_run(ring({"rate": "2*8"})) == share_down(16)
    assert long_run(ring({"cost": 3}), "steady_cost_rate") == pytest.approx(3 / (1 / 4 + (COUNT - 1) / 2))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"last": {"rate": -1}}, "it is -1"),
        ({"last": {"rate": math.inf}}, "Infinity"),
        ({"last": {"to": "nowhere"}}, 'no state "nowhere"'),
        ({"more_states": [{"id": "s5", "up": True}]}, '"s5"'),
    ],
)
def test_a_fault_is_still_named(change, cause):
    with pytest.raises(RelDeskError, match=cause):
        long_run(ring(**change))
