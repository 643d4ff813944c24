"""What a report says of each kind of model."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from reldesk.analysis import measures as m
from reldesk.analysis.life_data import measures as life
from reldesk.analysis.measures import Measure
from reldesk.analysis.simulation import measures as simulated
from reldesk.analysis.studies import measures as study
from reldesk.formats.report import assumptions, study_tables, weak_points
from reldesk.formats.report.blocks import Block
from reldesk.formats.report.findings import Findings
from reldesk.model.kinds import Model
from reldesk.model.values import tag_of

Section = Callable[[Findings], Iterable[Block]]


def _nothing(_: Findings) -> Iterable[Block]:
    return ()


@dataclass(frozen=True)
class Kind:
    headline: tuple[Measure, ...]
    # From the evaluated model, and all the models that it is built from.
    assumptions: Callable[[Any, Mapping[str, Model]], Iterable[str]]
    # Solved besides the usual measures.
    further: tuple[Measure, ...] = ()
    tables: Section = _nothing
    weak_points: Section = _nothing


KINDS = {
    "rbd": Kind(
        (m.RELIABILITY, m.MTTF, m.STEADY_AVAILABILITY, m.MEAN_DOWN_TIME, m.B10_LIFE),
        assumptions.of_diagram,
        weak_points=weak_points.of_diagram,
    ),
    "markov": Kind(
        (m.RELIABILITY, m.MTTF, m.STEADY_AVAILABILITY, m.MEAN_DOWN_TIME, m.MEAN_UP_TIME),
        assumptions.of_chain,
        (m.STEADY_STATE,),
        weak_points=weak_points.of_chain,
    ),
    "simulation": Kind(
        (simulated.MEAN_AVAILABILITY, simulated.MISSION_RELIABILITY, simulated.FAILURES, simulated.COST),
        assumptions.of_simulation,
        (simulated.CONVERGENCE,),
        study_tables.of_simulation,
        weak_points.of_simulation,
    ),
    "allocation": Kind(
        (study.BEST_RELIABILITY, study.BEST_UNRELIABILITY, study.MPI, study.LEAST_BUDGET),
        assumptions.of_allocation,
        (study.UNMIXED_DESIGN, study.MIXED_DESIGN, study.MPI, study.BUDGET_CURVE),
        study_tables.of_allocation,
    ),
    "consecutive_design": Kind(
        (study.BEST_K, study.BEST_COST_RATE), assumptions.of_consecutive_design, (study.BEST_K_TABLE,)
    ),
    "inspection": Kind(
        (study.BEST_PERIOD, study.BEST_INSPECTIONS, study.BEST_COST_RATE, study.SAVING_OVER_RUN_TO_FAILURE),
        assumptions.of_inspection,
        (study.SCHEDULES, study.COST_CURVES),
    ),
    "replacement": Kind(
        (study.BEST_PERIOD, study.BEST_COST_RATE, study.RUN_TO_FAILURE_COST_RATE, study.SAVING_OVER_RUN_TO_FAILURE),
        assumptions.of_replacement,
        (study.COST_CURVES,),
    ),
    "life_data": Kind((), assumptions.of_life_data, (life.PROBABILITY_PLOT,), study_tables.of_life_data),
}


def kind_of(model: Model) -> Kind:
    return KINDS[tag_of(type(model))]
