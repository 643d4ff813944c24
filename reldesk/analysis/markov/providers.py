"""The measures of a state diagram."""

from collections.abc import Callable

import numpy as np

from reldesk.analysis import measures
from reldesk.analysis.job import Analysis, Found, Job, Provider, shared
from reldesk.analysis.markov.arrays import chain_of
from reldesk.analysis.markov.solved import SolvedChain
from reldesk.analysis.markov.times import chain_times
from reldesk.analysis.measures import Measure
from reldesk.engine.arrays import Floats
from reldesk.model.errors import quoted
from reldesk.model.markov import MOST_TRANSITIONS_WALKED, UNREACHABLE, MarkovModel

# Past this, the states' own probabilities are given only when asked for.
MOST_STATES_LISTED = 200

_Job = Job[MarkovModel]
_Usual = bool | Callable[[_Job], bool]


@shared
def _solved(job: _Job) -> SolvedChain:
    model = job.model
    chain = chain_of(model)
    if chain.size < chain.given and len(model.transitions) > MOST_TRANSITIONS_WALKED:
        first = model.states[int(np.argmin(chain.as_given(np.ones(chain.size))))]
        job.warnings.append(
            f"Model {quoted(model.name)}: {chain.given - chain.size:,} of its states {UNREACHABLE}, "
            f"so their probability is 0. The first is {quoted(first.id)}."
        )
    return SolvedChain(chain, job.context.progress)


def _has_costs(job: _Job) -> bool:
    return any(state.cost_rate for state in job.model.states) or any(arrow.cost for arrow in job.model.transitions)


def _is_small(job: _Job) -> bool:
    return len(job.model.states) <= MOST_STATES_LISTED


def _scalar(measure: Measure, compute: Callable[[SolvedChain], Found], usual: _Usual = True) -> Provider[MarkovModel]:
    return Provider(measure, lambda job: compute(_solved(job)), usual)


def _curve(
    measure: Measure, compute: Callable[[SolvedChain, Floats], Found], usual: _Usual = True
) -> Provider[MarkovModel]:
    return Provider(measure, lambda job: compute(_solved(job), job.times), usual)


def _steady_state(job: _Job) -> Found:
    solved = _solved(job)
    ids = (state.id for state in job.model.states)
    return solved.found(dict(zip(ids, solved.long_run.probabilities.tolist(), strict=True)), solved.long_run.method)


def _state_probabilities(job: _Job) -> Found:
    solved = _solved(job)
    ids = (state.id for state in job.model.states)
    curves = np.ascontiguousarray(solved.transient.probabilities(job.times).T)
    return solved.found(dict(zip(ids, curves, strict=True)), solved.transient.method)


ANALYSIS = Analysis(
    (
        _scalar(measures.STEADY_AVAILABILITY, SolvedChain.steady_availability),
        _scalar(measures.STEADY_UNAVAILABILITY, SolvedChain.steady_unavailability),
        _scalar(measures.FAILURE_FREQUENCY, SolvedChain.failure_frequency),
        _scalar(measures.MEAN_UP_TIME, SolvedChain.mean_up_time),
        _scalar(measures.MEAN_DOWN_TIME, SolvedChain.mean_down_time),
        _scalar(measures.STEADY_COST_RATE, SolvedChain.steady_cost_rate, _has_costs),
        _scalar(measures.MTTF, SolvedChain.mttf),
        _curve(measures.RELIABILITY, SolvedChain.reliability),
        _curve(measures.UNRELIABILITY, SolvedChain.unreliability),
        _curve(measures.AVAILABILITY, SolvedChain.availability),
        _curve(measures.UNAVAILABILITY, SolvedChain.unavailability),
        _curve(measures.CUMULATIVE_COST, SolvedChain.cumulative_cost, _has_costs),
        _curve(measures.DENSITY, SolvedChain.density, usual=False),
        Provider(measures.STEADY_STATE, _steady_state, _is_small),
        Provider(measures.STATE_PROBABILITIES, _state_probabilities, _is_small),
    ),
    lambda job: chain_times(_solved(job), float(job.model.mission_time or 0)),
)
