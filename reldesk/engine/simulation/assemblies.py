"""What standby groups, consecutive groups and state diagrams do at an event."""

import math

from reldesk.engine.kernels import subroutine
from reldesk.engine.simulation import records as r
from reldesk.engine.simulation.draws import uniform
from reldesk.engine.simulation.parts import add, charge, set_condition, set_timer, start_life
from reldesk.engine.simulation.queues import put, take_first
from reldesk.engine.simulation.records import Plant, Record, Records


@subroutine
def member_changed(plant: Plant, number: int, was: int) -> None:
    """A unit of a group has just failed, or is fit for service; `was` is its condition before."""
    assembly = plant.units[number].assembly
    group = plant.assemblies[assembly]
    works = (
        _standby_works(plant, group, number, was) if group.kind == r.STANDBY else _row_works(plant, group, number, was)
    )
    part, condition = len(plant.units) + assembly, r.RUNNING if works else r.FAILED
    if plant.parts[part].condition != condition:
        set_condition(plant, part, condition)


@subroutine
def _standby_works(plant: Plant, group: Record, number: int, was: int) -> bool:
    run, unit = plant.run[0], plant.units[number]
    if plant.parts[number].condition != r.FAILED:
        group.stuck = False
        run.ticket += 1
        put(plant.slots, unit.line_slot, run.ticket)
        set_condition(plant, number, r.DORMANT)
        start_life(plant, unit, unit.dormant_life, 1.0)
    elif was == r.DORMANT:
        put(plant.slots, unit.line_slot, math.inf)
    else:
        group.count -= 1
        if not group.stuck and plant.slots[group.line].key < math.inf:
            group.stuck = uniform(run) > group.switch
    while group.count < group.k and not group.stuck and plant.slots[group.line].key < math.inf:
        spare = take_first(plant.slots, group.line)
        group.count += 1
        set_condition(plant, spare, r.RUNNING)
        start_life(plant, plant.units[spare], plant.units[spare].life, 1.0)
    return bool(group.count == group.k)


@subroutine
def _failed_run(parts: Records, group: Record, number: int, step: int) -> tuple[int, int]:
    """How many neighbours on one side have failed, as far as matters, and the working unit beyond them, if any."""
    for failed in range(group.reach):
        number += step
        if number < group.first or number >= group.end:
            if not group.circular:
                return failed, r.NONE
            number -= step * (group.end - group.first)
        if parts[number].condition != r.FAILED:
            return failed, number
    return group.reach, r.NONE


@subroutine
def _row_works(plant: Plant, group: Record, number: int, was: int) -> bool:
    before, neighbour = _failed_run(plant.parts, group, number, -1)
    after, _ = _failed_run(plant.parts, group, number, 1)
    plant.run[0].effort += before + after
    failed = plant.parts[number].condition == r.FAILED
    stretches = (before + 1 if before < group.k else group.k) + (after + 1 if after < group.k else group.k) - group.k
    if failed != (was == r.FAILED) and stretches > 0:
        group.count += stretches if failed else -stretches
    loaded = group.first_load != r.NONE
    if not failed:
        unit = plant.units[number]
        start_life(plant, unit, unit.life, plant.loads[group.first_load + after] if loaded else 1.0)
    if loaded and neighbour != r.NONE:
        # A loaded life is exponential, so it may be drawn afresh at the new rate.
        carried = before + 1 + after if failed else before
        load = plant.loads[group.first_load + (carried if carried < group.reach else group.reach)]
        start_life(plant, plant.units[neighbour], plant.units[neighbour].life, load)
    return bool(group.count == 0)


@subroutine
def settle_chain_cost(plant: Plant, assembly: int) -> None:
    """Charges the stay in a chain's state, which ends now."""
    run, chain, values = plant.run[0], plant.assemblies[assembly], plant.values
    rate = plant.states[chain.state].cost_rate
    values[r.COST] += run.cost_rate * (run.now - run.cost_since)
    run.cost_since = run.now
    run.cost_rate -= rate
    add(plant, len(plant.units) + assembly, r.PART_COST, rate * (run.now - chain.entered))


@subroutine
def move_chain(plant: Plant, assembly: int) -> None:
    """Takes a transition, or chooses the first state."""
    run, chain, part = plant.run[0], plant.assemblies[assembly], len(plant.units) + assembly
    low, high = chain.first, chain.end - 1
    if chain.state != r.NONE:
        settle_chain_cost(plant, assembly)
        low, high = plant.states[chain.state].first_move, plant.states[chain.state].end_move - 1
    chosen = uniform(run) * plant.moves[high].cumulative
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if plant.moves[middle].cumulative < chosen else (low, middle)
    charge(plant, part, plant.moves[low].cost)
    chain.state, chain.entered = plant.moves[low].target, run.now
    state = plant.states[chain.state]
    run.cost_rate += state.cost_rate
    condition = r.RUNNING if state.up else r.FAILED
    if plant.parts[part].condition != condition:
        set_condition(plant, part, condition)
    timer, clock = (chain.up_timer, run.age_clock) if state.up else (chain.down_timer, run.now)
    set_timer(run, plant.slots, timer, clock - math.log(uniform(run)) / state.rate)
