"""Describes a flattened diagram to the simulation engine."""

import math
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, cast

import numpy as np

from reldesk.analysis.laws import engine_law, optional_engine_law
from reldesk.analysis.rbd.flat_diagram import ConsecutiveRow, FlatUnit, StandbyLine, StateDiagram
from reldesk.analysis.rbd.flattening import flatten
from reldesk.engine.arrays import Progress
from reldesk.engine.simulation.description import INSTANT, Chain, Consecutive, Pool, Standby, System, Unit
from reldesk.model.base import ModelBase
from reldesk.model.laws import Probability
from reldesk.model.markov import MarkovModel
from reldesk.model.rbd import Diagram
from reldesk.model.values import Number


def describe(diagram: Diagram, models: Mapping[str, ModelBase], progress: Progress) -> tuple[System, list[str]]:
    """The system, and the names of its pools of spares."""
    flat = flatten(diagram, models, progress)
    pools = {pool.id: at for at, pool in enumerate(flat.pools)}
    chain_of = cache(lambda name: _chain(cast(MarkovModel, models[name])))
    assemblies: dict[type, Callable[[Any], Standby | Consecutive | Chain]] = {
        StandbyLine: lambda line: Standby(line.units, line.k, line.switch),
        ConsecutiveRow: lambda row: Consecutive(row.units, row.k, row.circular, row.loads),
        StateDiagram: lambda use: chain_of(use.model.name)._replace(name=use.id),
    }
    system = System(
        units=[_unit(unit, pools) for unit in flat.units],
        assemblies=[assemblies[type(assembly)](assembly) for assembly in flat.assemblies],
        gates=flat.gates,
        signal=flat.system,
        pools=[Pool(int(pool.stock), optional_engine_law(pool.lead_time), float(pool.cost)) for pool in flat.pools],
        crews=None if diagram.crews is None else int(diagram.crews),
        ageing_stops=diagram.ageing == "while_system_up",
        downtime_cost=float(diagram.downtime_cost),
    )
    return system, list(pools)


def _unit(flat: FlatUnit, pools: Mapping[str, int]) -> Unit:
    block = flat.block
    unit = Unit(block.id, engine_law(block.life), dormant_life=optional_engine_law(flat.dormant_life))
    if isinstance(block.life, Probability):
        return unit
    unit = unit._replace(
        repair=optional_engine_law(block.repair),
        repair_cost=float(block.repair_cost),
        priority=int(block.priority),
        pool=unit.pool if block.spare is None else pools[block.spare],
    )
    if (preventive := block.preventive) is not None:
        unit = unit._replace(
            preventive_age=_or_never(preventive.age),
            preventive_period=_or_never(preventive.period),
            preventive_cost=float(preventive.cost),
            preventive_duration=optional_engine_law(preventive.duration) or INSTANT,
        )
    if (test := block.proof_test) is not None:
        first = test.period if test.first is None else test.first
        unit = unit._replace(test_period=float(test.period), first_test=float(first), test_cost=float(test.cost))
    if (imperfect := block.imperfect_repair) is not None:
        unit = unit._replace(age_kept=float(imperfect.age_kept), of_whole_age=imperfect.rule == "kijima_2")
    return unit


def _or_never(time: Number | None) -> float:
    return math.inf if time is None else float(time)


def _chain(model: MarkovModel) -> Chain:
    numbers = {state.id: at for at, state in enumerate(model.states)}
    transitions = model.transitions
    return Chain(
        name=model.name,
        up=np.array([state.up for state in model.states]),
        initial=np.array([state.initial for state in model.states], dtype=np.float64),
        cost_rates=np.array([state.cost_rate for state in model.states], dtype=np.float64),
        sources=np.array([numbers[transition.source] for transition in transitions], dtype=np.int64),
        targets=np.array([numbers[transition.target] for transition in transitions], dtype=np.int64),
        rates=np.array([transition.rate for transition in transitions], dtype=np.float64),
        costs=np.array([transition.cost for transition in transitions], dtype=np.float64),
    )
