"""Evaluating a model, and the words for what is wrong with it."""

import pytest

from reldesk.model.errors import RelDeskError
from reldesk.model.problems import MOST_SUBDIAGRAM_DEPTH, check_model
from tests.support.diagrams import block, diagram, rate, series
from tests.support.files import law, project_of


def problems(*models, **fields):
    return "\n".join(map(str, check_model(project_of(*models, **fields), "S").problems))


def use(model):
    return {"id": "U", "type": "subdiagram", "model": model}


@pytest.mark.parametrize("others", [0, 200], ids=["alone", "in a long list"])
@pytest.mark.parametrize(
    ("node", "message"),
    [
        (block("X", rate(-1)), 'Model "S", block "X", life.rate: must be at least 0, but it is -1.'),
        (block("X", rate("1 - 2")), '"1 - 2" gives -1'),
        (block("X", rate(float("nan"))), 'block "X", life.rate'),
        (block("X", rate(10**400)), "not a finite number"),
        (block("X", law("exponential", rate=1, mean=1)), "not both"),
        (block("X", rate(1), law("uniform", low=2, high=2)), "repair.high: must be more than low"),
        (block("X", rate(1), law("probability", works=1)), "repair: needs a law of time"),
        (block("X", law("probability", works=1.5)), "at most 1"),
        (block("X", law("erlang", phases=2.5, rate=1)), "whole number"),
        (block("X", law("hypoexponential", rates=[1] * 99 + [0])), "life.rates[100]: must be more than 0"),
        (block("X", law("hyperexponential", weights=[0.5, 0.4], rates=[1, 2])), "sum to 0.9"),
        (block("X", law("phase_type", initial=[1, 0], generator=[[-1, 1], [1, -1]])), "never absorbs"),
        (block("X", law("phase_type", initial=[1], generator=[[1]])), "sums to more than 0"),
        ({"id": "X", "type": "junction", "k": 2}, "only 1 inputs"),
        ({"id": "X", "type": "mirror", "of": "X"}, "mirror of itself"),
        (use("S"), "contains itself"),
        (use("Nowhere"), 'no model "Nowhere"'),
    ],
)
def test_a_fault_is_found_and_placed(node, message, others):
    fine = [block(str(at), rate(at), None if at % 2 else rate(1.5)) for at in range(others)]
    assert message in problems(series(*fine[:70], node, *fine[70:]))


def test_expressions_in_a_long_list_are_evaluated_with_overrides():
    nodes = [block(str(at), rate(at if at % 7 else f"a*{at}")) for at in range(100)]
    checked = check_model(project_of(series(*nodes), parameters={"a": "b/2", "b": 9}), "S", {"b": 2})
    assert [node.life.rate for node in checked.models["S"].nodes] == list(range(100))
    assert not checked.problems


def test_a_broken_parameter_is_not_called_unknown():
    found = problems(series(block("X", rate("a"))), parameters={"a": "1/0"})
    assert 'Parameter "a": "1/0" divides by zero' in found
    assert "is not a parameter" not in found


def test_an_unknown_override_is_refused():
    with pytest.raises(RelDeskError, match='Did you mean "rate"'):
        check_model(project_of(series(), parameters={"rate": 1}), "S", {"rat": 2})


def test_blocks_on_no_route_are_warnings():
    model = diagram([block(name, rate(1)) for name in "ABCD"], [("start", "A"), ("A", "end"), ("A", "B"), ("C", "A")])
    model["links"].append({"from": "A", "to": "D", "two_way": True})
    checked = check_model(project_of(model), "S")
    assert [problem.place for problem in checked.problems] == [f'block "{name}"' for name in "BCD"]
    assert not checked.errors


def test_subdiagrams_nest_only_so_deep():
    def nested(depth):
        names = ["S", *map(str, range(depth))]
        return [*(series(use(names[at + 1]), name=names[at]) for at in range(depth)), series(name=names[-1])]

    assert not problems(*nested(MOST_SUBDIAGRAM_DEPTH))
    assert "nested more than" in problems(*nested(2000))
