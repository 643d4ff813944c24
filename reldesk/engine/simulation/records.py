"""The arrays that the event loop works on: a record for each thing, with its settings and then its state."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reldesk.engine.arrays import Floats, Integers

Records = NDArray[np.void]
# One element of such an array, whose fields the compiled code reads as attributes.
Record = Any

NONE = -1
# Times within this factor of each other differ by rounding, as 3 × 0.1 and 0.3 do.
ROUNDING = 1 + 1e-14

# What a timer does when it runs out.
UNIT_TIMER, AGE_REACHED, PERIOD_OVER, TEST_DUE, DELIVERY, TRANSITION = range(6)
# A part's condition.
RUNNING, DORMANT, FAILED, MAINTAINED = range(4)
# How far the work on a unit has come.
NO_JOB, AWAITING_SPARE, AWAITING_CREW, IN_HAND = range(4)
STANDBY, CONSECUTIVE, CHAIN = range(3)
EXPONENTIAL, WEIBULL, LOGNORMAL, NORMAL, GAMMA, UNIFORM, CONSTANT, PROBABILITY, TABULATED = range(9)
# Why the event loop returned.
PAUSED, FINISHED, STALLED = range(3)

# A history's statistics: the system's, then each part's, each pool's, and the cost up to each mark. Times are shares
# of the horizon.
SYSTEM_STATISTICS = 7
DOWNTIME, UPTIME, FAILURES, COST, CREW_TIME, CREW_WAIT, JOBS_DELAYED = range(SYSTEM_STATISTICS)
PART_STATISTICS = 4
PART_DOWNTIME, PART_FAILURES, PART_COST, PART_BLAME = range(PART_STATISTICS)
POOL_STATISTICS = 3
SPARES_USED, STOCK_OUTS, SPARE_WAIT = range(POOL_STATISTICS)


def _record(**fields: str) -> np.dtype[np.void]:
    """Each keyword is a NumPy type code, and its value names the fields of that type."""
    return np.dtype([(name, code) for code, names in fields.items() for name in names.split()], align=True)


RUN = _record(
    u8="seed random_a random_b random_c random_count",
    # The age clock is the time for which lives have run: the uptime where ageing stops, and otherwise the time.
    f8="horizon downtime_cost now age_clock changed_at uptime downtime cost_rate cost_since ticket spare_normal",
    i8="""crews system calendar ageing crew_queue first_cost_mark
        first_history histories done free_crews firing next_mark logged stalled effort""",
    b1="ageing_stops begun up has_spare_normal",
)
LAW = _record(f8="a b c", i8="family first_row last_row")
TABLE_ROW = _record(f8="time hazard")
UNIT = _record(
    f8="""repair_cost precedence preventive_age preventive_period preventive_cost test_period first_test test_cost
        age_kept age started job_since periods_done tests_done""",
    i8="""life repair dormant_life preventive_duration pool assembly
        life_timer work_timer age_timer period_timer test_timer crew_slot pool_slot line_slot job""",
    b1="of_whole_age",
)
PART = _record(f8="down_since", i8="condition")
ASSEMBLY = _record(
    f8="switch entered",
    # A chain uses `first` and `end` for the moves into its first state. `count` is of running units in a standby
    # group, and of stretches of k failed neighbours in a consecutive one.
    i8="kind first end k line first_load reach up_timer down_timer count state",
    b1="circular stuck",
)
STATE = _record(f8="rate cost_rate", i8="first_move end_move", b1="up")
MOVE = _record(f8="cumulative cost", i8="target")
POOL = _record(f8="cost", i8="full_stock lead_time queue first_order end_order statistics stock next_order")
SLOT = _record(f8="key", i8="winner base action owner")
SIGNAL = _record(i8="level needs first_reader end_reader first_input end_input count support", b1="looped on")
MARK = _record(f8="time", i8="down failed")
LOG_ENTRY = _record(f8="time", i8="part condition job")


class Plant(NamedTuple):
    run: Records
    units: Records
    parts: Records
    assemblies: Records
    pools: Records
    slots: Records
    signals: Records
    # Room for every signal, while a change spreads.
    spreading: Integers
    # For each statistic: this history's value, and what is kept of all so far.
    values: Floats
    means: Floats
    squares: Floats
    least: Floats
    most: Floats
    # The times of the curves, and infinity after them.
    marks: Records
    # The changes of a sample history; empty in other runs.
    log: Records
    # The rest never change.
    wires: Integers
    laws: Records
    table: Records
    loads: Floats
    states: Records
    moves: Records

    def fresh(self) -> "Plant":
        """A copy that can run beside others."""
        changing = self._fields.index("wires")
        return self._replace(**{name: getattr(self, name).copy() for name in self._fields[:changing]})


ELEMENTS: dict[str, np.dtype[Any]] = {
    "run": RUN,
    "units": UNIT,
    "parts": PART,
    "assemblies": ASSEMBLY,
    "pools": POOL,
    "slots": SLOT,
    "signals": SIGNAL,
    "marks": MARK,
    "log": LOG_ENTRY,
    "laws": LAW,
    "table": TABLE_ROW,
    "states": STATE,
    "moves": MOVE,
    **dict.fromkeys(("spreading", "wires"), np.dtype(np.int64)),
    **dict.fromkeys(("values", "means", "squares", "least", "most", "loads"), np.dtype(np.float64)),
}
