"""A design of an allocation study as a block diagram with the same reliability."""

from collections.abc import Mapping

from reldesk.model.base import unique_name
from reldesk.model.rbd import END, START, Block, Diagram, Junction, KOutOfN, Link, Node, Unit
from reldesk.model.studies.allocation import Allocation, Subsystem

# A subsystem of more units is drawn as one group.
_MOST_DRAWN = 8


def design_diagram(study: Allocation, design: Mapping[str, Mapping[str, int]]) -> Diagram:
    """Expressions are kept, so the diagram follows the project's parameters as the study does."""
    nodes: list[Node] = []
    links: list[Link] = []
    taken, previous = {START, END}, START
    for subsystem in study.subsystems:
        *blocks, last = _nodes(subsystem, design[subsystem.id], taken)
        links += [link for block in blocks for link in (Link(previous, block.id), Link(block.id, last.id))]
        links += [] if blocks else [Link(previous, last.id)]
        nodes += [*blocks, last]
        previous = last.id
    links.append(Link(previous, END))
    return Diagram(name=f"{study.name} design", mission_time=study.time, nodes=tuple(nodes), links=tuple(links))


def _nodes(subsystem: Subsystem, counts: Mapping[str, int], taken: set[str]) -> list[Node]:
    """The blocks in parallel and then their vote, or else a single node."""

    def free(wanted: str) -> str:
        taken.add(name := unique_name(wanted, taken))
        return name

    chosen = [(option, counts[option.id]) for option in subsystem.options if option.id in counts]
    if sum(counts.values()) > _MOST_DRAWN:
        units = tuple(Unit(life=option.life, count=count) for option, count in chosen)
        return [KOutOfN(id=free(subsystem.id), k=subsystem.k, units=units)]
    # A block has room for a short name, and the junction after it names the subsystem.
    prefix = "" if sum(counts.values()) > 1 and all(len(part) > 2 for part in counts) else f"{subsystem.id}: "
    blocks: list[Node] = [
        Block(id=free(prefix + option.id + (f" {unit + 1}" if count > 1 else "")), life=option.life)
        for option, count in chosen
        for unit in range(count)
    ]
    return blocks if len(blocks) == 1 else [*blocks, Junction(id=free(subsystem.id), k=subsystem.k)]
