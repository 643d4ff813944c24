"""A project with every kind of model, and with names that a careless writer would mangle."""

from xml.etree import ElementTree

from reldesk.model.studies import examples
from reldesk.model.values import replace
from tests.support.files import exponential, links, project_of

AWKWARD = ("=1+1", "<b>P&ID</b>", "냉각 펌프", "Soupape à côté")


def series(count, name="Line", **fields):
    ids = [f"B{at}" for at in range(count)]
    nodes = [{"id": one, "life": exponential(0.001)} for one in ids]
    return {"kind": "rbd", "name": name, "nodes": nodes, "links": links(["start", *ids, "end"]), **fields}


def pumps(**fields):
    """A feed, two pumps in parallel and a valve. All are repaired at the rate 0.1."""
    feed, first, second, valve = AWKWARD
    rates = {feed: 1e-4, first: "2*lam", second: "2*lam", valve: 2e-4}
    return {
        "kind": "rbd",
        "name": "Pumps",
        "mission_time": 100,
        "nodes": [{"id": name, "life": exponential(rate), "repair": exponential(0.1)} for name, rate in rates.items()],
        "links": links(["start", feed, first, valve, "end"], [feed, second, valve]),
        **fields,
    }


def pump_project(**fields):
    return project_of(pumps(**fields), parameters={"lam": 0.001})


def svg_says(path, *texts):
    """A line is written in pieces, one for each font."""
    letters = "".join("".join(ElementTree.parse(path).getroot().itertext()).split())
    return all(text.replace(" ", "") in letters for text in texts)


def every_kind():
    chain = {
        "kind": "markov",
        "name": "Power",
        "mission_time": 500,
        "states": [{"id": "Both", "up": True, "initial": 1}, {"id": "One", "up": True}, {"id": "None", "up": False}],
        "transitions": [
            {"from": source, "to": target, "rate": rate}
            for source, target, rate in (
                ("Both", "One", "2*lam"),
                ("One", "None", "lam"),
                ("One", "Both", 0.1),
                ("None", "One", 0.1),
            )
        ],
    }
    observations = [{"time": time} for time in (310, 480, 620, 700, 850, 990, 1200)]
    project = project_of(
        pumps(notes="Cooling water for <i>unit 2</i>.", sweep={"parameter": "lam", "values": [0.001, 0.002, 0.004]}),
        chain,
        {"kind": "simulation", "name": "A year", "model": "Pumps", "horizon": 500, "histories": 100},
        {"kind": "life_data", "name": "Seals", "observations": [*observations, {"time": 1300, "failed": False}]},
        parameters={"lam": 0.001},
    )
    studies = (
        examples.cooling_plant("Design"),
        replace(examples.pipeline("Pipeline"), n=6),
        examples.inspected_machine("Press"),
        examples.wearing_part("Bearing"),
    )
    return replace(project, models=(*project.models, *studies))
