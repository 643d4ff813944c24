"""Edits of a phase-type law as it is typed, with any expressions in it."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal

from reldesk.formats.figures import typed
from reldesk.formats.typed_numbers import typed_number
from reldesk.model.errors import RelDeskError
from reldesk.model.expressions import evaluate
from reldesk.model.laws import MOST_PHASES, PhaseType
from reldesk.model.values import Number, set_at


def squared(law: PhaseType) -> PhaseType:
    """Padded with zeros, for a file may hold a generator of any shape."""
    size = max(len(law.initial), len(law.generator), *map(len, law.generator), 1)
    rows = (*law.generator, *[()] * (size - len(law.generator)))
    initial, *generator = ((*row, *[0] * (size - len(row))) for row in (law.initial, *rows))
    return PhaseType(initial=initial, generator=tuple(generator))


def plain_numbers(row: Sequence[Number], parameters: Mapping[str, float]) -> list[float]:
    """NaN for an entry that has no value."""

    def plain(number: Number) -> float:
        try:
            return evaluate(number, parameters)
        except RelDeskError:
            return math.nan

    return list(map(plain, row))


def exit_rate(row: Sequence[float]) -> float:
    """Minus the row's sum, without what is only rounding."""
    rate = -float(_total(row))
    return 0.0 if abs(rate) <= 4e-16 * max(map(abs, row)) else rate


def with_exit_rate(law: PhaseType, phase: int, rate: Number) -> PhaseType:
    """Sets the diagonal to minus all the rates of leaving."""
    leaving = [number for number in (*law.generator[phase][:phase], *law.generator[phase][phase + 1 :], rate) if number]
    changed: PhaseType = set_at(law, ("generator", phase, phase), _negated(_total(leaving)))
    return changed


def with_phase_added(law: PhaseType) -> PhaseType:
    """What left the last phase for good now goes on to a new one, which is as fast."""
    if len(law.initial) >= MOST_PHASES:
        raise RelDeskError(f"A law has at most {MOST_PHASES:,} phases.")
    *earlier, last = law.generator
    onward = _negated(_total([number for number in last if number]))
    rows = (*((*row, 0) for row in earlier), (*last, onward), (*[0] * len(last), last[-1]))
    return PhaseType(initial=(*law.initial, 0), generator=rows)


def without_phases(law: PhaseType, gone: set[int]) -> PhaseType:
    """What led to them now ends the life. What started in them starts in the first that is left."""
    kept = [phase for phase in range(len(law.initial)) if phase not in gone]
    if not kept:
        raise RelDeskError("A phase-type law needs at least one phase.")
    first = _total([law.initial[phase] for phase in (kept[0], *sorted(gone)) if law.initial[phase]])
    rows = tuple(tuple(law.generator[phase][other] for other in kept) for phase in kept)
    return PhaseType(initial=(first, *(law.initial[phase] for phase in kept[1:])), generator=rows)


def pasted(law: PhaseType, text: str) -> PhaseType:
    """A square generator, perhaps with the start vector as a column before it."""
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    rows = [tuple(map(typed_number, line.split("\t" if "\t" in line else None))) for line in lines]
    size, widths = len(rows), set(map(len, rows))
    if not 0 < size <= MOST_PHASES or widths not in ({size}, {size + 1}):
        raise RelDeskError("Copy a square generator without headings, perhaps with the start vector before it.")
    if widths == {size + 1}:
        return PhaseType(initial=tuple(row[0] for row in rows), generator=tuple(row[1:] for row in rows))
    return PhaseType(initial=law.initial if len(law.initial) == size else (1, *[0] * (size - 1)), generator=tuple(rows))


def _total(numbers: Sequence[Number]) -> Number:
    if any(isinstance(number, str) for number in numbers):
        return " + ".join(map(typed, numbers))
    # In decimal, so that 0.1 and 0.2 make 0.3.
    return float(sum(Decimal(repr(number)) for number in numbers))


def _negated(number: Number) -> Number:
    return f"-({number})" if isinstance(number, str) else 0 - number
