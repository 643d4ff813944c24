"""Diagrams that mix every feature, against a naive chain."""

import random
from contextlib import suppress

import pytest

from tests.support.diagrams import solved
from tests.support.mixed_diagrams import mixed_models
from tests.support.naive_diagram import NaiveChain

TIME = 0.7


def small_case(seed):
    source = random.Random(seed)
    while True:
        with suppress(OverflowError):
            models = mixed_models(source)
            return models, NaiveChain(models, most_states=100)


def assert_gives(models, expected):
    found = solved(models, " ".join(expected), [TIME])
    for name, value in expected.items():
        assert found[name] == pytest.approx(value, rel=1e-8, abs=1e-10), name


@pytest.mark.parametrize("seed", range(60))
def test_with_and_without_repair(seed):
    models, chain = small_case(seed)
    reliability, _, mean = chain.first_failure(TIME)
    assert_gives(models, chain.with_repair(TIME) | {"reliability_with_repair": reliability, "mttf_with_repair": mean})
    # A state diagram's life ends when it first goes down.
    down = {state["id"] for state in models[-1]["states"] if not state["up"]}
    stopped = models[-1] | {"transitions": [arrow for arrow in models[-1]["transitions"] if arrow["from"] not in down]}
    life = NaiveChain([*models[:-1], stopped], repairs=False).first_failure(TIME)
    assert_gives(models, dict(zip(["reliability", "density", "mttf"], life, strict=True)))
