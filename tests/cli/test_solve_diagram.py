"""`reldesk solve` and the Python API, on a block diagram."""

import json
import math
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import reldesk
from reldesk.cli import main
from tests.support.diagrams import block, rate, series
from tests.support.files import file_text


@pytest.fixture
def path(tmp_path):
    pump = series(block("Pump", rate("lambda"), rate(1)), times=[2, 0, 2], mission_time=1)
    text = file_text(pump, series(block("Rock", rate(0)), name="냉각"), parameters={"lambda": 0.5})
    (tmp_path / "plant.reldesk").write_text(text, encoding="utf-8")
    return tmp_path / "plant.reldesk"


def test_json_has_every_model_and_says_how_each_value_was_obtained(path, capsys):
    assert main(["solve", str(path), "--json"]) == 0
    found = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert_allclose(found["S"]["reliability"], np.exp([-1, 0, -1]))
    assert_allclose(found["S"]["mission"]["reliability"], math.exp(-0.5))
    assert found["S"]["about"].keys() == found["S"].keys() - {"about", "times", "mission"}
    assert (found["냉각"]["mttf"], found["냉각"]["life_skewness"]) == ("inf", None)


def test_options_choose_the_work(path, capsys):
    options = ["--model", "S", "--measures", "reliability", "--times", "1,3", "--set", "lambda=2*1", "--json"]
    assert main(["solve", str(path), *options]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (list(found), list(found["S"]["about"])) == (["S"], ["reliability"])
    assert_allclose(found["S"]["reliability"], np.exp([-2, -6]))


def test_text_gives_figures_with_units(path, capsys):
    assert main(["solve", str(path)]) == 0
    words = " ".join(capsys.readouterr().out.split())
    assert "Reliability at 1 h 0.606531 exact" in words
    assert "Mean down time 1 h exact" in words


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--model", "T"], 'no model "T"'),
        (["--measures", "mtff"], 'Did you mean "mttf"'),
        (["--times", "1,-1"], "times[2]: must be at least 0"),
        (["--times", "inf"], "times[1]"),
        (["--set", "lambda"], "name=value"),
        (["--set", "lamda=1"], 'Did you mean "lambda"'),
        (["--set", "lambda=-1"], 'block "Pump", life.rate'),
        (["--set", "lambda=9^9^9^9"], "not a finite number"),
    ],
)
def test_bad_input_exits_with_2_and_prints_no_json(path, capsys, options, message):
    assert main(["solve", str(path), "--json", *options]) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out


def test_solving_loads_nothing_heavy(path):
    code = "import sys; from reldesk.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code, "solve", str(path)], capture_output=True, check=True)
    loaded = set(run.stdout.decode().split())
    assert "reldesk.engine.structure" in loaded
    assert loaded.isdisjoint({"PySide6", "pyqtgraph", "numba", "scipy.stats"})


def test_the_api_takes_arrays_and_leaves_the_project_alone(path):
    project = reldesk.load(path)
    found = reldesk.solve(project, "S", measures=["availability"], times=np.arange(2), parameters={"lambda": 1})
    assert_allclose(found["availability"], [1, (1 + math.exp(-2)) / 2])
    assert isinstance(found["availability"], np.ndarray)
    assert project == reldesk.load(path)


@pytest.mark.parametrize("times", [5, [], [None], [math.nan]])
def test_the_api_refuses_bad_times(path, times):
    with pytest.raises(reldesk.RelDeskError, match="times"):
        reldesk.solve(reldesk.load(path), "S", times=times)
