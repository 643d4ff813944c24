"""Solves a study that is given as it would be in a file."""

import reldesk
from tests.support.files import project_of


def solve_study(kind, measures=None, **fields):
    return reldesk.solve(project_of({"kind": kind, "name": "Study", **fields}), "Study", measures=measures)
