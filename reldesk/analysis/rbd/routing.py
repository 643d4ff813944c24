"""Decides whether a diagram's blocks are independent under repair, and so which method may solve it."""

from reldesk.analysis.job import Job, NotSolvableError, shared
from reldesk.analysis.rbd.assembly import system_of
from reldesk.analysis.rbd.blocks import BlockComponent
from reldesk.analysis.rbd.system import System
from reldesk.model.rbd import Diagram
from reldesk.model.rbd.simulation_only import simulation_only_refusal


@shared
def coupling(job: Job[Diagram]) -> str | None:
    """What ties the blocks' repairs together, in words; None if nothing does.

    Raises NotSolvableError if the diagram has a feature that no exact method honours.
    """
    if refusal := simulation_only_refusal(job.model, job.models):
        raise NotSolvableError(refusal)
    diagram, system = job.model, system_of(job)
    if diagram.crews is not None and int(diagram.crews) < system.repairers:
        return f"the blocks share repair crews (crews is {diagram.crews})"
    if diagram.ageing == "while_system_up" and (system.is_maintained or system.has_costs) and not _is_one_block(system):
        return "the blocks stop ageing while the system is down (ageing is while_system_up)"
    return None


def independent_system(job: Job[Diagram]) -> System:
    """The system, for a measure with repair that holds only if each block goes its own way."""
    if reason := coupling(job):
        raise NotSolvableError(f"{reason}, and this measure holds only for independent blocks.")
    return system_of(job)


def _is_one_block(system: System) -> bool:
    return len(system.parts.all) == 1 and isinstance(system.parts.all[0], BlockComponent)
