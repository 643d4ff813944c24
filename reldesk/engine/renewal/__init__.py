"""One unit that fails and is repaired as good as new, again and again."""

import math

from reldesk.engine.laws import Constant, Exponential, Law
from reldesk.engine.renewal.base import Curves, Renewal
from reldesk.engine.renewal.closed_forms import MOST_PHASES, Clockwork, ExponentialPair, OneLife, PhasePair
from reldesk.engine.renewal.general import GeneralPair

__all__ = ["Curves", "Renewal", "renewal_of"]


def renewal_of(life: Law, repair: Law) -> Renewal:
    """Both are laws of time, and at least one takes some."""
    if isinstance(life, Exponential) and isinstance(repair, Exponential) and life.rate:
        return ExponentialPair(life, repair)
    if life.tails(math.inf).works or repair.tails(math.inf).works:
        return OneLife(life, repair)
    if isinstance(life, Constant) and isinstance(repair, Constant):
        return Clockwork(life, repair)
    if life.phase_count() and repair.phase_count() and life.phase_count() + repair.phase_count() <= MOST_PHASES:
        return PhasePair(life, repair)
    return GeneralPair(life, repair)
