"""Renaming updates whatever refers to the name, and nothing else."""

import pytest

from reldesk.model.errors import RelDeskError
from reldesk.model.project import rename_model, rename_parameter
from tests.support.diagrams import block, rate, series
from tests.support.files import project_of


def sample(parameter="a", inner="Inner"):
    use = {"id": "Inner", "type": "subdiagram", "model": inner}
    line = {"id": "L", "type": "consecutive", "n": 3, "k": 2, "life": rate(1), "load": f"1 + {parameter}*j"}
    return project_of(
        series(use, line, notes="a", sweep={"parameter": parameter, "values": [1]}),
        series(block("a", rate(f"2*{parameter} + aa")), name=inner, times=[parameter]),
        parameters={parameter: 1, "aa": f"{parameter}/2"},
    )


def test_renaming_a_parameter():
    assert rename_parameter(sample(), "a", "λ") == sample(parameter="λ")


def test_renaming_a_model():
    assert rename_model(sample(), "Inner", "Pumps") == sample(inner="Pumps")


@pytest.mark.parametrize(
    ("name", "message"), [("aa", "already"), ("log", "function"), ("a b", "letters"), ("j", "own")]
)
def test_a_parameter_name_that_will_not_do(name, message):
    with pytest.raises(RelDeskError, match=message):
        rename_parameter(sample(), "a", name)


@pytest.mark.parametrize(("name", "message"), [("S", "already"), (" ", "needs a name")])
def test_a_model_name_that_will_not_do(name, message):
    with pytest.raises(RelDeskError, match=message):
        rename_model(sample(), "Inner", name)
