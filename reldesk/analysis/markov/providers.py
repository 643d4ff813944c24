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


@shared
def _solved(job: Job[MarkovModel]) -> SolvedChain:
    model = job.model
    chain = chain_of(model)
    if chain.size < chain.given and len(model.transitions) > MOST_TRANSITIONS_WALKED:
        first = model.states[int(np.argmin(chain.as_given(np.ones(chain.size))))]
        job.warnings.append(
            f"Model {quoted(model.name)}: {chain.given - chain.size:,} of its states {UNREACHABLE}, "
            f"so their probability is 0. The first is {quoted(first.id)}."
        )
    return SolvedChain(chain, job.context.progress)


def _scalar(measure: Measure, compute: Callable[[SolvedChain], Found]) -> Provider[MarkovModel]:
    return Provider(measure, lambda job: compute(_solved(job)))


def _curve(
    measure: Measure, compute: Callable[[SolvedChain, Floats], Found], usual: bool = True
) -> Provider[MarkovModel]:
    return Provider(measure, lambda job: compute(_solved(job), job.times), usual)


def _steady_state(job: Job[MarkovModel]) -> Found:
    solved = _solved(job)
    ids = (state.id for state in job.model.states)
    return solved.found(dict(zip(ids, solved.long_run.probabilities.tolist(), strict=True)), solved.long_run.method)


def _state_probabilities(job: Job[MarkovModel]) -> Found:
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
        _scalar(measures.STEADY_COST_RATE, SolvedChain.steady_cost_rate),
        _scalar(measures.MTTF, SolvedChain.mttf),
        _curve(measures.RELIABILITY, SolvedChain.reliability),
        _curve(measures.UNRELIABILITY, SolvedChain.unreliability),
        _curve(measures.AVAILABILITY, SolvedChain.availability),
        _curve(measures.UNAVAILABILITY, SolvedChain.unavailability),
        _curve(measures.CUMULATIVE_COST, SolvedChain.cumulative_cost),
        _curve(measures.DENSITY, SolvedChain.density, usual=False),
        Provider(measures.STEADY_STATE, _steady_state, usual=False),
        Provider(measures.STATE_PROBABILITIES, _state_probabilities, usual=False),
    ),
    lambda job: chain_times(_solved(job), float(job.model.mission_time or 0)),
)
