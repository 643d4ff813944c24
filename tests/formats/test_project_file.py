"""Reading and writing a project."""

import errno
import json
import os
import re

import pytest

import reldesk
from reldesk import RelDeskError
from reldesk.formats import disk
from reldesk.formats.project_file import decode_project, encode_project
from tests.support.diagrams import block, diagram, rate, series
from tests.support.files import file_text, law, project_of

PUMP = block("펌프 <b>", rate("2*λ"), law("weibull", shape=1.5, scale=0.1 + 0.2), x=-3, y=2.5)
MODELS = series(PUMP, {"id": "J", "type": "junction"}), diagram([block("B", rate(-1))], [], name="Half done")
PROJECT = project_of(*MODELS, parameters={"λ": 1e-300})
TEXT = file_text(*MODELS, parameters={"λ": 1e-300})


def test_a_project_comes_back_the_same_with_an_item_a_line(tmp_path):
    reldesk.save(PROJECT, tmp_path / "plant (1).reldesk")
    assert reldesk.load(tmp_path / "plant (1).reldesk") == PROJECT
    lines = (tmp_path / "plant (1).reldesk").read_text(encoding="utf-8").splitlines()
    assert [json.loads(line.rstrip(",")) for line in lines if '"id": "펌프' in line] == [PUMP]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_and_line_end_is_read(encoding):
    assert decode_project(encode_project(PROJECT).decode().replace("\n", "\r\n").encode(encoding)) == PROJECT


def test_a_version_with_a_point_is_read():
    assert decode_project(TEXT.replace('"version": 1', '"version": 1.0').encode()) == PROJECT


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"shape"', '"shpae"', 'repair: "shpae" is not a field here. Did you mean "shape"?'),
        ('"name": "S"', '"name": "S", "remarks": 1', '"remarks" is not a field here. Remove it.'),
        ('"weibull"', '"wiebull"', "Use one of: exponential, weibull"),
        ('"shape": 1.5, ', "", '"shape" is missing'),
        ('"shape": 1.5', '"shape": true', "repair.shape: must be a number or text in quotes, but is true or false"),
        ('"shape": 1.5', '"shape": 1.5, "shape": 2', '"shape" is given twice'),
        ("1e-300", "null", 'Parameter "λ": must be a number'),
        ("1e-300", "1" * 5000, "thousands of digits"),
        ("1e-300", "[" * 100_000, "nested"),
        ("1e-300", "1e-300,", "comma"),
        ("1e-300", "// none", "no comments"),
        ("1e-300}}", "", "cut short"),
        ('"version": 1', '"version": 999', "version 999"),
        ('"reldesk"', '"other"', "not a RelDesk project"),
        ('"Half done"', '"S"', '2 models are named "S"'),
        ('"Half done"', r'"\ud800"', "half of a character"),
        ('"id": "J"', '"id": "start"', "start and end always exist"),
        ('"to": "J"', '"to": "K"', 'no node "K"'),
        ('"x": -3', '"x": 1e30', "must be within"),
        ('"name": "S"', '"name": "S", "end": {"x": 0, "y": -1e300}', 'y of end in "S" must be within'),
        (TEXT, "", "empty"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_file_is_refused_with_its_cause(old, new, message):
    assert old in TEXT
    with pytest.raises(RelDeskError, match=re.escape(message)):
        decode_project(TEXT.replace(old, new).encode())


def test_a_legacy_code_page_is_refused_by_line():
    with pytest.raises(RelDeskError, match="Line 2 is not UTF-8"):
        decode_project('{\n"Kühlung"}'.encode("cp1252"))


def test_files_that_cannot_be_read(tmp_path, monkeypatch):
    for path in (tmp_path, tmp_path / "missing.reldesk"):
        with pytest.raises(RelDeskError, match="Cannot read"):
            reldesk.load(path)
    reldesk.save(PROJECT, tmp_path / "large.reldesk")
    monkeypatch.setattr(disk, "MOST_BYTES", 10)
    with pytest.raises(RelDeskError, match="size limit"):
        reldesk.load(tmp_path / "large.reldesk")


def full_disk(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize(
    ("call", "fault", "message"),
    [("fsync", full_disk, "No space"), ("replace", full_disk, "No space"), ("access", lambda *_: False, "read-only")],
)
def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch, call, fault, message):
    path = tmp_path / "plant.reldesk"
    path.write_bytes(b"old")
    with monkeypatch.context() as patch:
        patch.setattr(os, call, fault)
        with pytest.raises(RelDeskError, match=message):
            reldesk.save(PROJECT, path)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == {path: b"old"}


def test_a_save_needs_a_folder_and_a_file_name(tmp_path):
    for path in (tmp_path, tmp_path / "missing" / "plant.reldesk"):
        with pytest.raises(RelDeskError, match="Cannot save"):
            reldesk.save(PROJECT, path)


@pytest.mark.skipif(os.name == "nt", reason="needs modes and links")
def test_a_save_keeps_the_mode_and_follows_a_link(tmp_path):
    real, link = tmp_path / "real.reldesk", tmp_path / "link.reldesk"
    real.touch(0o600)
    link.symlink_to(real)
    reldesk.save(PROJECT, link)
    assert (link.is_symlink(), real.stat().st_mode & 0o777, reldesk.load(real)) == (True, 0o600, PROJECT)
