"""The steps that every kind of event is made of: set a timer, charge a cost, change a part's condition."""

import math

from reldesk.engine.kernels import subroutine
from reldesk.engine.simulation import records as r
from reldesk.engine.simulation.draws import draw
from reldesk.engine.simulation.queues import put
from reldesk.engine.simulation.records import Plant, Record, Records
from reldesk.engine.simulation.spreading import switch


@subroutine
def set_timer(run: Record, slots: Records, timer: int, time: float) -> None:
    # The timer that has just run out is usually set again, so its tree is put in order once, after the event.
    if timer == run.firing:
        slots[timer].key = time
    else:
        put(slots, timer, time)


@subroutine
def add(plant: Plant, part: int, statistic: int, amount: float) -> None:
    plant.values[r.SYSTEM_STATISTICS + r.PART_STATISTICS * part + statistic] += amount


@subroutine
def charge(plant: Plant, part: int, cost: float) -> None:
    plant.values[r.COST] += cost
    add(plant, part, r.PART_COST, cost)


@subroutine
def note(run: Record, log: Records, part: int, condition: int, job: int) -> None:
    if run.logged < len(log):
        entry = log[run.logged]
        entry.time, entry.part, entry.condition, entry.job = run.now, part, condition, job
        run.logged += 1


@subroutine
def set_condition(plant: Plant, number: int, condition: int) -> None:
    run, part = plant.run[0], plant.parts[number]
    works, worked = condition < r.FAILED, part.condition < r.FAILED
    part.condition = condition
    note(run, plant.log, number, condition, r.NO_JOB)
    if works == worked:
        return
    if works:
        add(plant, number, r.PART_DOWNTIME, (run.now - part.down_since) / run.horizon)
    else:
        part.down_since = run.now
        add(plant, number, r.PART_FAILURES, 1.0 if condition == r.FAILED else 0.0)
    run.effort += switch(plant.signals, plant.wires, plant.spreading, number, works)


@subroutine
def start_life(plant: Plant, unit: Record, law: int, load: float) -> None:
    run = plant.run[0]
    life = draw(run, plant.table, plant.laws[law], unit.age) / load if law != r.NONE else math.inf
    unit.started = run.age_clock
    set_timer(run, plant.slots, unit.life_timer, run.age_clock + life)
