from math import exp

import pytest

from reldesk.analysis.context import Context
from reldesk.analysis.query import Query
from reldesk.analysis.rbd import sets
from tests.support.diagrams import block, diagram, parallel, rate, solved
from tests.support.files import project_of

ARCS = [("start", "b"), ("start", "A"), ("A", "C"), ("b", "C"), ("C", "end")]
MODEL = diagram(
    [block("b", rate(0.2), rate(0.8)), block("C", rate(0.001), rate(0.999)), block("A", rate(0.1), rate(0.9))],
    ARCS,
    mission_time=10,
)


def test_lists_are_by_size_and_then_by_name():
    result = solved(MODEL, "cut_sets path_sets cut_set_count path_set_count working_state_count")
    assert (result["cut_sets"], result["path_sets"]) == ([["C"], ["A", "b"]], [["A", "C"], ["C", "b"]])
    assert (result["cut_set_count"], result["path_set_count"], result["working_state_count"]) == (2, 2, 3)
    assert not result["about"]["cut_sets"]["cut_off"]


def test_a_list_that_is_cut_off_says_so(monkeypatch):
    monkeypatch.setattr(sets, "MOST_LISTED", 1)
    monkeypatch.setattr(sets, "MOST_RANKED", 1)
    result = solved(MODEL, "cut_sets")
    assert (result["cut_sets"], result["about"]["cut_sets"]["cut_off"]) == ([["C"]], True)
    ranked = sets.ranked_sets(Context(), Query(project_of(MODEL), "S"), True)
    assert (len(ranked.sets), ranked.total, ranked.about.cut_off) == (1, 2, True)


def test_the_ranking_follows_the_time():
    query = Query(project_of(MODEL), "S")
    at_mission = sets.ranked_sets(Context(), query, True)
    assert (at_mission.time, [s.order for s in at_mission.sets]) == (10, [2, 1])
    assert at_mission.sets[0].probability == pytest.approx((1 - exp(-1)) * (1 - exp(-2)))
    assert [s.members for s in sets.ranked_sets(Context(), query, True, 0.001).sets] == [("C",), ("A", "b")]
    long_run = sets.ranked_sets(Context(), query, False, long_run=True)
    assert [s.probability for s in long_run.sets] == pytest.approx([0.9 * 0.999, 0.8 * 0.999])
    assert long_run.system_probability == pytest.approx(0.98 * 0.999)


def test_a_common_cause_can_be_a_single_point_of_failure():
    cause = {"id": "Flood", "members": ["A", "B"], "beta": 0.1}
    model = parallel(block("A", rate(1)), block("B", rate(1)), common_causes=[cause])
    assert sets.single_points_of_failure(Context(), Query(project_of(model), "S")) == ["Flood"]
    assert solved(model, "cut_sets")["cut_sets"] == [["Flood"], ["A", "B"]]
