import numpy as np
import pytest

import reldesk
from reldesk.model.project import Project
from tests.support.studies import solve_study


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: reldesk.solve("plant.reldesk", "Pumps"), "must be a project from reldesk.load"),
        (lambda: reldesk.save("plant.reldesk", Project()), "must be a project from reldesk.load"),
        (lambda: reldesk.solve(Project(), 0), 'no model "0"'),
        (lambda: reldesk.solve(Project(), "Pumps", times=np.array(5.0)), "must be a list of times"),
    ],
)
def test_a_slip_in_a_call_is_named(call, words):
    with pytest.raises(reldesk.RelDeskError, match=words):
        call()


def test_a_refusal_met_while_choosing_the_usual_measures_is_reported():
    life = {"law": "exponential", "rate": 1e300}
    nodes = [{"id": "Pumps", "type": "consecutive", "n": 3, "k": 2, "life": life, "load": "1 + j"}]
    links = [{"from": "start", "to": "Pumps"}, {"from": "Pumps", "to": "end"}]
    with pytest.raises(reldesk.RelDeskError, match='"Pumps": a rate is outside'):
        solve_study("rbd", nodes=nodes, links=links)
