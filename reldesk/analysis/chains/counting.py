"""How many states a diagram's chain has, before any is made.

The count is exact for blocks with their own repairers, and for unlike exponential blocks with any crews. Otherwise it
leaves some states out, so a chain is never refused wrongly; the generator then counts as it goes.
"""

import math

from reldesk.analysis.chains.places import Entries, Kind, Places
from reldesk.analysis.chains.rules import Rules, Situation

# Counting stops here.
_VAST = 10**30
_MOST_TRIED = 100  # kinds of unit


def least_states(rules: Rules) -> int:
    """Of the whole chain, in which hardware goes on ageing while the system is down."""
    hardware, count, queuing = rules.hardware, 1, 0
    for kind in filter(_is_free, hardware.kinds):
        places = len(_reached(hardware, kind.new))
        if _can_fail(hardware, kind):
            places += len(_reached(hardware, kind.failed)) if rules.crews is None else 1
            queuing += kind.is_repaired
        count = min(count * math.comb(len(kind.signals) + places - 1, places - 1), _VAST)
    return max(count, _queues(queuing, rules.crews))


def least_up_states(rules: Rules, start: Situation, enough: int) -> int:
    """If the system survives the failure of some units, it survives that of any of them. Counts until past `enough`."""
    hardware, count, queuing = rules.hardware, 1, 0
    kinds = [at for at, kind in enumerate(hardware.kinds) if _is_free(kind) and _can_fail(hardware, kind)]
    # Units are put in the queue only to be taken for failed.
    for at in kinds[:: len(kinds) // _MOST_TRIED + 1]:
        if max(count, _queues(queuing, rules.crews)) > enough:
            break
        kind, before = hardware.kinds[at], start
        for failed in range(len(kind.signals).bit_length()):
            if rules.works(more := before._replace(queue=before.queue + (at,) * 2**failed)):
                start = more
        count *= 1 + len(start.queue) - len(before.queue)
        queuing += kind.is_repaired and start is not before
    return max(count, _queues(queuing, rules.crews))


def _is_free(kind: Kind) -> bool:
    """Spares and loads tie units together."""
    return kind.line is None and (kind.row is None or all(kind.row.loads))


def _can_fail(hardware: Places, kind: Kind) -> bool:
    return any(hardware.places[at].ending for at in _reached(hardware, kind.new))


def _queues(units: int, crews: int | None) -> int:
    """Any of the unlike units may have failed, and those without a crew wait in any order."""
    units = min(units, _VAST.bit_length())
    crews = crews or units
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
