import os
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

import reldesk
from reldesk.analysis.context import Context
from reldesk.cli import main
from reldesk.cli.report import write_report
from tests.support.files import exponential, project_of
from tests.support.reports import AWKWARD, every_kind, pump_project, series, svg_says

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture
def run(tmp_path, capsys):
    def report(project, name, *options):
        reldesk.save(project, tmp_path / "plant.reldesk")
        status = main(["report", str(tmp_path / "plant.reldesk"), "-o", str(tmp_path / name), *options])
        return status, capsys.readouterr().err, tmp_path / name

    return report


def page_count(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


def test_a_pdf_needs_no_display(tmp_path):
    reldesk.save(pump_project(), tmp_path / "plant.reldesk")
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and name != "QT_QPA_PLATFORM"}
    command = [sys.executable, "-m", "reldesk", "report", tmp_path / "plant.reldesk", "-o", tmp_path / "plant.pdf"]
    assert subprocess.run(command, env=bare, capture_output=True, check=False).returncode == 0
    assert (pages := page_count(tmp_path / "plant.pdf")) > 3
    if shutil.which("pdftotext"):
        text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "plant.pdf", "-"], encoding="utf-8")
        words = " ".join(text.split())
        assert all(part in words for part in ("=1+1", "<b>P&ID</b>", "Soupape à côté", f"Page {pages} of {pages}"))


def test_every_kind_has_its_plots_and_its_advice(tmp_path):
    project, shares = every_kind(), []
    outcome = write_report(project, tmp_path / "plant.html", context=Context(progress=shares.append))
    assert not outcome.refusals
    assert shares == sorted(shares)
    chapters = (tmp_path / "plant.html").read_text(encoding="utf-8").split('<section id="model-')[1:]
    assert len(chapters) == len(project.models)
    assert all("data:image/png" in one and "Assumptions" in one and "Method and accuracy" in one for one in chapters)
    assert ['class="advice"' in one for one in chapters] == [False] * 3 + [True] * 5
    assert ["data:image/svg" in one for one in chapters] == [True] * 2 + [False] * 6


def test_pictures(run):
    path = run(pump_project(), "a.svg")[2]
    assert svg_says(path, *AWKWARD)
    width = float(ElementTree.parse(path).getroot().get("viewBox").split()[2])
    assert QImage(run(pump_project(), "a.png")[2]).width() == pytest.approx(2 * width, abs=2)
    assert page_count(run(pump_project(), "a.pdf", "--diagram")[2]) == 1


def test_a_control_character_leaves_the_svg_well_formed(run):
    assert ElementTree.parse(run(project_of(series(1, annotations=[{"text": "a\x01b", "x": 0, "y": 0}])), "a.svg")[2])


def test_model_and_set(run):
    project = project_of(
        series(2, "Other"), series(1) | {"nodes": [{"id": "B0", "life": exponential("lam")}]}, parameters={"lam": 1}
    )
    status, _, path = run(project, "a.csv", "--model", "Line", "--set", "lam=1/8")
    text = path.read_text(encoding="utf-8-sig")
    assert (status, "Other" in text) == (0, False)
    assert float(re.search("Line,Mean time to failure,([^,]*)", text)[1]) == pytest.approx(8)


def test_an_unsolved_model_is_in_the_report_and_in_the_status(run):
    status, errors, path = run(project_of(series(1) | {"links": []}), "a.html")
    assert status == 2
    assert "no route" in errors
    assert "no route" in path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.docx", [], "must end in one of"),
        ("a.xlsx", ["--diagram"], "must end in one of: .svg, .png, .pdf"),
        ("a.pdf", ["--model", "Lin"], 'Did you mean "Line"'),
        ("a.svg", ["--set", "mu=1"], 'no parameter "mu"'),
        ("a.svg", [], "Choose with --model"),
        ("nowhere/a.pdf", [], "there is no folder"),
    ],
)
def test_bad_requests_write_nothing(run, name, options, message):
    status, errors, path = run(project_of(series(1), series(1, "Other")), name, *options)
    assert (status, message in errors, path.exists()) == (2, True, False)


def test_the_input_is_never_overwritten(tmp_path):
    table = tmp_path / "blocks.csv"
    table.write_text("Name,MTBF\nPump,100\n")
    assert main(["report", str(table), "-o", str(table)]) == 2
    assert table.read_text() == "Name,MTBF\nPump,100\n"
