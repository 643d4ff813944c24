"""The worker's task for "Approximate by phase type"."""

import math
from collections.abc import Mapping

from reldesk.analysis.context import Context
from reldesk.analysis.laws import engine_law
from reldesk.analysis.phase_fit_result import MOST_FITTED_PHASES, PhaseFit
from reldesk.engine.arrays import Floats
from reldesk.engine.errors import EngineError
from reldesk.engine.lifetime.life import Life
from reldesk.engine.lifetime.times import curve_times
from reldesk.engine.phase_fit import fit_phases, largest_gap
from reldesk.model.errors import RelDeskError
from reldesk.model.evaluation import evaluated
from reldesk.model.laws import Law, PhaseType
from reldesk.model.rounding import to_digits

# Enough for any fit, and short enough to read in the editor.
_DIGITS = 6
_LEAST_START = 1e-12


def fit(context: Context, law: Law, parameters: Mapping[str, float], phases: int) -> PhaseFit:
    """Raises RelDeskError if the law has an error, or cannot be approximated."""
    if not 1 <= phases <= MOST_FITTED_PHASES:
        raise RelDeskError(f"phases must be from 1 to {MOST_FITTED_PHASES}, but is {phases:,}.")
    plain, faults = evaluated(law, parameters)
    if error := next((fault for fault in faults if not fault.warning), None):
        raise RelDeskError(f"{law.label} law, {error.path[0]}: {error.message}")
    given = engine_law(plain)
    try:
        if not 1e-250 < given.mean() < 1e250:
            raise RelDeskError("Only a law whose mean is finite and more than 0 can be approximated by phases.")
        if given.phase_count() == phases and (own := given.phase_type()) is not None:
            fitted = PhaseType(initial=tuple(own.initial.tolist()), generator=tuple(map(tuple, own.generator.tolist())))
        else:
            fitted = _rounded(*fit_phases(given, phases, context.progress).phase_type())
        found = engine_law(fitted)
        times = curve_times(Life(given.tails, given.landmarks()))
    except EngineError as reason:
        raise RelDeskError(str(reason)) from None
    return PhaseFit(
        fitted,
        *largest_gap(given, found),
        (given.mean(), found.mean()),
        times,
        (given.tails(times).works, found.tails(times).works),
        (given.density(times), found.density(times)),
    )


def _rounded(initial: Floats, generator: Floats) -> PhaseType:
    starts = [to_digits(share, _DIGITS) if share > _LEAST_START else 0.0 for share in initial]
    largest = int(initial.argmax())
    starts[largest] = round(starts[largest] + 1 - math.fsum(starts), _DIGITS + 3)
    rows = tuple(tuple(to_digits(rate, _DIGITS) for rate in row) for row in generator)
    return PhaseType(initial=tuple(starts), generator=rows)
