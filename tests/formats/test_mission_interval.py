"""A simulated curve's value at the mission time comes with its own interval, wherever it is shown."""

import math
from pathlib import Path

import pytest
from scipy.stats import binomtest

from reldesk.analysis.context import Context
from reldesk.analysis.measures import RELIABILITY, UNRELIABILITY
from reldesk.analysis.query import Query
from reldesk.analysis.rbd import system
from reldesk.analysis.solution import About, Answer
from reldesk.analysis.solve import solve
from reldesk.engine.errors import TooLargeError
from reldesk.formats.answer_text import answer_text
from reldesk.formats.report.findings import Order
from reldesk.formats.report.results import singles
from reldesk.formats.report.solving import gather
from reldesk.formats.results_text import results_text
from reldesk.gui.plots.sweeps import sweep_chart
from tests.support.diagrams import block, parallel, rate
from tests.support.files import project_of

HISTORIES = 100_000


@pytest.fixture
def project(monkeypatch):
    def refuse(network, progress):
        raise TooLargeError("too entangled.")

    monkeypatch.setattr(system, "compile_structure", refuse)
    fields = {"times": [0, 3], "mission_time": 1, "sweep": {"parameter": "x", "values": [1, 2]}}
    return project_of(parallel(block("A", rate("x")), block("B", rate("x")), **fields), parameters={"x": 1})


def clopper_pearson(share):
    return pytest.approx(tuple(binomtest(round(share * HISTORIES), HISTORIES).proportion_ci()), rel=1e-9)


def test_in_python_on_the_command_line_and_in_a_sweep(project):
    solution = solve(Context(), Query(project, "S", ("reliability",)))
    found = solution.as_mapping()
    value, interval = found["mission"]["reliability"], found["about"]["reliability"]["mission_interval"]
    assert value == pytest.approx(1 - math.expm1(-1) ** 2, abs=0.006)
    assert (interval["low"], interval["high"]) == clopper_pearson(value)
    assert f"({interval['low']:.6f} to {interval['high']:.6f})" in results_text(solution, every_time=False)
    (series,) = sweep_chart(solution.sweep, "reliability", "h").series
    assert list(zip(*series.band, strict=True)) == [clopper_pearson(height) for height in series.y]


def test_in_a_report(project):
    (found,) = gather(Context(), Order(project, Path("out.html"), "Plant"))
    single = singles(found)["reliability"]
    assert single.interval == clopper_pearson(single.value)


def test_near_one_it_is_written_from_the_other_tail():
    about = About("Histories", "simulated")
    works = Answer(RELIABILITY, None, about, 1.0, (1.0, 1.0))
    fails = Answer(UNRELIABILITY, None, about, 2e-20, (1e-20, 3e-20))
    assert answer_text(works, "h", among={"unreliability": fails}) == "1 − 2e-20 (1 − 3e-20 to 1 − 1e-20)"
