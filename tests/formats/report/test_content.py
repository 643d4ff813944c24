import math
from pathlib import Path

import pytest

from reldesk.analysis.context import Context
from reldesk.formats.report import blocks, solving
from reldesk.formats.report.content import Exhibits, report
from reldesk.formats.report.findings import Order, outcome_of
from reldesk.formats.report.kinds import KINDS
from reldesk.formats.report.web import html_bytes
from reldesk.model import kinds
from reldesk.model.errors import RelDeskError
from reldesk.model.project import Project
from reldesk.model.studies.examples import cooling_plant
from reldesk.model.values import replace
from tests.support.files import exponential, links, project_of
from tests.support.reports import AWKWARD, pump_project, pumps, series


def content_of(project, **choices):
    order = Order(project, Path("out.html"), "Plant", **choices)
    everything = solving.gather(Context(), order)
    return report(order, everything, [Exhibits()] * len(everything))


def parts(chapter, kind):
    return [block for block in chapter.blocks if isinstance(block, kind)]


def table(chapter, title):
    (found,) = [one for one in parts(chapter, blocks.Table) if one.title.startswith(title)]
    return found


def by_name(found):
    return {row[0]: dict(zip(found.headings, row, strict=True)) for row in found.rows}


def assumptions(*models):
    return " ".join(
        parts(content_of(project_of(*models, parameters={"lam": 0.001})).chapters[0], blocks.Bullets)[0].items
    )


@pytest.fixture(scope="module")
def chapter():
    return content_of(pump_project()).chapters[0]


def test_every_kind_of_model_has_an_entry():
    assert KINDS.keys() == kinds.KINDS.keys()


def test_the_headline_is_the_closed_form(chapter):
    reliability = math.exp(-0.03) * (1 - (1 - math.exp(-0.2)) ** 2)
    mttf = 2 / 0.0023 - 1 / 0.0043
    assert parts(chapter, blocks.Tiles)[0].items[:2] == [
        ("Reliability at 100 h, without repair", f"{reliability:.4f}", "exact"),
        ("Mean time to failure, without repair", f"{mttf:.1f} h", "numerical, to 1e-10"),
    ]


@pytest.mark.parametrize(
    ("life", "fields", "value"),
    [(exponential(0.01), {"times": [100]}, "0.3679"), ({"law": "probability", "works": 0.75}, {}, "0.75")],
)
def test_reliability_heads_a_model_that_has_only_one(life, fields, value):
    model = series(1, **fields) | {"nodes": [{"id": "B0", "life": life}]}
    label, shown, _ = parts(content_of(project_of(model)).chapters[0], blocks.Tiles)[0].items[0]
    assert (label.split()[0], shown) == ("Reliability", value)


def test_inputs_have_their_units_and_their_expressions(chapter):
    assert by_name(table(chapter, "Blocks"))[AWKWARD[1]]["Life"] == "Exponential: Rate 2*lam = 0.002 /h"
    assert by_name(table(chapter, "Settings"))["Mission time"]["Value"] == "100 h"


def test_weak_points_are_the_closed_forms(chapter):
    feed, first, second, valve = AWKWARD
    assert any(f"2 single points of failure: {feed} and {valve}." in p.text for p in parts(chapter, blocks.Paragraph))
    assert table(chapter, "Likeliest minimal cut sets at 100 h").rows[0] == [
        f"{first}, {second}",
        2,
        pytest.approx(math.expm1(-0.2) ** 2),
    ]
    birnbaum = by_name(table(chapter, "Importance in the long run"))[feed]["Birnbaum"]
    assert birnbaum == pytest.approx(0.1 / 0.1002 * (1 - (0.002 / 0.102) ** 2))


def test_every_figure_has_its_method(chapter):
    explained = {label for row in parts(chapter, blocks.Table)[-1].rows for label in row[0].split("; ")}
    figures = {row[0].split(" at ")[0].removesuffix(", without repair") for row in table(chapter, "Figures").rows}
    assert len(figures) > 15
    assert figures <= explained


def test_only_the_assumptions_that_apply_are_given():
    plain, shared = assumptions(series(2)), assumptions(pumps(crews=1, ageing="while_system_up"))
    assert "No block is repaired" in plain
    assert not any(word in plain for word in ("crew", "ageing", "standby", "mirror"))
    assert "share 1 crew" in shared
    assert "neither age nor fail" in shared
    cause = {"id": "Fire", "members": ["B0", "B1"], "beta": 0.1}
    assert "No common cause" in plain
    assert "No common cause" not in assumptions(series(2, common_causes=[cause]))


def test_a_subdiagram_brings_its_assumptions_and_its_chapter():
    group = {"id": "G", "type": "standby", "switch": 0.9, "units": [{"life": exponential(0.01), "count": 2}]}
    inner = {"kind": "rbd", "name": "Inner", "nodes": [group], "links": links(["start", "G", "end"])}
    outer = inner | {"name": "Outer", "nodes": [{"id": "G", "type": "subdiagram", "model": "Inner"}]}
    assert "failed switch-over" in assumptions(outer, inner)
    chapters = content_of(project_of(series(1), inner, outer), model="Outer").chapters
    assert [one.title for one in chapters] == ["Outer", "Inner"]
    assert table(chapters[1], "Units of groups").rows == [("G", "Exponential: Rate 0.01 /h", "2")]


def test_a_model_with_an_error_is_reported_and_the_rest_are_solved():
    broken = series(1, "Broken") | {"nodes": [{"id": "B0", "life": exponential(-1)}]}
    content = content_of(project_of(broken, series(1)))
    assert any(getattr(block, "tone", "") == "error" and '"Broken"' in block.text for block in content.summary)
    assert "must be at least 0" in parts(content.chapters[0], blocks.Paragraph)[0].text
    assert table(content.chapters[0], "Blocks").rows == [("B0", "Exponential: Rate -1 /h")]
    assert parts(content.chapters[1], blocks.Tiles)[0].items[0][1] == "1,000 h"


def test_a_study_with_no_answer_counts_as_unsolved():
    project = Project(models=(replace(cooling_plant("Design"), limits={"cost": 1}, target=None),))
    (refusal,) = outcome_of(solving.gather(Context(), Order(project, Path("out.html"), "Plant"))).refusals
    assert refusal.startswith('Model "Design": ')


def test_what_no_method_gives_is_stated():
    model = pumps()
    model["nodes"][0]["proof_test"] = {"period": 100}
    order = Order(project_of(model, parameters={"lam": 0.001}), Path("out.html"), "Plant")
    everything = solving.gather(Context(), order)
    (warning,) = outcome_of(everything).warnings
    assert "Long-run availability" in warning
    assert "only a simulation honours hidden failures" in warning
    shown = parts(report(order, everything, [Exhibits()]).chapters[0], blocks.Paragraph)
    assert [one for one in shown if one.tone == "warning" and one.text in warning]


def test_a_sweep_that_fails_leaves_the_other_results():
    chapter = content_of(pump_project(sweep={"parameter": "lam", "values": [0.001, -1]})).chapters[0]
    assert "Not solved: Sweep" in parts(chapter, blocks.Paragraph)[0].text
    assert parts(chapter, blocks.Tiles)


def test_a_sweep_keeps_the_tail_of_a_chance_that_rounds_to_one():
    model = series(1, mission_time=1, sweep={"parameter": "lam", "values": [1e-20]})
    model["nodes"][0]["life"] = exponential("lam")
    swept = table(content_of(project_of(model, parameters={"lam": 1e-20})).chapters[0], "By lam")
    assert by_name(swept)["1e-20"]["Unreliability at the mission time"] == "1e-20"


def test_slow_explanations_are_given_up_and_said_to_be(monkeypatch):
    monkeypatch.setattr(solving, "PATIENCE_SECONDS", -1)
    chapter = content_of(pump_project()).chapters[0]
    assert "it would take over" in " ".join(parts(chapter, blocks.Bullets)[-1].items)
    assert parts(chapter, blocks.Tiles)


def test_a_long_list_is_cut_and_says_so():
    chapter = content_of(project_of(series(250))).chapters[0]
    assert (len(table(chapter, "Blocks").rows), table(chapter, "Blocks").note) == (
        200,
        "The first 200 of 250 are listed.",
    )
    assert table(chapter, "Likeliest").note.startswith("The first 15 of 250")


def test_an_override_is_used_and_recorded():
    content = content_of(pump_project(), overrides={"lam": "0.002"})
    assert content.summary[-1].rows == [["lam", "0.002", "Set to 0.002 for this run; the file has 0.001."]]
    assert parts(content.chapters[0], blocks.Tiles)[0].items[1][1] == f"{2 / 0.0043 - 1 / 0.0083:.1f} h"
    with pytest.raises(RelDeskError, match="no parameter"):
        content_of(pump_project(), overrides={"mu": 1})


def test_plots_get_times_that_show_the_transient():
    order = Order(pump_project(times=[1000, 3000]), Path("out.pdf"), "Plant")
    (found,) = solving.gather(Context(), order, for_plots=True)
    assert (len(found.filled_in.times), found.filled_in.times[-1]) == (101, 3000)
    # Repairs take 10 h, so e^(-t/10) is down to 1e-3 at 69 h.
    assert 69 < found.transient.times[-1] < 150


def test_html_keeps_text_as_text():
    page = html_bytes(content_of(pump_project(notes="<script>x</script>\x07")), lambda _: None).decode()
    assert "&lt;b&gt;P&amp;ID&lt;/b&gt;" in page
    assert "냉각 펌프" in page
    assert not any(text in page for text in ("<b>", "<script", "\x07", "http"))
