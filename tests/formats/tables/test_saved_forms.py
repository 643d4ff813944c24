import datetime
import io
import zipfile

import openpyxl
import pytest

from reldesk.formats.opening import open_file
from reldesk.formats.tables import sheet
from reldesk.formats.tables.importing import import_table
from reldesk.formats.tables.reading import Reading, Source
from reldesk.formats.tables.workbook import workbook_bytes
from reldesk.model.errors import RelDeskError
from reldesk.model.laws import Exponential, Probability
from tests.support.tables import BLOCKS, arrows, pasted, refusal

MEANS = [(20000, 8), (2500.5, 12.5), (4000, 24), (50000, 2)]
ARROWS = {
    ("start", "Motor"),
    ("Motor", "Pump A"),
    ("Motor", "Pump B"),
    ("Pump A", "Valve"),
    ("Pump B", "Valve"),
    ("Valve", "end"),
}
SEMICOLONS = BLOCKS.replace(",", ";")
ROWS = [["Name", "MTBF"], ["Motor", 20000], [101, 2500.5]]

FORMS = {
    "clean": BLOCKS,
    "tabs": BLOCKS.replace(",", "\t"),
    "decimal commas": SEMICOLONS.replace(".", ","),
    "thousands points": SEMICOLONS.replace(".", ",").replace("20000", "20.000").replace("2500", "2.500"),
    "thousands commas": BLOCKS.replace("20000", '"20,000"').replace("2500.5", '"2,500.5"'),
    "thousands spaces": SEMICOLONS.replace(".", ",").replace("20000", "20\u00a0000").replace("50000", "50'000"),
    "exponents": BLOCKS.replace("50000", "5.00E+04").replace("4000", "4×10³"),
    "full-width digits": BLOCKS.replace("4000", "４０００"),
    "letter case": BLOCKS.replace("Name,MTBF", "NAME,mtbf").replace("24,Motor", "24,MOTOR"),
    "spaces": BLOCKS.replace(",", " , "),
    "old line ends": BLOCKS.replace("\n", "\r"),
    "titles and gaps": "Cooling loop,,,\nTime,12:30\n\n" + BLOCKS.replace("Pump B,", ",,,\nPump B,", 1),
    "declared separator": "sep=;\n" + SEMICOLONS,
    "code fence": f"```csv\n{BLOCKS}```\n",
    "row of units": BLOCKS.replace("After\n", "After\n,[h],hours,-\n"),
    "subtotals": BLOCKS.replace("Valve,", "Subtotal,26500.5,,\nValve,"),
    "totals": BLOCKS + "Total,76500.5,46.5,\n",
    "spare columns": "".join(
        f"{a},{line},{b}\n"
        for line, a, b in zip(BLOCKS.splitlines(), ["ID", 1, 2, 3, 4], ["Location", *"abcd"], strict=True)
    ),
    "units in cells": BLOCKS.replace(",24,", ",1 day,").replace(",2,", ",120 min,"),
    "heading of two lines": BLOCKS.replace("MTBF", '"MTBF\n(h)"'),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_result(form):
    diagram = pasted(FORMS[form]).model
    assert [(node.life.mean, node.repair.mean) for node in diagram.nodes] == MEANS
    assert arrows(diagram) == ARROWS


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((encoding, "Kühl 펌프") for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        *(("cp1252", name) for name in ("Kühlpumpe", "Ärger", "Größe", "Öl é €")),
        *(("cp949", name) for name in ("냉각 펌프", "축", "펌프①")),
    ],
)
def test_encodings(tmp_path, encoding, name):
    path = tmp_path / "Loop.v2.CSV"
    path.write_bytes(BLOCKS.replace("Motor", name).replace("\n", "\r\n").encode(encoding))
    notes = []
    (diagram,) = open_file(path, warn=notes.append).models
    assert (diagram.name, diagram.nodes[0].id, diagram.nodes[1].life.mean) == ("Loop", name, 2500.5)
    assert bool(notes) == encoding.startswith("cp")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (BLOCKS.replace("4000", "tbd"), 'Row 4, column B ("MTBF"): "tbd" is not a number'),
        *(
            (BLOCKS.replace("4000", bad), "Row 4, column B")
            for bad in ("", "NaN", "inf", "#DIV/0!", "-4", "0", "1e999", "4 kg", "1.2.3", "3-4", "1_0")
        ),
        ("Name,FIT\nA,1e-999", "Row 2, column B"),
        (BLOCKS.replace(",24,", ",n/a,"), 'Row 4, column C ("MTTR")'),
        ("Name;MTBF\nA;1.500\nB;900", 'Row 2, column B ("MTBF"): "1.500" is ambiguous'),
        ("Name\tMTBF\nA\t900\nB\t1,500", "Row 3, column B"),
        ("Name;MTBF\nA;1.5\nB;2,5", '"2,5" has another decimal mark than "1.5" in row 2'),
        ("Name,MTBF\nA,20,000", "one number"),
        ("Name,MTBF,MTTR\nA,20,500,\nB,300,", "one number"),
        ("Name,MTBF\nA,20,5", "Row 2, column C"),
        ('Name,MTBF\n"A,20\nB,30\n', "Row 2 has a quotation mark"),
        ("Name,MTBF,MTBF\nA,1,2", "both give the MTBF"),
        ("Name,MTBF (furlongs)\nA,1", 'Row 1, column B ("MTBF (furlongs)")'),
        ("Name,Failure rate (x10^6/h)\nA,1", "cannot be converted"),
        ("Name,MTBF,Unit\nA,5,h\nB,2,years", 'Row 3, column C ("Unit")'),
        ("Name,MTBF\nA,-\nB,5", "Row 2, column B"),
        ("Name,MTBF\n", "no rows"),
        ("a,b\n1,2\n", "No row of headings"),
        (" \n,,\n", "empty"),
    ],
)
def test_refusals_name_the_cause(text, words):
    assert words in refusal(text)


def test_the_decimal_mark_can_be_chosen_or_shown_by_another_column():
    assert pasted("Name;MTBF\nA;1.500", decimal_mark=",").model.nodes[0].life.mean == 1500
    assert pasted("Name;MTBF\nA;1.500", decimal_mark=".").model.nodes[0].life.mean == 1.5
    assert pasted("Name;Shape;Scale\nA;1,500;2.500").model.nodes[0].life.scale == 2500


def test_whatever_is_left_out_is_noted():
    notes = " ".join(pasted("Title\nName,MTBF,MTRR\nA,5,1\n,,remark\nTotal,5,1").notes)
    assert all(words in notes for words in ("Row 1:", 'C ("MTRR")', "Row 4:", "Row 5:"))


def from_workbook(tmp_path, book, **choices):
    path = tmp_path / "book.xlsx"
    path.write_bytes(book) if isinstance(book, bytes) else book.save(path)
    return import_table(Source(path), choices=Reading(**choices))


def test_the_one_sheet_with_a_table_is_read(tmp_path):
    found = from_workbook(
        tmp_path, workbook_bytes({"Cover": [["Hello"]], "Curve": [["Time", "R"], [1, 0.5]], "Data": ROWS})
    )
    assert [(node.id, node.life.mean) for node in found.model.nodes] == [("Motor", 20000), ("101", 2500.5)]
    assert '"Cover"' in found.notes[0]


def test_two_sheets_with_tables_need_a_choice(tmp_path):
    book = workbook_bytes({"Old": ROWS[:2], "New": ROWS})
    with pytest.raises(RelDeskError, match='"Old" and "New"'):
        from_workbook(tmp_path, book)
    assert len(from_workbook(tmp_path, book, sheet="New").model.nodes) == 2


def one_block(heading, value, number_format=None):
    book = openpyxl.Workbook()
    book.active.append(["Name", heading])
    book.active.append(["A", value])
    book.active["B2"].number_format = number_format or book.active["B2"].number_format
    return book


@pytest.mark.parametrize(
    ("book", "law"),
    [
        (one_block("Reliability (%)", 0.995, "0.0%"), Probability(works=0.995)),
        (one_block("Reliability (%)", 99.5, '0.0"%"'), Probability(works=0.995)),
        (one_block("Reliability", 0.995, "0.0%"), Probability(works=0.995)),
        (one_block("MTBF", datetime.timedelta(hours=36), "[h]:mm"), Exponential(mean=36)),
    ],
)
def test_formatted_cells_mean_what_they_show(tmp_path, book, law):
    assert from_workbook(tmp_path, book).model.nodes[0].life == law


@pytest.mark.parametrize("value", [datetime.datetime(2020, 1, 5), "=2*1000", True])
def test_dates_truths_and_uncalculated_formulas_are_not_numbers(tmp_path, value):
    with pytest.raises(RelDeskError, match="Row 2, column B"):
        from_workbook(tmp_path, one_block("MTBF", value))


def with_sheet_changed(book, old, new):
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as source, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new) if "sheet1" in name else source.read(name))
    return changed.getvalue()


def test_a_formula_gives_its_saved_value(tmp_path):
    book = with_sheet_changed(workbook_bytes({"Data": ROWS}), b"<v>2500.5", b"<f>B2/8</f><v>2500.5")
    assert from_workbook(tmp_path, book).model.nodes[1].life.mean == 2500.5


def test_bombs_and_damaged_files_are_refused(tmp_path, monkeypatch):
    book = workbook_bytes({"Data": ROWS})
    with pytest.raises(RelDeskError, match="unpacks to"):
        from_workbook(tmp_path, with_sheet_changed(book, b"<sheetData>", b"<sheetData>" + b" " * 8_000_000))
    for damaged in (book[:300], with_sheet_changed(book, b"</row>", b"")):
        with pytest.raises(RelDeskError, match="damaged"):
            from_workbook(tmp_path, damaged)
    monkeypatch.setattr(sheet, "MOST_ROWS", 1000)
    with pytest.raises(RelDeskError, match="limit"):
        from_workbook(tmp_path, with_sheet_changed(book, b'<row r="3"', b'<row r="999999999"'))


@pytest.mark.parametrize(
    ("value", "number_format", "hours"),
    [(5, '0 "years"', 43800), (1.125, r"0.000\ \d", 27), (5000, '0.0, "kh"', 5000), (5, '[Red]0 "approx"', 5)],
)
def test_a_unit_in_the_number_format_is_read(tmp_path, value, number_format, hours):
    (block,) = from_workbook(tmp_path, one_block("MTBF", value, number_format)).model.nodes
    assert block.life == Exponential(mean=hours)


def test_a_merged_cell_counts_for_each_of_its_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Name", "MTBF", "After"], [None, "days"], ["M", 5], ["A", 6, "M"], ["B"], ["C", 7, "A|B"]]:
        book.active.append(row)
    for cells in ("A1:A2", "C1:C2", "B4:B5", "C4:C5", "A6:A7", "B6:B7"):
        book.active.merge_cells(cells)
    diagram = from_workbook(tmp_path, book).model
    assert [node.life.mean for node in diagram.nodes] == [120, 144, 144, 168]
    assert arrows(diagram) == {("start", "M"), ("M", "A"), ("M", "B"), ("A", "C"), ("B", "C"), ("C", "end")}


def test_a_total_is_never_taken_for_a_block_without_a_word():
    parts = "Name,FIT\nCPU,5\nTotal pressure probe,6\n"
    assert [node.id for node in pasted(f"{parts}Total FIT:,11").model.nodes] == ["CPU", "Total pressure probe"]
    assert "Row 4: its failure rate is the sum of those above" in pasted(f"{parts}System,11").notes[0]
    assert not pasted(f"{parts}Fan,12").notes


def test_a_unit_that_contradicts_its_heading_is_refused():
    assert 'FPMH is not in "1/h"' in refusal("Name,FPMH (1/h)\nA,5")
    assert pasted("Name,FIT (1e-9/h)\nA,5").model.nodes[0].life == Exponential(rate=5e-9)


def test_a_percentage_keeps_every_digit():
    assert pasted("Name,Reliability (%)\nA,99.9").model.nodes[0].life == Probability(works=0.999)


def test_quotes_in_one_column_show_that_the_comma_groups_thousands():
    assert [each.time for each in pasted('Time\n850\n"1,500"').model.observations] == [850, 1500]
