import csv
import math

import openpyxl
import pytest

import reldesk
from reldesk.analysis.context import Context
from reldesk.formats.delimited import unguarded
from reldesk.formats.report.findings import Order
from reldesk.formats.report.spreadsheet import sheet_name
from reldesk.formats.tables.importing import import_table
from reldesk.formats.tables.reading import Destination, Reading, Source
from reldesk.model.project import Project
from reldesk.worker.exports import export_spreadsheet
from tests.support.files import exponential, project_of
from tests.support.reports import AWKWARD, pump_project, series

MTTF = 2 / 0.0023 - 1 / 0.0043


def written(project, path):
    export_spreadsheet(Context(), Order(project, path, "Plant"))
    return path


def row_with(page, *cells):
    return next(row for row in page.iter_rows(values_only=True) if set(cells) <= set(row))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    project = pump_project(sweep={"parameter": "lam", "values": [0.001, 0.002]})
    return written(project, tmp_path_factory.mktemp("book") / "plant.xlsx")


def test_numbers_are_numbers(path):
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Summary", "Pumps inputs", "Pumps results", "Pumps curves", "Pumps blocks"]
    assert row_with(book["Summary"], "Mean time to failure, without repair")[2:4] == (pytest.approx(MTTF, 1e-10), "h")
    assert row_with(book["Pumps inputs"], AWKWARD[1], "Exponential")[1:4] == ("Exponential", 0.002, "2*lam")
    assert pytest.approx(2 / 0.0043 - 1 / 0.0083, 1e-10) in row_with(book["Pumps results"], 0.002)
    for time, reliability, *_ in book["Pumps curves"].iter_rows(min_row=2, values_only=True):
        assert reliability == pytest.approx(2 * math.exp(-0.0023 * time) - math.exp(-0.0043 * time), 1e-12)


def test_no_name_is_a_formula(path):
    cells = [cell for page in openpyxl.load_workbook(path) for row in page for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert "f" not in {cell.data_type for cell in cells}


def test_its_block_table_imports_back(path):
    model = import_table(Source(path), Destination(), Reading(sheet="Pumps blocks")).model
    assert reldesk.solve(Project(models=(model,)), model.name)["mttf"] == pytest.approx(MTTF, 1e-10)


def test_csv_holds_the_same(tmp_path):
    with written(pump_project(), tmp_path / "plant.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    assert float(next(row[2] for row in rows if "Mean time to failure, without repair" in row)) == pytest.approx(MTTF)
    assert set(AWKWARD) <= {unguarded(cell) for row in rows for cell in row}
    assert not [cell for row in rows for cell in row if cell.startswith("=")]


def test_what_a_cell_cannot_hold(tmp_path):
    immortal = series(1, "a/b\x01", notes="😀" * 20_000) | {"nodes": [{"id": "B0", "life": exponential(0)}]}
    book = openpyxl.load_workbook(written(project_of(immortal), tmp_path / "plant.xlsx"))
    assert row_with(book["Summary"], "Mean time to failure")[:3] == ("a/b\ufffd", "Mean time to failure", "inf")
    assert "undefined" in row_with(book["a b\ufffd results"], "B0", "undefined")
    assert row_with(book["a b\ufffd inputs"], "Notes")[1] == "😀" * 16_383 + "…"


def test_a_large_matrix_gets_a_row_for_each_value(tmp_path):
    generator = [[-1.0 * (row == column) for column in range(20)] for row in range(20)]
    law = {"law": "phase_type", "initial": [1] + [0] * 19, "generator": generator}
    book = openpyxl.load_workbook(
        written(project_of(series(1) | {"nodes": [{"id": "B0", "life": law}]}), tmp_path / "a.xlsx")
    )
    assert row_with(book["Line inputs"], "Life, Generator, 20, 20")[2:4] == (-1, "1/h")


@pytest.mark.parametrize(
    ("model", "taken", "name"),
    [
        ("'A[1]:B?*\\", [], "A 1 B inputs"),
        ("x" * 40, [], "x" * 24 + " inputs"),
        ("x" * 40, ["X" * 24 + " inputs"], "x" * 22 + " inputs 2"),
        ("///", [], "inputs"),
    ],
)
def test_sheet_names_are_legal(model, taken, name):
    assert sheet_name(model, "inputs", taken) == name
