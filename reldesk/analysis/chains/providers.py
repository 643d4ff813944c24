"""The measures of a block diagram that come from its Markov chain."""

from collections.abc import Callable

from reldesk.analysis import measures
from reldesk.analysis.chains.generating import diagram_chain
from reldesk.analysis.job import Found, Job, shared
from reldesk.analysis.markov.solved import SolvedChain
from reldesk.analysis.measures import Measure
from reldesk.model.rbd import Diagram


def _solved(job: Job[Diagram], to_first_failure: bool) -> SolvedChain:
    chain = diagram_chain(job.model, job.models, job.context.progress, to_first_failure=to_first_failure)
    return SolvedChain(chain, job.context.progress, f"the diagram's Markov chain of {chain.size:,} states: ")


@shared
def whole_chain(job: Job[Diagram]) -> SolvedChain:
    return _solved(job, to_first_failure=False)


@shared
def chain_to_first_failure(job: Job[Diagram]) -> SolvedChain:
    """Only the up states, which may be far fewer."""
    return _solved(job, to_first_failure=True)


CHAIN_MEASURES: dict[Measure, Callable[[Job[Diagram]], Found]] = {
    measures.RELIABILITY_WITH_REPAIR: lambda job: chain_to_first_failure(job).reliability(job.times),
    measures.MTTF_WITH_REPAIR: lambda job: chain_to_first_failure(job).mttf(),
    measures.AVAILABILITY: lambda job: whole_chain(job).availability(job.times),
    measures.UNAVAILABILITY: lambda job: whole_chain(job).unavailability(job.times),
    measures.CUMULATIVE_COST: lambda job: whole_chain(job).cumulative_cost(job.times),
    measures.STEADY_AVAILABILITY: lambda job: whole_chain(job).steady_availability(),
    measures.STEADY_UNAVAILABILITY: lambda job: whole_chain(job).steady_unavailability(),
    measures.FAILURE_FREQUENCY: lambda job: whole_chain(job).failure_frequency(),
    measures.MEAN_UP_TIME: lambda job: whole_chain(job).mean_up_time(),
    measures.MEAN_DOWN_TIME: lambda job: whole_chain(job).mean_down_time(),
    measures.STEADY_COST_RATE: lambda job: whole_chain(job).steady_cost_rate(),
}
