"""The event loop: plays histories out, one event at a time, and keeps running moments of their statistics.

All of its state is in the plant, so it can pause anywhere, even inside a history. There are two timetables: one by
the calendar, and one by the age clock for lives that stop while the system is down. An event costs the logarithm of
the number of timers, and the spreading of one signal. Events at the horizon itself still happen.
"""

import math

from reldesk.engine.arrays import Integers
from reldesk.engine.kernels import Kernel, subroutine
from reldesk.engine.simulation import records as r
from reldesk.engine.simulation.assemblies import move_chain, settle_chain_cost
from reldesk.engine.simulation.draws import start_stream
from reldesk.engine.simulation.handles import plant_at
from reldesk.engine.simulation.maintenance import (
    claim_crew,
    claim_spare,
    deliver,
    enter_service,
    fail,
    fall_due,
    finish_job,
    set_job,
)
from reldesk.engine.simulation.parts import add, note
from reldesk.engine.simulation.queues import put
from reldesk.engine.simulation.records import Plant
from reldesk.engine.simulation.spreading import switch

# So many events at one instant, besides a few for each timer, mean that time will never move on.
_MOST_AT_ONCE = 1_000_000


@subroutine
def _follow_system(plant: Plant, failed_part: int) -> None:
    """Notes a change of the system's state. `failed_part` is what has just failed, if anything has."""
    run = plant.run[0]
    if plant.signals[run.system].on == run.up:
        return
    if run.up:
        run.uptime += run.now - run.changed_at
    else:
        run.downtime += run.now - run.changed_at
    run.up, run.changed_at = not run.up, run.now
    is_failure = not run.up and failed_part != r.NONE
    note(run, plant.log, r.NONE, r.RUNNING if run.up else r.FAILED if is_failure else r.MAINTAINED, r.NO_JOB)
    if is_failure:
        plant.values[r.FAILURES] += 1
        add(plant, failed_part, r.PART_BLAME, 1.0)


@subroutine
def _clear(plant: Plant) -> None:
    run = plant.run[0]
    start_stream(run, run.first_history + run.done)
    run.now = run.age_clock = run.changed_at = run.uptime = run.downtime = 0.0
    run.cost_rate = run.cost_since = run.ticket = 0.0
    run.next_mark = run.stalled = 0
    run.free_crews, run.firing, run.up, run.begun = run.crews, r.NONE, True, True
    run.effort += len(plant.slots) + len(plant.values)
    for at in range(len(plant.slots)):
        plant.slots[at].key = math.inf
    for at in range(len(plant.parts) + 1):
        if not plant.signals[at].on:
            run.effort += switch(plant.signals, plant.wires, plant.spreading, at, not plant.signals[at].on)
    for at in range(len(plant.parts)):
        plant.parts[at].condition = r.RUNNING
    for at in range(len(plant.pools)):
        pool = plant.pools[at]
        pool.stock, pool.next_order = pool.full_stock, pool.first_order
    for at in range(len(plant.assemblies)):
        assembly = plant.assemblies[at]
        assembly.count, assembly.stuck, assembly.state = 0, False, r.NONE


@subroutine
def _begin(plant: Plant) -> None:
    _clear(plant)
    for number in range(len(plant.units)):
        unit = plant.units[number]
        unit.age = unit.periods_done = unit.tests_done = 0.0
        enter_service(plant, number, r.NONE)
        if unit.period_timer != r.NONE:
            put(plant.slots, unit.period_timer, unit.preventive_period)
        if unit.test_cost > 0:
            put(plant.slots, unit.test_timer, unit.first_test)
    for at in range(len(plant.assemblies)):
        if plant.assemblies[at].kind == r.CHAIN:
            move_chain(plant, at)
            _follow_system(plant, len(plant.units) + at)


@subroutine
def _pass_marks(plant: Plant, until: float) -> None:
    """Takes the curves' readings at the marks before a time."""
    run, at = plant.run[0], plant.run[0].next_mark
    cost, failed = plant.values[r.COST], plant.values[r.FAILURES] > 0
    while plant.marks[at].time * r.ROUNDING < until:
        mark = plant.marks[at]
        mark.down += not run.up
        mark.failed += failed
        downtime = run.downtime if run.up else run.downtime + (mark.time - run.changed_at)
        accrued = run.cost_rate * (mark.time - run.cost_since) + run.downtime_cost * downtime
        plant.values[run.first_cost_mark + at] = cost + accrued
        at += 1
    run.next_mark = at


@subroutine
def _end(plant: Plant) -> None:
    run, values = plant.run[0], plant.values
    run.now = run.horizon
    for number in range(len(plant.units)):
        set_job(plant, number, r.NO_JOB)
    for at in range(len(plant.assemblies)):
        if plant.assemblies[at].kind == r.CHAIN:
            settle_chain_cost(plant, at)
    for at in range(len(plant.parts)):
        if plant.parts[at].condition >= r.FAILED:
            add(plant, at, r.PART_DOWNTIME, (run.now - plant.parts[at].down_since) / run.horizon)
    downtime = run.downtime + (0.0 if run.up else run.now - run.changed_at)
    values[r.DOWNTIME] = downtime / run.horizon
    values[r.UPTIME] = (run.uptime + (run.now - run.changed_at if run.up else 0.0)) / run.horizon
    values[r.COST] += run.downtime_cost * downtime
    run.done += 1
    run.begun = False
    means, squares, weight = plant.means, plant.squares, 1 / run.done
    least, most = plant.least, plant.most
    for at in range(len(values)):
        value, deviation = values[at], values[at] - means[at]
        means[at] += deviation * weight
        squares[at] += deviation * (value - means[at])
        least[at] = value if value < least[at] else least[at]
        most[at] = value if value > most[at] else most[at]
        values[at] = 0.0


@subroutine
def _next_timer(plant: Plant) -> tuple[int, float]:
    run = plant.run[0]
    calendar, ageing = plant.slots[run.calendar], plant.slots[run.ageing]
    if run.ageing_stops and run.up and run.changed_at + (ageing.key - run.uptime) < calendar.key:
        return ageing.winner, run.changed_at + (ageing.key - run.uptime)
    return calendar.winner, calendar.key


@subroutine
def _fire(plant: Plant, timer: int) -> None:
    run, slot = plant.run[0], plant.slots[timer]
    action, owner = slot.action, int(slot.owner)
    run.firing, slot.key = timer, math.inf
    failed = needs_spare = needs_crew = r.NONE
    if action == r.UNIT_TIMER and plant.units[owner].job == r.IN_HAND:
        needs_crew = finish_job(plant, owner)
    elif action == r.UNIT_TIMER:
        failed, needs_spare = owner, fail(plant, owner)
    elif action == r.DELIVERY:
        needs_crew = deliver(plant, plant.pools[owner])
    elif action == r.TRANSITION:
        move_chain(plant, owner)
        failed = len(plant.units) + owner
    else:
        needs_spare = fall_due(plant, owner, action)
    if needs_spare != r.NONE:
        needs_crew = needs_spare if plant.units[needs_spare].pool == r.NONE else claim_spare(plant, needs_spare)
    if needs_crew != r.NONE:
        claim_crew(plant, needs_crew)
    put(plant.slots, timer, slot.key)
    _follow_system(plant, failed)


@Kernel
def play(addresses: Integers, effort: int) -> int:
    """Goes on for about `effort` small steps, and says why it stopped."""
    plant = plant_at(addresses)
    run = plant.run[0]
    run.effort = 0
    while run.done < run.histories:
        if run.effort > effort:
            return r.PAUSED
        if not run.begun:
            _begin(plant)
        timer, time = _next_timer(plant)
        if plant.marks[run.next_mark].time * r.ROUNDING < time:
            _pass_marks(plant, time)
        if time > run.horizon * r.ROUNDING:
            _end(plant)
            continue
        time = time if time < run.horizon else run.horizon
        run.stalled = 0 if time > run.now else run.stalled + 1
        if run.stalled > _MOST_AT_ONCE + 10 * len(plant.slots):
            return r.STALLED
        run.now = time if time > run.now else run.now
        run.age_clock = run.now
        if run.ageing_stops:
            run.age_clock = run.uptime + (run.now - run.changed_at if run.up else 0.0)
        run.effort += 1
        _fire(plant, timer)
    return r.FINISHED
