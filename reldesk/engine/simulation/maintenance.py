"""A unit's round: it fails or falls due, is found, gets a spare, gets a crew, and returns to service.

A step that leads on to the next returns the unit, and otherwise NONE. One event starts at most one job.
"""

import math

import numpy as np

from reldesk.engine.kernels import subroutine
from reldesk.engine.simulation import records as r
from reldesk.engine.simulation.assemblies import member_changed
from reldesk.engine.simulation.draws import draw
from reldesk.engine.simulation.parts import charge, note, set_condition, set_timer, start_life
from reldesk.engine.simulation.queues import put, take_first
from reldesk.engine.simulation.records import Plant, Record


@subroutine
def enter_service(plant: Plant, number: int, was: int) -> None:
    run, unit = plant.run[0], plant.units[number]
    if unit.assembly != r.NONE:
        member_changed(plant, number, was)
        return
    start_life(plant, unit, unit.life, 1.0)
    if unit.age_timer != r.NONE:
        left = unit.preventive_age - unit.age
        set_timer(run, plant.slots, unit.age_timer, run.age_clock + (left if left > 0 else 0.0))


@subroutine
def fail(plant: Plant, number: int) -> int:
    run, unit, was = plant.run[0], plant.units[number], plant.parts[number].condition
    set_condition(plant, number, r.FAILED)
    charge(plant, number, unit.repair_cost)
    ran = run.age_clock - unit.started
    unit.age = unit.age_kept * (unit.age + ran) if unit.of_whole_age else unit.age + unit.age_kept * ran
    if unit.assembly != r.NONE:
        member_changed(plant, number, was)
    if unit.job != r.NO_JOB:
        # The preventive job that it was waiting for becomes its repair, and keeps its place in line.
        note(run, plant.log, number, r.FAILED, unit.job)
        return r.NONE
    if unit.test_timer == r.NONE:
        return number if unit.repair != r.NONE else r.NONE
    # Tests that cost nothing are skipped until one has something to find.
    due = np.ceil((run.now / r.ROUNDING - unit.first_test) / unit.test_period)
    unit.tests_done = due if due > unit.tests_done else unit.tests_done
    set_timer(run, plant.slots, unit.test_timer, unit.first_test + unit.tests_done * unit.test_period)
    return r.NONE


@subroutine
def fall_due(plant: Plant, number: int, action: int) -> int:
    """A test or a preventive replacement is due."""
    run, unit = plant.run[0], plant.units[number]
    if action == r.PERIOD_OVER:
        unit.periods_done += 1
        set_timer(run, plant.slots, unit.period_timer, (unit.periods_done + 1) * unit.preventive_period)
    elif action == r.TEST_DUE:
        charge(plant, number, unit.test_cost)
        unit.tests_done += 1
        if unit.test_cost > 0:
            set_timer(run, plant.slots, unit.test_timer, unit.first_test + unit.tests_done * unit.test_period)
    failed = plant.parts[number].condition == r.FAILED
    wanted = unit.repair != r.NONE if failed else action != r.TEST_DUE
    return number if wanted and unit.job == r.NO_JOB else r.NONE


@subroutine
def set_job(plant: Plant, number: int, job: int) -> None:
    """Also books the time spent at the stage that ends."""
    run, unit = plant.run[0], plant.units[number]
    if unit.job != r.NO_JOB:
        statistic = r.CREW_TIME if unit.job == r.IN_HAND else r.CREW_WAIT
        if unit.job == r.AWAITING_SPARE:
            statistic = plant.pools[unit.pool].statistics + r.SPARE_WAIT
        plant.values[statistic] += (run.now - unit.job_since) / run.horizon
    unit.job, unit.job_since = job, run.now
    if job != r.NO_JOB:
        note(run, plant.log, number, plant.parts[number].condition, job)


@subroutine
def _join(plant: Plant, number: int, slot: int, job: int) -> None:
    run = plant.run[0]
    run.ticket += 1
    put(plant.slots, slot, plant.units[number].precedence + run.ticket)
    set_job(plant, number, job)


@subroutine
def _hand_over(plant: Plant, pool: Record, number: int) -> None:
    pool.stock -= 1
    plant.values[pool.statistics + r.SPARES_USED] += 1
    charge(plant, number, pool.cost)


@subroutine
def claim_spare(plant: Plant, number: int) -> int:
    run, unit = plant.run[0], plant.units[number]
    pool = plant.pools[unit.pool]
    if pool.lead_time != r.NONE:
        # There is a timer for each spare of the stock and each unit that may wait, so one is free.
        while plant.slots[pool.next_order].key < math.inf:
            pool.next_order = pool.next_order + 1 if pool.next_order + 1 < pool.end_order else pool.first_order
        set_timer(run, plant.slots, pool.next_order, run.now + draw(run, plant.table, plant.laws[pool.lead_time], 0.0))
    if pool.stock > 0:
        _hand_over(plant, pool, number)
        return number
    plant.values[pool.statistics + r.STOCK_OUTS] += 1
    _join(plant, number, unit.pool_slot, r.AWAITING_SPARE)
    return r.NONE


@subroutine
def deliver(plant: Plant, pool: Record) -> int:
    pool.stock += 1
    number = take_first(plant.slots, pool.queue)
    if number != r.NONE:
        _hand_over(plant, pool, number)
    return number


@subroutine
def claim_crew(plant: Plant, number: int) -> None:
    run, unit = plant.run[0], plant.units[number]
    if run.free_crews == 0:
        plant.values[r.JOBS_DELAYED] += 1
        _join(plant, number, unit.crew_slot, r.AWAITING_CREW)
        return
    run.free_crews -= 1
    law = unit.repair
    if plant.parts[number].condition != r.FAILED:
        set_timer(run, plant.slots, unit.life_timer, math.inf)
        set_condition(plant, number, r.MAINTAINED)
        charge(plant, number, unit.preventive_cost)
        law, unit.age = unit.preventive_duration, 0.0
    set_job(plant, number, r.IN_HAND)
    duration = draw(run, plant.table, plant.laws[law], 0.0) if law != r.NONE else 0.0
    set_timer(run, plant.slots, unit.work_timer, run.now + duration)


@subroutine
def finish_job(plant: Plant, number: int) -> int:
    """Gives the unit that the crew turns to next."""
    run, was = plant.run[0], plant.parts[number].condition
    set_job(plant, number, r.NO_JOB)
    run.free_crews += 1
    # A unit without repair that failed while it waited for its preventive replacement stays failed.
    if was == r.MAINTAINED or plant.units[number].repair != r.NONE:
        set_condition(plant, number, r.RUNNING)
        enter_service(plant, number, was)
    return take_first(plant.slots, run.crew_queue)
