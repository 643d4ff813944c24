"""The table of analyses. Each is imported on first use, so that a model loads only the engine that it needs."""

from importlib import import_module
from typing import Any

from reldesk.analysis.job import Analysis
from reldesk.model.kinds import Model
from reldesk.model.values import tag_of

MODULES = {
    "rbd": "reldesk.analysis.rbd.providers",
    "markov": "reldesk.analysis.markov.providers",
    "allocation": "reldesk.analysis.studies.allocation",
    "consecutive_design": "reldesk.analysis.studies.consecutive_design",
    "inspection": "reldesk.analysis.studies.inspection",
    "replacement": "reldesk.analysis.studies.replacement",
    "simulation": "reldesk.analysis.simulation.providers",
    "life_data": "reldesk.analysis.life_data.providers",
}


def analysis_of(model: Model) -> Analysis[Any]:
    analysis: Analysis[Any] = import_module(MODULES[tag_of(type(model))]).ANALYSIS
    return analysis
