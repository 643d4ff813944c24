import math

import pytest

from reldesk.formats.tables.reading import Column
from reldesk.model.laws import Erlang, Exponential, Lognormal, Probability, Weibull
from reldesk.model.project import Project
from reldesk.model.rbd import Block, KOutOfN, Unit
from reldesk.model.values import replace
from tests.support.tables import BLOCKS, arrows, pasted, refusal


@pytest.mark.parametrize(
    ("heading", "per_hour"),
    [
        ("Failure rate", 2),
        ("failure_rate [1/h]", 2),
        ("Failure rate (h⁻¹)", 2),
        ("Failure rate λ (per year)", 2 / 8760),
        ("Failure rate /yr", 2 / 8760),
        ("Failure rate (failures/day)", 2 / 24),
        ("Failure rate (FIT)", 2e-9),
        ("Failure rate (per 10⁶ h)", 2e-6),
        ("Failure rate (1/(10^6 h))", 2e-6),
        ("Failure rate (failures per million hours)", 2e-6),
        ("Failure rate (×10⁻⁶/h)", 2e-6),
        ("Failure rate (1E-6/hr)", 2e-6),
        ("Failure rate (%/1000 h)", 2e-5),
        ("FPMH", 2e-6),
        ("fit", 2e-9),
        ("MTBF (years)", 1 / 17520),
        ("MTBF in days", 1 / 48),
        ("MTBF/min", 30),
        ("MTTF_hours", 0.5),
        ("MTTF (x1000 h)", 1 / 2000),
        ("Mean time between failures (MTBF) [d]", 1 / 48),
    ],
)
@pytest.mark.parametrize(("unit", "hours"), [("h", 1), ("d", 24)])
def test_units_are_converted_to_the_projects(heading, per_hour, unit, hours):
    (block,) = pasted(f"Name,{heading}\nA,2", Project(time_unit=unit)).model.nodes
    assert block.life.evaluated_rate() == pytest.approx(2 if heading == "Failure rate" else per_hour * hours, rel=1e-14)


def test_a_new_project_takes_a_unit_that_is_not_time():
    assert pasted("Name,MTBF (cycles)\nA,2").time_unit == "cycles"
    assert "cannot be converted" in refusal("Name,MTBF (cycles)\nA,2", Project())
    assert "Row 1, column C" in refusal("Name,MTBF (cycles),MTTR (h)\nA,2,1")


def test_each_row_may_have_its_own_law_and_with_no_after_they_are_in_series():
    diagram = pasted(
        "Name;Beta;Eta (d);Reliability (%);Phases;Rate;Life law (d)\n"
        "W;2;10\nP;;;99.5\nE;;;;3;0.5\nL;;;;;;lognormal(mu=1, sigma=0.5)"
    ).model
    assert [node.life for node in diagram.nodes] == [
        Weibull(shape=2, scale=240),
        Probability(works=0.995),
        Erlang(phases=3, rate=0.5),
        Lognormal(mu=1 + math.log(24), sigma=0.5),
    ]
    assert arrows(diagram) == {("start", "W"), ("W", "P"), ("P", "E"), ("E", "L"), ("L", "end")}


def test_a_quantity_is_never_ignored():
    found = pasted("Part,Qty,Must work,MTBF\nA,3,,10\nB,3,2,10\nC,1,,10")
    unit = Unit(life=Exponential(mean=10), count=3)
    assert found.model.nodes == (
        KOutOfN(id="A", k=3, units=(unit,)),
        KOutOfN(id="B", k=2, units=(unit,)),
        Block(id="C", life=unit.life),
    )
    assert "Row 2:" in found.notes[0]


def test_a_spare_subsystem_column_does_not_make_a_parts_table():
    assert [node.id for node in pasted("Subsystem,Name,MTBF,Cost\nX,A,5,1").model.nodes] == ["A"]


def test_expressions_need_the_projects_parameters():
    assert pasted("Name,MTBF (d)\nA,2*m", Project(parameters={"m": 5})).model.nodes[0].life.mean == "(2*m)*24"
    assert "not a number" in refusal("Name,MTBF\nA,2*m")


def test_a_column_can_be_read_otherwise():
    columns = {1: Column("mttf", "year"), 2: Column()}
    assert pasted(BLOCKS, columns=columns).model.nodes[0] == Block(id="Motor", life=Exponential(mean=20000 * 8760))


def test_columns_that_agree_are_accepted():
    assert pasted("Name,MTBF,FIT\nA,300000,3333").model.nodes[0].life == Exponential(mean=300000)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Name,MTBF,FIT\nA,300000,5000", "Row 2, column C"),
        ("Name,Shape,Scale\nA,2,", "Row 2, column C"),
        ("Name,Distribution,Shape,Scale\nA,Weibull,2,3\nB,Gamma,2,3", "Row 3, column B"),
        ("Name;Life law\nA;gamma(shape=-1, rate=2)", "shape: must be more than 0"),
        ("Name;Life law\nA;gama(shape=1, rate=2)", "Row 2, column B"),
        ("Name,Reliability\nA,99.5", "put (%) in the heading"),
        ("Name,MTBF\nA,1\nA,2", '"A" is also in row 2'),
        ("Name,MTBF\n,1", "Row 2, column A"),
        ("Name,MTBF\nA,1\nend,2", "Row 3, column B"),
        ("Name,MTBF,After\nA,1,\nB,1,B", "Row 3, column C"),
        (
            BLOCKS.replace("24,Motor", "24,Motr"),
            'Row 4, column D ("After"): no row is named "Motr". Did you mean "Motor"?',
        ),
    ],
)
def test_refusals(text, words):
    assert words in refusal(text)


def test_an_update_changes_only_what_the_table_gives():
    diagram = pasted(BLOCKS).model
    diagram = replace(diagram, nodes=tuple(replace(node, x=10, y=20) for node in diagram.nodes))
    project = Project(models=(diagram,))
    found = pasted("Name,MTTR (d)\npump a,2\nValve,\nFan,1", project, diagram.name)
    motor, pump, *rest = diagram.nodes
    assert found.model == replace(diagram, nodes=(motor, replace(pump, repair=Exponential(mean=48)), *rest))
    assert '"Fan"' in found.notes[-1]
    assert "No name in the table" in refusal("Name,MTBF\nFan,1", project, diagram.name)
