"""How many states a diagram's chain has, before any is made.

The count is exact for blocks with their own repairers, and for unlike exponential blocks with any crews. Otherwise it
leaves some states out, so a chain is never refused wrongly; the generator then counts as it goes.
"""

import math

from reldesk.analysis.chains.places import Entries, Kind, Places
from reldesk.analysis.chains.rules import Rules

# Counting stops here.
_VAST = 10**30


def least_states(rules: Rules) -> int:
    """Of the whole chain, in which hardware goes on ageing while the system is down."""
    hardware, crews = rules.hardware, rules.crews
    count, queuing = 1, 0
    for kind in hardware.kinds:
        # Spares and loads tie units together.
        if kind.line is None and (kind.row is None or all(kind.row.loads)):
            life, failed = _reached(hardware, kind.new), _reached(hardware, kind.failed)
            fails = any(hardware.places[at].ending for at in life)
            queuing += fails and kind.is_repaired
            places = len(life) + fails * (len(failed) if crews is None else 1)
            count = min(count * _spreads(kind, places), _VAST)
    return count if crews is None else max(count, _queues(min(queuing, 100), crews))


def _spreads(kind: Kind, places: int) -> int:
    """The ways to spread like units over places."""
    return math.comb(len(kind.signals) + places - 1, places - 1)


def _queues(units: int, crews: int) -> int:
    """Any of the unlike units may have failed, and those without a crew wait in any order."""
    orders = (math.comb(units, failed) * math.perm(failed, max(failed - crews, 0)) for failed in range(units + 1))
    return min(sum(orders), _VAST)


def _reached(hardware: Places, entries: Entries) -> set[int]:
    waiting = [place for _, place in entries]
    found = set(waiting)
    while waiting:
        new = {move.place for move in hardware.places[waiting.pop()].moves} - found
        found |= new
        waiting += new
    return found
