"""The pieces of a project file, for every builder of test models."""

import json
from itertools import pairwise

from reldesk.formats.project_file import decode_project


def law(name, **fields):
    return {"law": name, **fields}


def exponential(rate):
    return law("exponential", rate=rate)


def weibull(shape, scale=1, location=0):
    return law("weibull", shape=shape, scale=scale, location=location)


def links(*routes):
    return [{"from": source, "to": target} for route in routes for source, target in pairwise(route)]


def file_text(*models, **fields):
    return json.dumps({"format": "reldesk", "version": 1, "models": models, **fields})


def project_of(*models, **fields):
    return decode_project(file_text(*models, **fields).encode())
