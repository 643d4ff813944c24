"""A diagram's curves with some of its blocks held failed. The project is not changed."""

from collections.abc import Collection

from reldesk.analysis.context import Context
from reldesk.analysis.job import Job
from reldesk.analysis.measuring import measure, open_job
from reldesk.analysis.query import Query
from reldesk.analysis.rbd.wiring import with_causes_as_blocks
from reldesk.analysis.solution import Solution
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.laws import Probability
from reldesk.model.problems import Checked
from reldesk.model.rbd import Block, Diagram, Junction
from reldesk.model.values import replace

CURVES = ("reliability", "unreliability", "availability", "unavailability")


def what_if(context: Context, query: Query, failed: Collection[str]) -> Solution:
    """The worker's task: the query's measures, or else the four curves, at the times of the diagram as it stands.

    `failed` holds ids of the diagram's blocks, groups, subdiagrams, mirrors or common causes. They are down from the
    start, are never repaired and take no crew.
    """
    whole = open_job(context, query)
    if not isinstance(whole.model, Diagram):
        raise RelDeskError(f"Model {quoted(query.model)} is not a block diagram.")
    checked = Checked({}, {**whole.models, query.model: _holding_failed(whole.model, failed)})
    job: Job[Diagram] = Job(checked, query.model, whole.time_unit, context, lambda _: whole.curve_times)
    return measure(job, query.measures or CURVES)


def _holding_failed(diagram: Diagram, failed: Collection[str]) -> Diagram:
    """The wiring stays the same, so the compiled structure serves again."""
    diagram = with_causes_as_blocks(diagram)
    hardware, originals = {node.id for node in diagram.nodes if not isinstance(node, Junction)}, diagram.originals()
    for name in failed:
        if name not in hardware:
            raise RelDeskError(f"Model {quoted(diagram.name)} has no block {quoted(name)} to hold failed.")
    held = {originals.get(name, name) for name in failed}
    nodes = (Block(id=node.id, life=Probability(works=0)) if node.id in held else node for node in diagram.nodes)
    return replace(diagram, nodes=tuple(nodes))
