"""A block diagram, and what can be wrong with one."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, ClassVar, Literal

from reldesk.model.base import Annotation, ModelBase, Point, id_faults
from reldesk.model.errors import quoted, suggestion
from reldesk.model.laws import Exponential
from reldesk.model.markov import MarkovModel
from reldesk.model.rbd.groups import Consecutive, KOutOfN, Standby
from reldesk.model.rbd.maintenance import SparePool
from reldesk.model.rbd.nodes import END, START, Block, Junction, Link, Mirror, Subdiagram
from reldesk.model.rbd.routes import Routes
from reldesk.model.values import ITEM_ID, PER_TIME, Fault, Number, Quantity, Value

Node = Block | Junction | Mirror | Subdiagram | KOutOfN | Standby | Consecutive


class CommonCause(Value, frozen=True, kw_only=True):
    label: ClassVar[str] = "Common cause"

    id: str
    members: Annotated[tuple[str, ...], ITEM_ID]
    beta: Annotated[Number, Quantity("Beta factor", most=1, help="The share of failures that hit every member.")]

    def title(self) -> str:
        return f"common cause {quoted(self.id)}"


class Diagram(ModelBase, frozen=True, kw_only=True, tag="rbd"):
    label: ClassVar[str] = "Block diagram"

    crews: Annotated[
        Number | None, Quantity("Repair crews", least=1, whole=True, help="Leave empty for a repairer at every block.")
    ] = None
    ageing: Literal["always", "while_system_up"] = "always"
    downtime_cost: Annotated[Number, Quantity("Downtime cost", PER_TIME, help="While the system is down.")] = 0
    # Where the two terminals are drawn.
    start: Point | None = None
    end: Point | None = None
    nodes: tuple[Node, ...] = ()
    links: tuple[Link, ...] = ()
    common_causes: tuple[CommonCause, ...] = ()
    spares: tuple[SparePool, ...] = ()
    annotations: tuple[Annotation, ...] = ()

    def uses(self) -> set[str]:
        return {node.model for node in self.nodes if isinstance(node, Subdiagram)}

    def originals(self) -> dict[str, str]:
        """For each mirror, the id that it stands for, through any mirrors of mirrors. A circle ends at a mirror."""
        targets = {node.id: node.of for node in self.nodes if isinstance(node, Mirror)}
        found: dict[str, str] = {}
        for mirror in targets:
            trail, name = set(), mirror
            while name in targets and name not in found and name not in trail:
                trail.add(name)
                name = targets[name]
            found.update(dict.fromkeys(trail, found.get(name, name)))
        return found

    def identity_faults(self) -> Iterator[Fault]:
        ids = [node.id for node in self.nodes]
        yield from id_faults("nodes", ids)
        yield from id_faults("common_causes", [cause.id for cause in self.common_causes])
        yield from id_faults("spares", [pool.id for pool in self.spares])
        for terminal in (START, END):
            if terminal in ids:
                yield Fault(("nodes", ids.index(terminal), "id"), "start and end always exist. Choose another id.")
        known = {START, END, *ids}
        for at, link in enumerate(self.links):
            if link.source not in known or link.target not in known:
                missing = link.target if link.source in known else link.source
                cure = suggestion(missing, known) or " Add the node, or remove the link."
                yield Fault(("links", at), f"there is no node {quoted(missing)}.{cure}")
                return

    def faults(self) -> Iterator[Fault]:
        nodes = {node.id: node for node in self.nodes}
        yield from _route_faults(self)
        yield from _mirror_faults(self, nodes)
        yield from _common_cause_faults(self, nodes)
        yield from _spare_faults(self)

    def faults_among(self, models: Mapping[str, ModelBase]) -> Iterator[Fault]:
        for at, node in enumerate(self.nodes):
            if not isinstance(node, Subdiagram):
                continue
            inner, path = models.get(node.model), ("nodes", at, "model")
            if inner is None:
                cure = suggestion(node.model, models) or " Choose one of the project's models."
                yield Fault(path, f"there is no model {quoted(node.model)}.{cure}")
            elif not isinstance(inner, Diagram | MarkovModel):
                yield Fault(path, f"{quoted(node.model)} is a study. Choose a block diagram or a state diagram.")
            elif isinstance(inner, Diagram) and (own := _overruled_settings(inner, self)):
                message = f"{quoted(node.model)} has its own {own}, but here {quoted(self.name)} governs."
                yield Fault(path, message, warning=True)


def _overruled_settings(diagram: Diagram, outer: Diagram) -> str:
    settings = {
        "crews": diagram.crews is not None,
        "ageing": diagram.ageing != "always",
        "downtime_cost": diagram.downtime_cost != 0,
    }
    governing = {pool.id: pool for pool in outer.spares}
    settings |= {pool.title(): governing.get(pool.id, pool) != pool for pool in diagram.spares}
    return ", ".join(name for name, is_set in settings.items() if is_set)


def _spare_faults(diagram: Diagram) -> Iterator[Fault]:
    pools = {pool.id for pool in diagram.spares}
    for at, node in enumerate(diagram.nodes):
        if (pool := getattr(node, "spare", None)) is not None and pool not in pools:
            cure = suggestion(pool, pools) or " Add it to the diagram's spares."
            yield Fault(("nodes", at, "spare"), f"there is no pool of spares {quoted(pool)}.{cure}")


def _route_faults(diagram: Diagram) -> Iterator[Fault]:
    routes = Routes((node.id for node in diagram.nodes), diagram.links)
    votes = {}
    for at, node in enumerate(diagram.nodes):
        if isinstance(node, Junction) and int(node.k) > 1:
            votes[node.id] = int(node.k)
            if (inputs := len(routes.inputs[node.id])) < int(node.k):
                message = f"k is {node.k}, but the vote has only {inputs} inputs. Lower k, or link more inputs."
                yield Fault(("nodes", at, "k"), message)
    reached = routes.reached(votes)
    if END not in reached:
        yield Fault((), "no route leads from start to end. Link the blocks so that one does.")
        return
    used = routes.on_a_route(reached)
    for at, node in enumerate(diagram.nodes):
        if node.id not in used:
            yield Fault(("nodes", at), "is on no route from start to end.", warning=True)


def _mirror_faults(diagram: Diagram, nodes: dict[str, Node]) -> Iterator[Fault]:
    originals = diagram.originals()
    for at, node in enumerate(diagram.nodes if originals else ()):
        if not isinstance(node, Mirror):
            continue
        original, path = nodes.get(originals[node.id]), ("nodes", at, "of")
        if original is None:
            yield Fault(path, f"there is no block {quoted(originals[node.id])}. Choose the block that it mirrors.")
        elif isinstance(original, Mirror):
            yield Fault(path, "it is a mirror of itself, in a circle. Choose a block.")
        elif isinstance(original, Junction):
            yield Fault(path, f"{quoted(original.id)} is a junction, not hardware. Choose a block.")


def _common_cause_faults(diagram: Diagram, nodes: dict[str, Node]) -> Iterator[Fault]:
    grouped: dict[str, str] = {}
    for at, cause in enumerate(diagram.common_causes):
        path = ("common_causes", at, "members")
        if cause.id in nodes or cause.id in (START, END):
            yield Fault(("common_causes", at, "id"), "a node has the same id. Choose another.")
        if len(cause.members) < 2:
            yield Fault(path, "a common cause needs at least two members.")
        rates = {}
        for member in cause.members:
            block = nodes.get(member)
            if member in grouped:
                yield Fault(path, f"{quoted(member)} is already a member of {quoted(grouped[member])}.")
            elif not isinstance(block, Block):
                yield Fault(path, f"{quoted(member)} is not a block of this diagram.")
            elif not isinstance(block.life, Exponential):
                yield Fault(path, f"the beta factor needs an exponential life, and {quoted(member)} has another law.")
            else:
                rates[member] = block.life.evaluated_rate()
            grouped[member] = cause.id
        if rates and not math.isclose(min(rates.values()), max(rates.values()), rel_tol=1e-9):
            least, *_, most = sorted(rates, key=rates.__getitem__)
            yield Fault(path, f"the members must share one rate, but {quoted(least)} and {quoted(most)} differ.")
