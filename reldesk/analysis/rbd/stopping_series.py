"""The long run of blocks in series that stop ageing while the system is down, for any laws.

Only one block is ever down, so one crew is enough, and on the clock of up time each block is a renewal process of its
own (Barlow and Proschan). The rates of its outages, their lengths and their costs then add up.
"""

from collections import Counter

import numpy as np

from reldesk.analysis.job import Job
from reldesk.analysis.rbd.assembly import system_of
from reldesk.analysis.rbd.blocks import BlockComponent
from reldesk.analysis.rbd.component import Component, LongRun
from reldesk.analysis.rbd.system import System
from reldesk.analysis.solution import About
from reldesk.model.rbd import Diagram

# Each block, and how often its subdiagram is used.
_Blocks = Counter[BlockComponent]


def stopping_series(job: Job[Diagram]) -> LongRun | None:
    """None if the diagram is not such a series."""
    blocks = _in_series(system_of(job), {}) if job.model.ageing == "while_system_up" else None
    if blocks is None:
        return None
    runs = [block.long_run() for block in blocks]
    # Otherwise one block stops all the others for good, or two go down at the same instant.
    lasting = all(run.up == 1 or (run.up > 0 and block.is_maintained) for block, run in zip(blocks, runs, strict=True))
    if not lasting or sum(uses for block, uses in blocks.items() if block.stops_on_time) > 1:
        return None
    rates = [np.array([run.down, run.frequency, run.cost_rate, run.planned_frequency]) / run.up for run in runs]
    totals = np.array(list(blocks.values()), dtype=np.float64) @ np.array(rates)
    up = 1 / (1 + float(totals[0]))
    down, frequency, cost_rate, planned = map(float, totals * up)
    about = About("closed form for a series that ages only while it is up")
    return LongRun(up, down, frequency, cost_rate, about, planned)


def _in_series(component: Component, known: dict[Component, _Blocks | None]) -> _Blocks | None:
    if isinstance(component, BlockComponent):
        return Counter([component])
    if not isinstance(component, System):
        return None
    if component not in known:
        inner = [_in_series(part, known) for part in component.parts.all]
        blocks: _Blocks = Counter()
        for found in inner:
            blocks.update(found or ())
        known[component] = blocks if None not in inner and _needs_every_part(component) else None
    return known[component]


def _needs_every_part(system: System) -> bool:
    return len(system.structure.single_points_of_failure()) == len(system.parts.all)
