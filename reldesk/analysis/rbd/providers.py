"""The measures of a block diagram."""

import numpy as np

from reldesk.analysis.job import Analysis, Job
from reldesk.analysis.rbd import importance, life, repair, sets
from reldesk.analysis.rbd.assembly import system_of
from reldesk.analysis.rbd.system import System
from reldesk.engine.arrays import Floats
from reldesk.engine.lifetime.times import curve_times, round_times, sampled_end
from reldesk.model.rbd import Diagram


def automatic_times(job: Job[Diagram]) -> Floats:
    system, mission = system_of(job), float(job.model.mission_time or 0)
    if system.is_entangled:
        return round_times(max(_simulated_end(system), mission))
    return curve_times(life.life_of(job, system), mission)


def _simulated_end(system: System) -> float:
    """Each call of a simulated curve is dear, so one coarse look must do."""
    scales = system.landmarks().scales or (1.0,)
    times = np.unique(np.clip(np.geomspace(scales[0] / 1e4, scales[-1] * 100, 150), 1e-300, 1e300))
    return sampled_end(times, system.reliability(times).tails.works)


ANALYSIS = Analysis([*life.PROVIDERS, *repair.PROVIDERS, *importance.PROVIDERS, *sets.PROVIDERS], automatic_times)
