import pytest

from reldesk.model.laws import Erlang, Exponential
from reldesk.model.project import Project
from reldesk.model.studies.allocation import Allocation, Option, Subsystem
from reldesk.model.studies.life_data import LifeData, Observation
from tests.support.tables import arrows, pasted, refusal

RATES = {("OK", "Worn"): 0.002, ("Worn", "OK"): 0.5, ("Worn", "Down"): 0.001, ("Down", "OK"): 0.25}
GENERATOR = [
    ["", "OK", "Worn", "Down"],
    ["OK", -0.002, 0.002, 0],
    ["Worn", 0.5, -0.501, 0.001],
    ["Down", 0.25, 0, -0.25],
]
# 1, then 2 parallel to 3, then 4; 5 is start and 6 is end.
ARROWS = {("start", "1"), ("1", "2"), ("1", "3"), ("2", "4"), ("3", "4"), ("4", "end")}
NODES = ["1", "2", "3", "4", "start", "end"]
ADJACENCY = [["", *NODES], *([a, *(int((a, b) in ARROWS) for b in NODES)] for a in NODES)]


def text(rows):
    return "\n".join("\t".join(map(str, row)) for row in rows)


def transposed(rows):
    return list(zip(*rows, strict=True))


@pytest.mark.parametrize(
    "table",
    [
        text([("From", "To", "Rate"), *((*pair, rate) for pair, rate in RATES.items())]),
        text([("to", "from", "Rate (1/d)"), *((b, a, 24 * rate) for (a, b), rate in RATES.items())]),
        text([("From", "To", "Mean time"), *((*pair, 1 / rate) for pair, rate in RATES.items())]),
        text(GENERATOR),
        text(transposed(GENERATOR)),
        text(row[::-1] for row in GENERATOR),
        text(row[1:] for row in GENERATOR),
        text([["Pump"], *GENERATOR]),
        text([cell if isinstance(cell, str) or cell > 0 else "" for cell in row] for row in GENERATOR),
        text([(cell or "Rates (1/d)") if isinstance(cell, str) else 24 * cell for cell in row] for row in GENERATOR),
    ],
)
def test_chains(table):
    chain = pasted(table).model
    assert {(t.source, t.target): t.rate for t in chain.transitions} == pytest.approx(RATES)
    assert [(s.id, s.up, s.initial) for s in chain.states] == [("OK", True, 1), ("Worn", True, 0), ("Down", False, 0)]


def test_a_matrix_with_no_names_is_numbered():
    found = pasted("-3,1,2\n1,-1,0\n2,0,-2")
    assert [(t.source, t.target, t.rate) for t in found.model.transitions] == [
        ("1", "2", 1),
        ("1", "3", 2),
        ("2", "1", 1),
        ("3", "1", 2),
    ]
    assert "taken as up" in found.notes[0]


def test_a_table_can_say_which_states_are_up():
    chain = pasted("State,A,B,Up,Initial\nA,-1,1,no,0.25\nB,2,-2,yes,0.75").model
    assert [(s.up, s.initial) for s in chain.states] == [(False, 0.25), (True, 0.75)]
    assert [s.up for s in pasted("From,To,Rate,To is up\nA,B,1,0\nB,A,1,1").model.states] == [True, False]


@pytest.mark.parametrize("turn", [list, transposed])
@pytest.mark.parametrize(
    "rows",
    [
        ADJACENCY,
        [row[1:] for row in ADJACENCY[1:]],
        [[{"start": 5, "end": 6}.get(cell, cell) for cell in row] for row in ADJACENCY],
        [[cell.upper() if isinstance(cell, str) else cell or "" for cell in row] for row in ADJACENCY],
    ],
)
def test_an_adjacency_matrix_in_either_orientation(rows, turn):
    found = pasted(text(turn(rows)))
    assert arrows(found.model) == ARROWS
    assert "stand-in" in found.notes[-1]


def test_an_adjacency_matrix_may_have_lives_and_two_way_links():
    diagram = pasted("Name,start,A,B,end,MTBF\nstart,0,1,0,0,\nA,1,0,1,0,5\nB,0,1,0,1,6\nend,0,0,1,0,").model
    assert arrows(diagram) == {("start", "A"), ("A", "B"), ("B", "A"), ("B", "end")}
    assert [node.life.mean for node in diagram.nodes] == [5, 6]


def test_parts_keep_the_studys_settings():
    old = Allocation(name="S", time=50, limits={"Cost": 9}, subsystems=(Subsystem(id="Valve", k=2, max_units=7),))
    table = "Subsystem,Max units,Part,Phases,Rate,COST ($),Maker\n"
    table += "Pump,4,Small,2,0.5,1,X\n,,Big,,0.25,$3,Y\nValve,,Gate,,1,2,Z"
    study = pasted(table, Project(models=(old,)), "S").model
    small = Option(id="Small", life=Erlang(phases=2, rate=0.5), uses={"Cost": 1})
    big = Option(id="Big", life=Exponential(rate=0.25), uses={"Cost": 3})
    assert study.subsystems[0] == Subsystem(id="Pump", max_units=4, options=(small, big))
    assert (study.time, study.limits, study.subsystems[1].k, study.subsystems[1].max_units) == (50, {"Cost": 9}, 2, 7)


OBSERVATIONS = (Observation(time=48), Observation(time=60, failed=False, count=3))


@pytest.mark.parametrize(
    "table",
    [
        "time,status,count\n48,1,1\n60,0,3",
        "Time (d);Status;Count\n2;Failed;1\n2,5;censored;3",
        "Days,Censored,Qty\n2,0,1\n2.5,1,3",
        "Number in State,State F or S,State End Time\n1,F,48\n3,S,60",
        "Age,Outcome,Count\n48,f,1\n60,suspended,3\n70,S,0",
        "Time,Failures,Suspensions\n48,1,0\n60,,3",
    ],
)
def test_life_data(table):
    assert pasted(table).model.observations == OBSERVATIONS


@pytest.mark.parametrize(
    "table", ["Time\n12,5\n7", "Time\n12.5\n7", "Run 4\nTime, h\n12.5\n7", "Serial,Time\nA,12.5\nB,7"]
)
def test_times_alone_are_failures(table):
    assert pasted(table).model.observations == (Observation(time=12.5), Observation(time=7))


def test_a_paste_into_a_study_needs_no_headings():
    project = Project(models=(LifeData(name="L", observations=OBSERVATIONS),))
    assert pasted("48\t1\t1\n60\t0\t3\n", project, "L").model.observations == 2 * OBSERVATIONS
    assert [o.time for o in pasted("12,5\n7,25\n", project, "L").model.observations[2:]] == [12.5, 7.25]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Time,Status\n5,2", "Row 2, column B"),
        ("Time,Status\n5,1\n6,", "Row 3, column B"),
        ("Time,Status\n0,1", "Row 2, column A"),
        ("Time,Count\n5,1.5", "whole number"),
        ("Time,Cens\n5,1\n6,0", 'column B ("Cens")'),
        ("Time,Cens,Count\n5,1,1\n6,0,2\n7,,1", 'column B ("Cens")'),
        ("From,To,Rate\nA,B,-1", "Row 2, column C"),
        (text(GENERATOR).replace("-0.501", "-0.6"), "Row 3, column C"),
        (text(GENERATOR).replace("\nWorn", "\nWarn"), "Row 3, column A"),
        (",A,B\nA,0.9,0.1\nB,0.5,0.5", "Row 2, column B"),
        (",start,A,end\nstart,0,2,0\nA,0,0,1\nend,0,0,0", "Row 2, column C"),
        (",start,A,end\nstart,0,1,0\nA,0,0,0\nend,0,1,0", "Choose the direction"),
        ("Subsystem,Option,MTBF,Cost\nA,x,5,1\nA,y,5,", "Row 3, column D"),
        ("Subsystem,Option,k,MTBF\nA,x,1,5\nA,y,2,5", "Row 3, column C"),
    ],
)
def test_refusals(table, words):
    assert words in refusal(table)
