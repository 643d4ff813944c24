"""Solves several models for the same measures, to be set side by side."""

from collections.abc import Sequence
from dataclasses import replace

from reldesk.analysis.context import Context
from reldesk.analysis.query import Query
from reldesk.analysis.solution import Solution
from reldesk.analysis.solve import solve_each


def solve_several(context: Context, queries: Sequence[Query]) -> list[Solution]:
    return [solve_each(replace(context, publish=lambda _: None), query) for query in queries]
