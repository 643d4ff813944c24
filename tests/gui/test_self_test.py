import json
from types import SimpleNamespace

import pytest

from reldesk.gui.self_test import SelfTest
from reldesk.model.errors import RelDeskError


def test_a_demo_that_cannot_be_solved_fails_it(desk, tmp_path):
    lost = {"from": "a", "to": "nowhere", "rate": 1}
    model = {"kind": "markov", "name": "Lost", "states": [{"id": "a"}], "transitions": [lost]}
    path = tmp_path / "lost.reldesk"
    path.write_text(json.dumps({"format": "reldesk", "version": 1, "models": [model]}))
    with pytest.raises(RelDeskError, match='"Lost" was not solved'):
        SelfTest(desk.window).solve(SimpleNamespace(path=path, title="Lost"))


def test_a_report_that_cannot_be_written_fails_it(desk, tmp_path):
    with pytest.raises(RelDeskError, match="absent"):
        SelfTest(desk.window).write_report(tmp_path / "absent" / "report.xlsx")
