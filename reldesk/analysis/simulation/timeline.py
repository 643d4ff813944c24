"""The first history of a study, as spells: for the system and each block, when each state began."""

from typing import Any

from reldesk.analysis.simulation import measures as m
from reldesk.analysis.simulation.results import Setup
from reldesk.engine.arrays import Progress
from reldesk.engine.simulation import records as r
from reldesk.engine.simulation.batches import sample_history

MOST_CHANGES = 20_000

_CONDITIONS = {r.RUNNING: m.UP, r.DORMANT: m.STANDING_BY, r.FAILED: m.DOWN, r.MAINTAINED: m.IN_MAINTENANCE}
_JOBS = {
    r.NO_JOB: m.DOWN,
    r.AWAITING_SPARE: m.WAITING_FOR_SPARE,
    r.AWAITING_CREW: m.WAITING_FOR_CREW,
    r.IN_HAND: m.UNDER_REPAIR,
}


def timeline(setup: Setup, history: int, progress: Progress) -> dict[str, Any]:
    """`end` is the horizon, or the time at which the history grew too long to keep."""
    # A group's units each make a few changes as they take their places.
    room = MOST_CHANGES + 4 * len(setup.system.units)
    log = sample_history(setup.plant, room, history, progress)
    spells: dict[int, list[tuple[float, str]]] = {part: [(0.0, m.UP)] for part in (r.NONE, *setup.part_names)}
    for time, part, condition, job in log.tolist():
        if part in spells:
            _extend(spells[part], time, _JOBS[job] if condition == r.FAILED else _CONDITIONS[condition])
    return {
        "end": float(log["time"][-1]) if len(log) == room else setup.horizon,
        "system": spells[r.NONE],
        "blocks": {name: spells[part] for part, name in setup.part_names.items()},
    }


def _extend(spells: list[tuple[float, str]], time: float, state: str) -> None:
    last_time, last_state = spells[-1]
    # A state that lasts no time is dropped, unless it is all there is to see of an outage.
    if last_time == time and (state != m.UP or last_state in (m.UP, m.STANDING_BY)):
        spells.pop()
    if not spells or spells[-1][1] != state:
        spells.append((time, state))
