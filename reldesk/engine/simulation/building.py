"""Lays a system out in the arrays that the event loop works on."""

import math
from functools import singledispatchmethod
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats, Progress, no_progress
from reldesk.engine.laws import Constant, Probability
from reldesk.engine.simulation import records as r
from reldesk.engine.simulation.circuit import build_circuit
from reldesk.engine.simulation.description import Chain, Consecutive, Standby, System, Unit
from reldesk.engine.simulation.law_book import LawBook
from reldesk.engine.simulation.queues import Forest

# A waiting unit's key is its ticket less this for each step of priority: exact for more tickets than can be drawn.
_PRIORITY_STEP = 2.0**42
_LAWS_FROM_NEW = ("repair", "dormant_life", "preventive_duration")


def build_plant(system: System, horizon: float, times: Floats, seed: int, progress: Progress = no_progress) -> r.Plant:
    """`times` are ascending, and none is past the horizon."""
    layout = _Layout(system, LawBook(horizon, progress))
    progress(0)
    circuit = build_circuit(system.parts, system.gates, system.signal, progress)
    first_cost_mark = first_pool_statistic(system) + r.POOL_STATISTICS * len(system.pools)
    run = layout.run
    run["seed"], run["horizon"], run["downtime_cost"] = seed, horizon, system.downtime_cost
    run["crews"] = min(system.crews or math.inf, len(system.units))
    run["system"], run["ageing_stops"], run["first_cost_mark"] = circuit.system, system.ageing_stops, first_cost_mark
    statistics = first_cost_mark + len(times)
    marks = np.zeros(len(times) + 1, r.MARK)
    marks["time"] = [*times, math.inf]
    return r.Plant(
        run=run,
        units=layout.units,
        parts=np.zeros(system.parts, r.PART),
        assemblies=layout.assemblies,
        pools=layout.pools,
        slots=layout.forest.slots(),
        signals=circuit.signals,
        spreading=np.zeros(len(circuit.signals), np.int64),
        values=np.zeros(statistics),
        means=np.zeros(statistics),
        squares=np.zeros(statistics),
        least=np.full(statistics, math.inf),
        most=np.full(statistics, -math.inf),
        marks=marks,
        log=np.zeros(0, r.LOG_ENTRY),
        wires=circuit.wires,
        laws=layout.book.records(),
        table=layout.book.table(),
        loads=np.array(layout.loads, dtype=np.float64),
        states=np.concatenate(layout.states).astype(r.STATE),
        moves=np.concatenate(layout.moves).astype(r.MOVE),
    )


def first_pool_statistic(system: System) -> int:
    return r.SYSTEM_STATISTICS + r.PART_STATISTICS * system.parts


class _Timers(NamedTuple):
    """Timers of one kind. Each owner's record gets the place of its first in `field`."""

    records: r.Records
    field: str
    action: int
    owners: list[int]


class _Layout:
    def __init__(self, system: System, book: LawBook) -> None:
        self.system, self.book, self.forest = system, book, Forest()
        self.run = np.zeros(1, r.RUN)
        self.units = np.zeros(len(system.units), r.UNIT)
        self.assemblies = np.zeros(len(system.assemblies), r.ASSEMBLY)
        self.pools = np.zeros(len(system.pools), r.POOL)
        self.loads: list[float] = []
        self.states, self.moves = [np.zeros(0, r.STATE)], [np.zeros(0, r.MOVE)]
        self._chains: dict[int, tuple[int, int]] = {}
        self._add_units()
        self._add_pools()
        for at, assembly in enumerate(system.assemblies):
            self._add_assembly(assembly, at)
        self._add_timers()

    def _add_units(self) -> None:
        units, number = self.system.units, self.book.number
        for field in set(Unit._fields) & set(r.UNIT.names or ()) - {"life", *_LAWS_FROM_NEW}:
            self.units[field] = [getattr(unit, field) for unit in units]
        self.units["life"] = [number(unit.life, aged=unit.age_kept > 0) for unit in units]
        for field in _LAWS_FROM_NEW:
            self.units[field] = [number(getattr(unit, field)) for unit in units]
        self.units["precedence"] = [-unit.priority * _PRIORITY_STEP for unit in units]
        for field in ("assembly", "age_timer", "period_timer", "test_timer"):
            self.units[field] = r.NONE
        waiting = range(len(units) if self.system.crews else 0)
        self.run["crew_queue"], self.units["crew_slot"][: len(waiting)] = self.forest.add(waiting)

    def _add_pools(self) -> None:
        for at, pool in enumerate(self.system.pools):
            record, users = self.pools[at], np.flatnonzero(self.units["pool"] == at).tolist()
            record["queue"], self.units["pool_slot"][users] = self.forest.add(users)
            record["full_stock"], record["cost"] = pool.stock, pool.cost
            record["lead_time"] = self.book.number(pool.lead_time)
            record["statistics"] = first_pool_statistic(self.system) + r.POOL_STATISTICS * at
            # Counted from the first order's timer, until that is known.
            record["end_order"] = 0 if pool.lead_time is None else pool.stock + len(users)

    @singledispatchmethod
    def _add_assembly(self, group: Standby, at: int) -> None:
        record = self._add_group(group, at, r.STANDBY)
        record["switch"] = group.switch
        record["line"], self.units["line_slot"][group.units] = self.forest.add(group.units)

    @_add_assembly.register
    def _add_consecutive(self, group: Consecutive, at: int) -> None:
        record = self._add_group(group, at, r.CONSECUTIVE)
        record["circular"], record["first_load"] = group.circular, len(self.loads) if group.loads else r.NONE
        record["reach"] = max(group.k, len(group.loads)) - 1
        self.loads += group.loads

    @_add_assembly.register
    def _add_chain(self, chain: Chain, at: int) -> None:
        # Uses of one state diagram share its arrays, and so its tables.
        if id(chain.rates) not in self._chains:
            self._chains[id(chain.rates)] = self._add_states(chain)
        record = self.assemblies[at]
        record["kind"] = r.CHAIN
        record["first"], record["end"] = self._chains[id(chain.rates)]

    def _add_group(self, group: Standby | Consecutive, at: int, kind: int) -> r.Record:
        self.units["assembly"][group.units] = at
        record = self.assemblies[at]
        record["kind"], record["k"], record["first"], record["end"] = kind, group.k, group.units.start, group.units.stop
        return record

    def _add_states(self, chain: Chain) -> tuple[int, int]:
        """Gives the range of the moves into the first state, which are kept as those out of one state more."""
        size, first_state, first_move = len(chain.up), sum(map(len, self.states)), sum(map(len, self.moves))
        sources, weights = np.append(chain.sources, np.full(size, size)), np.append(chain.rates, chain.initial)
        order = np.flatnonzero(weights > 0)
        order = order[np.argsort(sources[order], kind="stable")]
        bounds = np.searchsorted(sources[order], np.arange(size + 2))
        moves = np.zeros(len(order), r.MOVE)
        moves["target"] = first_state + np.append(chain.targets, np.arange(size))[order]
        moves["cost"] = np.append(chain.costs, np.zeros(size))[order]
        # Summed state by state, so that a slow state's rates keep their digits beside a fast one's.
        moves["cumulative"] = np.concatenate([np.cumsum(row) for row in np.split(weights[order], bounds[1:-1])])
        states = np.zeros(size, r.STATE)
        states["up"], states["cost_rate"] = chain.up, chain.cost_rates
        states["rate"] = np.bincount(chain.sources, chain.rates, size)
        states["first_move"], states["end_move"] = first_move + bounds[:-2], first_move + bounds[1:-1]
        self.states.append(states)
        self.moves.append(moves)
        return first_move + bounds[-2], first_move + bounds[-1]

    def _add_timers(self) -> None:
        """Timers that run out together do so in the order given here, and units in the order of their priority."""
        units, stops = self.system.units, self.system.ageing_stops
        ranked = sorted(range(len(units)), key=lambda at: -units[at].priority)
        chains = np.flatnonzero(self.assemblies["kind"] == r.CHAIN).tolist()
        # A life and a job never run at once. Unless their order at a tie can matter, one timer serves both.
        apart = stops or any(map(_can_tie, units))

        def having(field: str) -> list[int]:
            return [at for at in ranked if getattr(units[at], field) < math.inf]

        orders = np.repeat(np.arange(len(self.pools)), self.pools["end_order"]).tolist()
        endings = [
            _Timers(self.pools, "first_order", r.DELIVERY, orders),
            _Timers(self.units, "work_timer", r.UNIT_TIMER, ranked if apart else []),
            _Timers(self.assemblies, "down_timer", r.TRANSITION, chains),
        ]
        ageing = [
            _Timers(self.units, "life_timer", r.UNIT_TIMER, ranked),
            _Timers(self.assemblies, "up_timer", r.TRANSITION, chains),
            _Timers(self.units, "age_timer", r.AGE_REACHED, having("preventive_age")),
        ]
        visits = [
            _Timers(self.units, "period_timer", r.PERIOD_OVER, having("preventive_period")),
            _Timers(self.units, "test_timer", r.TEST_DUE, having("test_period")),
        ]
        self.run["calendar"] = self._add_timetable([*endings, *([] if stops else ageing), *visits])
        self.run["ageing"] = self._add_timetable(ageing if stops else [])
        self.pools["end_order"] += self.pools["first_order"]
        if not apart:
            self.units["work_timer"] = self.units["life_timer"]

    def _add_timetable(self, kinds: list[_Timers]) -> int:
        owners = [owner for kind in kinds for owner in kind.owners]
        root, leaves = self.forest.add(owners, [kind.action for kind in kinds for _ in kind.owners])
        for kind in kinds:
            distinct, firsts = np.unique(np.array(kind.owners, dtype=np.int64), return_index=True)
            kind.records[kind.field][distinct] = leaves.start + firsts
            leaves = leaves[len(kind.owners) :]
        return root


def _can_tie(unit: Unit) -> bool:
    return unit.age_kept > 0 or any(isinstance(law, Constant | Probability) for law in (unit.life, unit.dormant_life))
