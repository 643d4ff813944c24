"""Block diagrams written as a file writes them, and solved through the public API."""

import json
import warnings
from itertools import pairwise

import reldesk
from reldesk.formats.project_file import decode_project


def law(name, **fields):
    return {"law": name, **fields}


def rate(value):
    return law("exponential", rate=value)


def constant(time):
    return law("constant", time=time)


def block(name, life, repair=None, **fields):
    return {"id": name, "life": life, **({"repair": repair} if repair else {}), **fields}


def diagram(nodes, arcs, name="S", **fields):
    return {"kind": "rbd", "name": name, "nodes": nodes, "links": [{"from": a, "to": b} for a, b in arcs], **fields}


def series(*nodes, **fields):
    return diagram(nodes, pairwise(["start", *(node["id"] for node in nodes), "end"]), **fields)


def parallel(*nodes, **fields):
    return diagram(nodes, [arc for node in nodes for arc in (("start", node["id"]), (node["id"], "end"))], **fields)


def file_text(*models, **fields):
    return json.dumps({"format": "reldesk", "version": 1, "models": models, **fields})


def project_of(*models, **fields):
    return decode_project(file_text(*models, **fields).encode())


def solved(models, measures, times=None):
    """The first model's measures, which are given as one text of names."""
    models = models if isinstance(models, list) else [models]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*is on no route")
        return reldesk.solve(
            project_of(*models), models[0]["name"], measures=measures and measures.split(), times=times
        )
