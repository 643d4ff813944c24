"""Block diagrams written as a file writes them, and solved through the public API."""

import warnings
from itertools import pairwise

import reldesk
from tests.support.files import exponential, law, links, project_of


def rate(value):
    return exponential(value)


def constant(time):
    return law("constant", time=time)


def block(name, life, repair=None, **fields):
    return {"id": name, "life": life, **({"repair": repair} if repair else {}), **fields}


def diagram(nodes, arcs, name="S", **fields):
    return {"kind": "rbd", "name": name, "nodes": nodes, "links": links(*arcs), **fields}


def series(*nodes, **fields):
    return diagram(nodes, pairwise(["start", *(node["id"] for node in nodes), "end"]), **fields)


def parallel(*nodes, **fields):
    return diagram(nodes, [arc for node in nodes for arc in (("start", node["id"]), (node["id"], "end"))], **fields)


def solved(models, measures, times=None):
    """The first model's measures, which are given as one text of names."""
    models = models if isinstance(models, list) else [models]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*is on no route")
        return reldesk.solve(
            project_of(*models), models[0]["name"], measures=measures and measures.split(), times=times
        )
