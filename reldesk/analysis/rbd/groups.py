"""The component of each kind of group. A group whose units turn out to be independent is solved as such."""

from collections.abc import Callable
from typing import Any

from reldesk.analysis.job import Job
from reldesk.analysis.rbd.component import Component
from reldesk.analysis.rbd.groups_dependent import LoadedComponent, StandbyComponent, loaded_rates
from reldesk.analysis.rbd.groups_independent import consecutive_component, k_out_of_n_component
from reldesk.model.laws import Exponential
from reldesk.model.rbd import Node
from reldesk.model.rbd.groups import Consecutive, KOutOfN, Standby


def _standby(job: Job[Any], node: Standby) -> Component:
    waiting = int(node.k) < sum(int(unit.count) for unit in node.units)
    return StandbyComponent(job.context, node) if waiting else k_out_of_n_component(job.context, node)


def _consecutive(job: Job[Any], node: Consecutive) -> Component:
    if node.load is None:
        return consecutive_component(job.context, node, node.life)
    rates = loaded_rates(node, int(node.k if node.repair is None else node.n))
    if len(set(rates)) == 1:
        return consecutive_component(job.context, node, Exponential(rate=rates[0]))
    return LoadedComponent(job.context, node)


GROUP_COMPONENTS: dict[type[Node], Callable[[Job[Any], Any], Component]] = {
    KOutOfN: lambda job, node: k_out_of_n_component(job.context, node),
    Standby: _standby,
    Consecutive: _consecutive,
}
