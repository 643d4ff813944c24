"""Solves a study that is given as it would be in a file."""

import json

import reldesk
from reldesk.formats.project_file import decode_project


def solve_study(kind, measures=None, **fields):
    raw = {"format": "reldesk", "version": 1, "models": [{"kind": kind, "name": "Study", **fields}]}
    return reldesk.solve(decode_project(json.dumps(raw).encode()), "Study", measures=measures)
