"""The table of analyses. Each is imported on first use, so that a model loads only the engine that it needs."""

from importlib import import_module
from typing import Any

from reldesk.analysis.job import Analysis
from reldesk.model.kinds import Model
from reldesk.model.values import tag_of

MODULES = {
    "rbd": "reldesk.analysis.rbd",
    "markov": "reldesk.analysis.markov",
}


def analysis_of(model: Model) -> Analysis[Any]:
    analysis: Analysis[Any] = import_module(MODULES[tag_of(type(model))]).ANALYSIS
    return analysis
