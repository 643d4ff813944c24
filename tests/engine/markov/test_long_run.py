import math

import pytest

import reldesk
from reldesk.model.markov import MarkovModel, State, Transition
from reldesk.model.project import Project


@pytest.mark.parametrize(("length", "expected"), [(40, 1 / 1.1), (81, math.nan)])
def test_a_mean_down_time_is_right_or_else_undefined_where_its_chances_underflow(length, expected):
    states = tuple(State(id=str(at), up=at < length - 1, initial=int(at == 0)) for at in range(length))
    onward = [Transition(source=str(at), target=str(at + 1), rate=1e-4) for at in range(length - 1)]
    back = [Transition(source=arrow.target, target=arrow.source, rate=1.1) for arrow in onward]
    project = Project(models=(MarkovModel(name="Line", states=states, transitions=(*onward, *back)),))
    found = reldesk.solve(project, "Line", measures=["mean_down_time"])["mean_down_time"]
    assert found == pytest.approx(expected, nan_ok=True)
