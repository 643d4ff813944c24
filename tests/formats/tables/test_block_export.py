import openpyxl
import pytest

from reldesk.analysis.context import Context
from reldesk.formats.opening import open_file
from reldesk.formats.tables.block_export import block_table, export_block_table
from reldesk.model import laws
from reldesk.model.errors import RelDeskError
from reldesk.model.project import Project
from reldesk.model.rbd import (
    Block,
    CommonCause,
    Diagram,
    Junction,
    Link,
    Mirror,
    Preventive,
    Standby,
    StandbyUnit,
    Subdiagram,
)
from reldesk.model.values import replace
from tests.support.tables import arrows

LAWS = [
    laws.Exponential(rate=1 / 3e7),
    laws.Exponential(mean=1.234),
    laws.Exponential(rate=0),
    laws.Weibull(shape=2, scale=0.1 + 0.2, location=5),
    laws.Lognormal(mu=-1, sigma=0.5),
    laws.Normal(mean=5, sd=2),
    laws.Gamma(shape=2.5, rate=1e-20),
    laws.Uniform(low=0, high=3),
    laws.Erlang(phases=3, rate=2),
    laws.Hypoexponential(rates=(1, 2)),
    laws.Hyperexponential(weights=(0.25, 0.75), rates=(1, 2)),
    laws.PhaseType(initial=(1, 0), generator=((-2, 1), (0, -1))),
    laws.Constant(time=4),
]
NAMES = [
    "=1+1",
    "<b>P&ID</b>",
    "a|b",
    "'=x",
    "냉각",
    'say "hi", ok',
    "007",
    "pump",
    "Pump",
    "-5",
    "back\\",
    "Name",
    "Total",
]
LIFE = laws.Exponential(mean=1.234)


def in_series(nodes, *more_links, **settings):
    ids = ["start", *(node.id for node in nodes), "end"]
    return Diagram(name="D", nodes=tuple(nodes), links=(*map(Link, ids, ids[1:]), *more_links), **settings)


DIAGRAMS = {
    "every law": in_series([Block(id=name, life=law, repair=law) for name, law in zip(NAMES, LAWS, strict=True)]),
    "one ambiguous number": in_series([Block(id="A", life=LIFE)]),
    "every node": in_series(
        [
            Block(id="A", life=LIFE, repair_cost=5, preventive=Preventive(age=3, duration=LIFE)),
            Block(id="B", life=LIFE),
            Block(id="P", life=laws.Probability(works=0.9)),
            Junction(id="J", k=2),
            Mirror(id="M", of="A"),
            Standby(id="S", units=(StandbyUnit(life=LIFE, count=2),), switch=0.9),
        ],
        Link("A", "J", two_way=True),
        Link("B", "end"),
        crews=2,
        ageing="while_system_up",
        downtime_cost=7,
        mission_time=100,
        common_causes=(CommonCause(id="C", members=("A", "B"), beta=0.1),),
    ),
    "loose ends": Diagram(
        name="D",
        nodes=tuple(Block(id=name, life=LIFE) for name in "ABC"),
        links=(Link("start", "A"), Link("A", "end"), Link("start", "B"), Link("C", "end")),
    ),
}


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize("unit", ["h", "year", "Lastwechsel"])
@pytest.mark.parametrize("case", DIAGRAMS)
def test_an_exported_table_imports_back(tmp_path, case, unit, suffix):
    diagram, path = DIAGRAMS[case], tmp_path / f"D{suffix}"
    assert export_block_table(Context(), Project(time_unit=unit, models=(diagram,)), "D", path) == []
    project = open_file(path, warn=lambda note: None)
    (back,) = project.models
    assert project.time_unit == unit
    assert arrows(back) == arrows(diagram)
    assert replace(back, links=()) == replace(diagram, links=())


def test_names_stay_text_and_numbers_numbers(tmp_path):
    path = tmp_path / "D.xlsx"
    export_block_table(Context(), Project(models=(DIAGRAMS["every law"],)), "D", path)
    name, rate, *_ = openpyxl.load_workbook(path).active[2]
    assert (name.value, name.data_type, rate.value) == ("=1+1", "s", 1 / 3e7)


def test_what_a_table_cannot_hold_is_named():
    diagram = in_series([Block(id="A", life=laws.Exponential(rate="2*r")), Subdiagram(id="S", model="Inner")])
    rows, (expressions, inner) = block_table(Project(parameters={"r": 0.25}, models=(diagram,)), "D")
    assert rows[1][1] == 0.5
    assert "parameters" in expressions
    assert '"Inner"' in inner
    with pytest.raises(RelDeskError, match="Rename"):
        block_table(Project(models=(in_series([Block(id="A ", life=LIFE)]),)), "D")
