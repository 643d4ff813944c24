"""Expands a diagram's subdiagrams, mirrors, common causes and groups into a `FlatDiagram`."""

from collections.abc import Callable, Mapping, Sequence
from functools import singledispatchmethod
from typing import NamedTuple, cast

from reldesk.analysis.rbd.flat_diagram import (
    Assembly,
    ConsecutiveRow,
    FlatDiagram,
    FlatUnit,
    Gate,
    StandbyLine,
    StateDiagram,
)
from reldesk.engine.arrays import Progress, no_progress
from reldesk.engine.errors import TooLargeError
from reldesk.model.base import ModelBase, unique_name
from reldesk.model.expressions import evaluate
from reldesk.model.laws import Exponential, Law
from reldesk.model.markov import MarkovModel
from reldesk.model.rbd import (
    END,
    START,
    Block,
    Consecutive,
    Diagram,
    Junction,
    KOutOfN,
    Mirror,
    Node,
    SparePool,
    Standby,
    Subdiagram,
)
from reldesk.model.rbd.routes import Routes
from reldesk.model.values import replace

MOST_PARTS = 300_000


def flatten(diagram: Diagram, models: Mapping[str, ModelBase], progress: Progress = no_progress) -> FlatDiagram:
    """The diagram and the models that it uses are evaluated and free of errors. Raises TooLargeError."""
    size = _sizer(models)(diagram)
    if size.parts > MOST_PARTS:
        raise TooLargeError(
            f"with its subdiagrams and groups written out, the diagram has more than {MOST_PARTS:,} nodes and units."
        )
    builder = _Builder(models, size, progress)
    system = builder.diagram(diagram, _Scope("", {}))
    pools = tuple(builder.pools.values())
    return FlatDiagram(tuple(builder.units), tuple(builder.assemblies), tuple(builder.gates), system, pools)


class _Size(NamedTuple):
    units: int
    assemblies: int
    parts: int


def _sizer(models: Mapping[str, ModelBase]) -> Callable[[ModelBase], _Size]:
    """Counts without expanding, as nested subdiagrams multiply."""
    known: dict[str, _Size] = {}

    def of_node(node: Node) -> _Size:
        if isinstance(node, Subdiagram):
            inner = of_model(models[node.model])
            return inner._replace(parts=inner.parts + 1)
        if isinstance(node, KOutOfN | Standby):
            units = sum(int(unit.count) for unit in node.units)
        else:
            units = int(node.n) if isinstance(node, Consecutive) else int(isinstance(node, Block))
        return _Size(units, int(isinstance(node, Standby | Consecutive)), max(units, 1))

    def of_model(model: ModelBase) -> _Size:
        if not isinstance(model, Diagram):
            return _Size(0, 1, 0)
        if model.name not in known:
            causes = _Size(len(model.common_causes), 0, len(model.common_causes))
            known[model.name] = _Size(*map(sum, zip(causes, *map(of_node, model.nodes), strict=True)))
        return known[model.name]

    return of_model


class _Scope(NamedTuple):
    prefix: str
    # The flat id of each pool of spares that can be named here.
    pools: dict[str, str]


class _Builder:
    def __init__(self, models: Mapping[str, ModelBase], size: _Size, progress: Progress) -> None:
        self.models, self.size, self.progress = models, size, progress
        self.units: list[FlatUnit] = []
        self.assemblies: list[Assembly] = []
        self.gates: list[Gate] = []
        self.pools: dict[tuple[str, str], SparePool] = {}
        self._names: set[str] = set()

    def diagram(self, diagram: Diagram, outer: _Scope) -> int:
        # All uses of a diagram share its pools, and an outer diagram's pool of the same id takes the place of one.
        own = {pool.id: self._pool(diagram, pool, outer) for pool in diagram.spares if pool.id not in outer.pools}
        scope = _Scope(outer.prefix, own | outer.pools)
        hardware = self._hardware_by_node(diagram, scope)
        routes = Routes((node.id for node in diagram.nodes), diagram.links)
        votes = {node.id: int(node.k) for node in diagram.nodes if isinstance(node, Junction)} | {START: 0}
        first = self.size.units + self.size.assemblies + len(self.gates)
        signals = {name: first + at for at, name in enumerate(routes.inputs)}
        for name, sources in routes.inputs.items():
            inputs = () if name == START else tuple(sorted(signals[source] for source in sources))
            self._gate(Gate(votes.get(name, 1), inputs, hardware.get(name, ())))
        return signals[END]

    def _hardware_by_node(self, diagram: Diagram, scope: _Scope) -> dict[str, tuple[int, ...]]:
        nodes = {node.id: node for node in diagram.nodes if not isinstance(node, Junction | Mirror)}
        causes = []
        for cause in diagram.common_causes:
            members = [cast(Block, nodes[name]) for name in cause.members]
            first, beta = members[0], float(cause.beta)
            rate = cast(Exponential, first.life).evaluated_rate()
            nodes |= {member.id: replace(member, life=Exponential(rate=(1 - beta) * rate)) for member in members}
            shared = Block(
                id=cause.id, life=Exponential(rate=beta * rate), repair=first.repair, priority=first.priority
            )
            causes.append((cause, replace(shared, proof_test=first.proof_test and replace(first.proof_test, cost=0))))
        hardware: dict[str, tuple[int, ...]] = {name: (self._node(node, scope),) for name, node in nodes.items()}
        for cause, shared in causes:
            signal = self._node(shared, scope)
            hardware |= {name: (*hardware[name], signal) for name in cause.members}
        return hardware | {mirror: hardware[original] for mirror, original in diagram.originals().items()}

    @singledispatchmethod
    def _node(self, node: Block, scope: _Scope) -> int:
        """Adds the node's hardware, and gives its signal."""
        return self._unit(node, None, scope)

    @_node.register
    def _subdiagram(self, node: Subdiagram, scope: _Scope) -> int:
        inner = self.models[node.model]
        if isinstance(inner, MarkovModel):
            return self._assembly(StateDiagram(self._name(scope.prefix + node.id), inner))
        return self.diagram(cast(Diagram, inner), scope._replace(prefix=f"{scope.prefix}{node.id}/"))

    @_node.register
    def _k_out_of_n(self, node: KOutOfN, scope: _Scope) -> int:
        laws = [(unit.life, unit.repair, None) for unit in node.units for _ in range(int(unit.count))]
        return self._gate(Gate(int(node.k), tuple(self._group_units(node, laws, scope))))

    @_node.register
    def _standby(self, node: Standby, scope: _Scope) -> int:
        laws = [(unit.life, unit.repair, unit.dormant_life) for unit in node.units for _ in range(int(unit.count))]
        units = self._group_units(node, laws, scope)
        return self._assembly(StandbyLine(scope.prefix + node.id, units, int(node.k), float(node.switch)))

    @_node.register
    def _consecutive(self, node: Consecutive, scope: _Scope) -> int:
        units = self._group_units(node, [(node.life, node.repair, None)] * int(node.n), scope)
        # Only a repaired row goes on once k neighbours have failed.
        reach = int(node.k if node.repair is None else node.n)
        loads = () if node.load is None else tuple(evaluate(node.load, {"j": j}) for j in range(reach))
        return self._assembly(ConsecutiveRow(scope.prefix + node.id, units, int(node.k), node.circular, loads))

    def _group_units(
        self, group: KOutOfN | Standby | Consecutive, laws: Sequence[tuple[Law, Law | None, Law | None]], scope: _Scope
    ) -> range:
        first = len(self.units)
        for number, (life, repair, dormant_life) in enumerate(laws, 1):
            block = Block(id=f"{group.id}/{number}", life=life, repair=repair)
            self._unit(replace(block, priority=group.priority, spare=group.spare), dormant_life, scope)
        return range(first, len(self.units))

    def _unit(self, block: Block, dormant_life: Law | None, scope: _Scope) -> int:
        if len(self.units) % 1024 == 0:
            self.progress(0)
        spare = None if block.spare is None else scope.pools[block.spare]
        self.units.append(FlatUnit(replace(block, id=self._name(scope.prefix + block.id), spare=spare), dormant_life))
        return len(self.units) - 1

    def _assembly(self, assembly: Assembly) -> int:
        self.assemblies.append(assembly)
        return self.size.units + len(self.assemblies) - 1

    def _gate(self, gate: Gate) -> int:
        self.gates.append(gate)
        return self.size.units + self.size.assemblies + len(self.gates) - 1

    def _pool(self, diagram: Diagram, pool: SparePool, outer: _Scope) -> str:
        if (diagram.name, pool.id) not in self.pools:
            wanted = f"{diagram.name}/{pool.id}" if outer.prefix else pool.id
            name = unique_name(wanted, (known.id for known in self.pools.values()))
            self.pools[diagram.name, pool.id] = replace(pool, id=name)
        return self.pools[diagram.name, pool.id].id

    def _name(self, wanted: str) -> str:
        name = unique_name(wanted, self._names)
        self._names.add(name)
        return name
