from types import SimpleNamespace

import pytest

from reldesk.formats.demos import DEMOS
from reldesk.formats.project_file import read_project, write_project
from reldesk.gui.self_test import SelfTest
from reldesk.model.errors import RelDeskError
from reldesk.model.values import replace


def test_a_demo_that_cannot_be_solved_fails_it(desk, tmp_path):
    path = tmp_path / "lost.reldesk"
    # Without its parameters, none of its rates has a value.
    write_project(replace(read_project(DEMOS[0].path), parameters={}), path)
    with pytest.raises(RelDeskError, match="was not solved"):
        SelfTest(desk.window).solve(SimpleNamespace(path=path, title="Lost"))


def test_a_report_that_cannot_be_written_fails_it(desk, tmp_path):
    with pytest.raises(RelDeskError, match="absent"):
        SelfTest(desk.window).write_report(tmp_path / "absent" / "report.xlsx")
