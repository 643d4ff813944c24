"""Builds a diagram's system from its nodes, by a table of components."""

from collections.abc import Callable
from typing import Any, cast

from reldesk.analysis.job import Job, shared
from reldesk.analysis.rbd.blocks import BlockComponent
from reldesk.analysis.rbd.component import Component
from reldesk.analysis.rbd.system import System
from reldesk.analysis.rbd.wiring import wiring_of
from reldesk.model.markov import MarkovModel
from reldesk.model.rbd import Block, Diagram, Node, Subdiagram


def system_of(job: Job[Diagram]) -> System:
    return cast(System, _of_model(job, job.model.name))


@shared
def _built(job: Job[Diagram]) -> dict[str, Component]:
    """By model. Each use of a subdiagram is separate hardware, but all have the same curves."""
    return {}


def _of_model(job: Job[Diagram], name: str) -> Component:
    built = _built(job)
    if name not in built:
        built[name] = _MODELS[type(job.models[name])](job, job.models[name])
    return built[name]


def _diagram(job: Job[Diagram], diagram: Diagram) -> Component:
    wiring = wiring_of(diagram)
    return System(job.context, wiring, [_NODES.get(type(node), _group)(job, node) for node in wiring.hardware])


# The solvers of chains and groups are imported on first use, so that a plain diagram never waits for them.
def _state_diagram(job: Job[Diagram], model: MarkovModel) -> Component:
    from reldesk.analysis.markov.component import markov_component

    return markov_component(job, model)


def _group(job: Job[Diagram], node: Node) -> Component:
    from reldesk.analysis.rbd.groups import GROUP_COMPONENTS

    return GROUP_COMPONENTS[type(node)](job, node)


_MODELS: dict[type, Callable[[Job[Diagram], Any], Component]] = {Diagram: _diagram, MarkovModel: _state_diagram}
_NODES: dict[type, Callable[[Job[Diagram], Any], Component]] = {
    Block: lambda job, node: BlockComponent(job.context, node),
    Subdiagram: lambda job, node: _of_model(job, node.model),
}
