"""A diagram's measures without repair, against enumeration and closed forms."""

import math
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

import reldesk
from reldesk.analysis.context import Context
from reldesk.analysis.query import Query
from reldesk.analysis.rbd import system
from reldesk.analysis.solve import solve
from reldesk.engine.errors import TooLargeError
from tests.support.diagrams import block, constant, diagram, parallel, rate, series, solved
from tests.support.enumeration import Enumeration, random_network
from tests.support.files import project_of, weibull


def random_diagram(rng):
    """A diagram that works when new, its enumeration, and its blocks' rates of failure and repair."""
    while True:
        network = random_network(rng, 5)
        network.threshold[network.component >= 0] = network.threshold[network.end] = 1
        rates = rng.uniform(0.2, 2, (2, network.component_count))
        names, nodes, first = ["start", "end", *map(str, range(2, len(network.component)))], [], {}
        for name, part, k in zip(names[2:], network.component[2:], network.threshold[2:].tolist(), strict=True):
            if part < 0:
                nodes.append({"id": name, "type": "junction", "k": k})
            elif first.setdefault(part, name) != name:
                nodes.append({"id": name, "type": "mirror", "of": first[part]})
            else:
                nodes.append(block(name, rate(rates[0, part]), rate(rates[1, part]), repair_cost=int(part)))
        states = Enumeration(network)
        if states.works[states.everything] and not states.works[frozenset()]:
            return (
                diagram(nodes, [(names[a], names[b]) for a, b in zip(network.tails, network.heads, strict=True)]),
                states,
                rates,
            )


@pytest.mark.parametrize("seed", range(25))
def test_random_diagrams_agree_with_enumeration(seed):
    model, states, (failing, mending) = random_diagram(np.random.default_rng(seed))
    times = [1e-9, 0.7, 12]
    found = solved(model | {"downtime_cost": 7}, None, times)
    parts = range(len(failing))
    for at, time in enumerate(times):
        exact = [1 - Fraction(math.exp(-v * time)) if time > 1 else -math.expm1(-v * time) for v in failing]
        density = sum(states.birnbaum(exact, part) * failing[part] * math.exp(-failing[part] * time) for part in parts)
        down = list(failing / (failing + mending) * -np.expm1(-(failing + mending) * time))
        expected = [states.reliability(exact), states.unreliability(exact), density, states.unreliability(down)]
        names = ("reliability", "unreliability", "density", "unavailability")
        assert_allclose([found[name][at] for name in names], np.array(expected, dtype=float), rtol=1e-11)

    def time_left(state):
        return (
            (1 + sum(failing[p] * time_left(state - {p}) for p in state)) / failing[list(state)].sum()
            if states.works[state]
            else 0
        )

    assert_allclose(found["mttf"], time_left(states.everything), rtol=1e-9)
    down, each = list(failing / (failing + mending)), 1 / (1 / failing + 1 / mending)
    frequency, unavailability = (
        sum(states.birnbaum(down, p) * each[p] for p in parts),
        float(states.unreliability(down)),
    )
    expected = [unavailability, frequency, unavailability / frequency, 7 * unavailability + each @ parts]
    names = ("steady_unavailability", "failure_frequency", "mean_down_time", "steady_cost_rate")
    assert_allclose([found[name] for name in names], expected, rtol=1e-11)


def test_the_figures_of_a_life():
    found = solved(parallel(block("A", rate(1)), block("B", rate(1))), None, [1])
    # The sum of exponential times at rates 2 and 1.
    expected = [1.5, 1.25**0.5, 2.25 / 1.25**1.5, 3 + 6.375 / 1.25**2, -math.log(1 - 0.1**0.5)]
    assert_allclose(
        [found[name] for name in ("mttf", "life_sd", "life_skewness", "life_kurtosis", "b10_life")], expected
    )
    assert "availability" not in found
    assert [found["about"][name]["accuracy"] for name in ("reliability", "mttf")] == ["exact", "numerical"]


def test_the_hazard_outlives_the_reliability():
    pair = parallel(block("A", weibull(2)), block("B", weibull(3, 10)), name="Pair")
    model = series({"id": "P", "type": "subdiagram", "model": "Pair"}, block("C", rate(5)))
    found = solved([model, pair], "reliability hazard", [500, 1000, 2000])
    assert not found["reliability"].any()
    # The two cumulative hazards cross at 1000.
    assert_allclose(found["hazard"], [5 + 750, 5 + (2000 + 3000) / 2, 5 + 4000], rtol=1e-8)


def test_the_hazard_is_undefined_once_nothing_survives():
    found = solved(series(block("A", constant(2)), block("B", rate(3))), "hazard density", [1, 2])
    assert_allclose([found["hazard"], found["density"]], [[3, np.nan], [3 * math.exp(-3), 0]])


@pytest.mark.parametrize("location", [0, 40])
@pytest.mark.parametrize(("shapes", "limit"), [([0.5], np.inf), ([0.3] * 2, np.inf), ([0.5] * 2, 0.25), ([0.7] * 2, 0)])
def test_a_density_that_starts_as_infinity_times_zero(shapes, limit, location):
    model = parallel(*(block(str(at), weibull(shape, 4, location)) for at, shape in enumerate(shapes)))
    found = solved(model, "density hazard", [location])
    assert_allclose([found["density"], found["hazard"]], limit, rtol=1e-6)


def test_a_common_cause_reaches_mirrors_and_two_way_links():
    nodes = [block("A", rate(1)), block("B", rate(1)), {"id": "M", "type": "mirror", "of": "B"}]
    model = diagram(nodes, [("start", "A"), ("A", "end"), ("M", "end")])
    model["links"].append({"from": "M", "to": "start", "two_way": True})
    model["common_causes"] = [{"id": "Flood", "members": ["A", "B"], "beta": 0.25}]
    found = solved(model, "reliability block_reliability cut_sets", [2])
    assert_allclose(found["reliability"], math.exp(-0.5) * (1 - (1 - math.exp(-1.5)) ** 2))
    assert_allclose(
        [found["block_reliability"][name] for name in ("A", "B", "Flood")], np.exp([[-1.5], [-1.5], [-0.5]])
    )
    assert found["cut_sets"] == [["Flood"], ["A", "B"]]


def test_deep_subdiagrams_are_solved_once_each():
    def level(name, depth):
        return series(
            *({"id": n, "type": "subdiagram", "model": f"{n}{depth + 1}"} for n in "ab"), name=f"{name}{depth}"
        )

    models = [level(name, depth) for depth in range(30) for name in "ab"]
    models += [series(block("X", rate(2**-30), rate(1)), name=f"{name}30") for name in "ab"]
    found = solved(models, "reliability hazard steady_availability", [1])
    assert_allclose(
        [found["reliability"][0], found["hazard"][0], found["steady_availability"]], [1 / math.e, 1, 1 / math.e], 1e-6
    )


def test_a_bare_link_never_fails():
    found = solved(diagram([], [("start", "end")]), "reliability hazard mttf steady_availability cumulative_cost", [5])
    assert [found["reliability"], found["hazard"], found["mttf"], found["steady_availability"]] == [1, 0, np.inf, 1]


def test_automatic_times_show_the_curve_and_the_mission():
    found = solved(series(block("A", rate(0.01)), mission_time=2000), "reliability")
    assert found["times"][-1] >= 2000
    assert_allclose(found["reliability"], np.exp(-0.01 * found["times"]))
    assert_allclose(found["mission"]["reliability"], math.exp(-20))


def test_changing_a_rate_reuses_the_structure(monkeypatch):
    calls, compile_structure, context = [], system.compile_structure, Context()
    monkeypatch.setattr(system, "compile_structure", lambda *args: calls.append(1) or compile_structure(*args))
    for value in (1, 2):
        solution = solve(context, Query(project_of(series(block("A", rate(value)))), "S", ("mttf",)))
        assert_allclose(solution.answers["mttf"].value, 1 / value)
    assert len(calls) == 1


@pytest.mark.parametrize("nested", [False, True])
def test_an_entangled_diagram_is_simulated_and_says_so(monkeypatch, nested):
    def refuse_pairs(network, progress):
        if network.component_count == 2:
            raise TooLargeError("too entangled.")
        return compile_structure(network, progress)

    compile_structure = system.compile_structure
    monkeypatch.setattr(system, "compile_structure", refuse_pairs)
    models = [parallel(block("A", rate(1)), block("B", rate(1)), name="Pair")]
    models[:0] = [series({"id": "P", "type": "subdiagram", "model": "Pair"})] * nested
    with pytest.warns(reldesk.ModelWarning, match="mttf.*too entangled"):
        found = solved(models, None)
    about, truth = found["about"]["reliability"], 1 - np.expm1(-found["times"]) ** 2
    width = about["interval"]["high"] - about["interval"]["low"]
    assert about["accuracy"] == "simulated"
    assert truth[-1] < 0.01
    assert (abs(found["reliability"] - truth) <= width).all()
    assert width.max() < 0.007
