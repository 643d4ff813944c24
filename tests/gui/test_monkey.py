"""Any exception in a slot or a worker fails these. RELDESK_MONKEY=FIRST:LAST:STEPS plays more seeds, for longer."""

import os
import sys

import pytest
from PySide6.QtWidgets import QFileDialog, QInputDialog

from reldesk.formats.demos import RESOURCES
from reldesk.formats.project_file import read_project
from reldesk.model.errors import RelDeskError
from tests.support.monkey import Monkey

FIRST, LAST, STEPS = map(int, os.environ.get("RELDESK_MONKEY", "0:1:60").split(":"))
DEMOS = sorted((RESOURCES / "demos").glob("*.reldesk"))


@pytest.fixture
def _unattended(monkeypatch):
    """Dialogs are cancelled, and a refusal is no fault."""
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: ("", ""))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: ("", ""))
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("", False))


@pytest.mark.usefixtures("_unattended")
@pytest.mark.parametrize("seed", range(FIRST, LAST + 1))
def test_random_use_raises_nothing_and_can_be_saved_and_undone(desk, monkeypatch, seed):
    report = sys.excepthook
    monkeypatch.setattr(sys, "excepthook", lambda *fault: isinstance(fault[1], RelDeskError) or report(*fault))
    original = read_project(DEMOS[(seed + 1) % len(DEMOS)])
    desk.document.open(original)
    monkey = Monkey(desk, seed)
    for _ in range(STEPS // 10):
        monkey.play(10)
        monkey.check_file()
    while desk.document.undo_label:
        desk.document.undo()
    assert desk.document.project == original
