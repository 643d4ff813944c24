"""A project that uses every field of format version 1, which every later release must read to the same answers.

Add to version_1.reldesk when the format gains a field. Never change what is already in it.
"""

import math
import re
import typing
from pathlib import Path

import msgspec
import pytest

import reldesk
from reldesk.model.project import Project

FILE = Path(__file__).with_name("version_1.reldesk")
PROJECT = reldesk.load(FILE)


def declared_kinds(annotation):
    if isinstance(annotation, type) and issubclass(annotation, msgspec.Struct):
        return {annotation}.union(*(declared_kinds(field.type) for field in msgspec.structs.fields(annotation)))
    return set().union(*map(declared_kinds, typing.get_args(annotation)))


def values_in(value):
    if isinstance(value, msgspec.Struct):
        yield value
        value = msgspec.structs.astuple(value)
    if isinstance(value, tuple):
        for part in value:
            yield from values_in(part)


def with_declaring_class(kind, name):
    return next(base for base in kind.__mro__ if name in base.__annotations__).__name__, name


def test_no_kind_of_value_and_no_field_is_missing():
    kinds, values = declared_kinds(Project), list(values_in(PROJECT))
    assert set(map(type, values)) == kinds
    declared = {with_declaring_class(kind, name) for kind in kinds for name in kind.__struct_fields__}
    given = {
        with_declaring_class(type(value), field.name)
        for value in values
        for field in msgspec.structs.fields(value)
        if getattr(value, field.name) != (field.default_factory() if callable(field.default_factory) else field.default)
    }
    assert given == declared


def test_it_saves_back_to_the_same_bytes(tmp_path):
    reldesk.save(PROJECT, tmp_path / "copy.reldesk")
    # Git may check the file out with CRLF.
    assert (tmp_path / "copy.reldesk").read_bytes() == FILE.read_bytes().replace(b"\r\n", b"\n")


def laws_in_series():
    two_phases, once, twice = 2 / math.e, math.exp(-1), math.exp(-2)
    others = [math.exp(-0.1), math.exp(-0.01), 0.5, math.erfc(0.5**0.5), 0.75, 2 * once - twice, 0.9]
    return math.prod(others) * two_phases**3 * (0.25 * once + 0.75 * twice)


def vote_mean_life(rate):
    """A, the common cause and one of B and C must last: R = exp(-1.1 x) (2 exp(-0.9 x) - exp(-1.8 x))."""
    return (2 / 2.0 - 1 / 2.9) / rate


@pytest.mark.parametrize(
    ("model", "measure", "expected"),
    [
        ("Laws", "reliability", [0.9, laws_in_series()]),
        ("Vote", "mttf", vote_mean_life(0.001)),
        ("Unit", "steady_unavailability", 0.01),
        ("Unit", "steady_cost_rate", 0.01 * 10 + 0.99 * 0.001 * 70),
        ("Allocation", "best_reliability", 0.9**2 + 2 * 0.9 * 0.1 * 0.8),
        ("Allocation", "least_budget", 3 + 2.5),
        ("Line", "mean_life", [1 / 2, 1 / 2 + (1 + 1 / 1.5) / 2]),
        ("Inspection", "inspection_times", [400, 600]),
        ("Replacement", "best_period", 1000 * math.sqrt(1 / 4)),
    ],
)
def test_it_solves_to_the_closed_forms(model, measure, expected):
    assert reldesk.solve(PROJECT, model, measures=[measure])[measure] == pytest.approx(expected, rel=1e-9)


def test_its_sweep_and_its_fit():
    sweep = reldesk.solve(PROJECT, "Vote", measures=["mttf"])["sweep"]
    assert sweep["mttf"] == pytest.approx([vote_mean_life(0.001), vote_mean_life(0.002)], rel=1e-9)
    assert reldesk.solve(PROJECT, "Field data")["fits"]["exponential"]["rate"] == pytest.approx(3 / 1000)


def test_its_simulation_charges_at_least_the_twenty_proof_tests():
    assert reldesk.solve(PROJECT, "Run")["cost"]["low"] > 20 * 20


def test_the_manual_names_every_field():
    page = (Path(__file__).parents[2] / "docs" / "file-format.md").read_text(encoding="utf-8")
    named = set(re.findall(r"\w+", " ".join(re.findall(r"`+([^`]+)`+", page))))
    assert {name for kind in declared_kinds(Project) for name in kind.__struct_encode_fields__} <= named
