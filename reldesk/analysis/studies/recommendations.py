"""Each study's advice in one plain sentence, from plain numbers."""

import math
from collections.abc import Mapping, Sequence

from reldesk.model.rounding import to_digits
from reldesk.model.wording import counted, listed

_MOST_TIES_NAMED = 5


def rounded(number: float, digits: int = 4) -> str:
    short = to_digits(number, digits)
    return f"{short:,.15g}" if short == 0 or 1e-4 <= short < 1e12 else f"{short:.{digits}g}"


def percent(share: float) -> str:
    return "over 99.9%" if 0.9995 < share < 1 else f"{rounded(100 * share, 3 if share >= 0.1 else 2)}%"


def chance(works: float, fails: float) -> str:
    """A reliability, with the digits that tell it from 1."""
    if 0 < fails < 1e-9:
        return f"1 − {rounded(fails, 3)}"
    return rounded(works, 4 if fails == 0 else max(4, 2 - math.floor(math.log10(fails))))


def for_allocation(
    units: int, works: float, fails: float, time: float, used: Mapping[str, float], proven: bool, time_unit: str
) -> str:
    if works == 0:
        return f"No design within the limits has any chance of working at {rounded(time, 6)} {time_unit}."
    when = f" at {rounded(time, 6)} {time_unit}" if time else ""
    amounts = [f"{name} {rounded(amount, 6)}" for name, amount in used.items()]
    using = f", with {listed(amounts, most=None)}" if amounts else ""
    proof = "no design within the limits does better" if proven else "it is the best found, but is not proven best"
    design = f"the design of {counted(units, 'unit')}{using}"
    return f"Build {design}, for a reliability of {chance(works, fails)}{when}: {proof}."


def for_consecutive_design(k: int, ties: Sequence[int], cost_rate: float, simulated: bool, time_unit: str) -> str:
    fails = "the first failed unit stops the system" if k == 1 else f"the system fails only at {k} failed neighbours"
    advice = f"Choose k = {k}, so that {fails}, at a cost of {rounded(cost_rate)} per {time_unit}"
    if not ties:
        return f"{advice}."
    few = len(ties) <= _MOST_TIES_NAMED
    others = f"k = {listed(ties, _MOST_TIES_NAMED)}" if few else f"{len(ties)} other values of k"
    reason = " without more histories" if simulated else ", as the costs are equal"
    return f"{advice}; {others} cannot be told apart from it{reason}."


def for_inspection(
    period: float, inspections: int, ratio: float, cost_rate: float, saving: float, edge: str, time_unit: str
) -> str:
    if math.isinf(period):
        return _run_to_failure("neither inspection nor preventive replacement pays", cost_rate, time_unit)
    advice = f"Replace at an age of {rounded(period)} {time_unit}, with "
    advice += counted(inspections, "inspection") if inspections else "no inspection"
    if inspections:
        advice += " evenly spaced" if ratio == 1 else f" at gaps that shrink by {percent(1 - ratio)} each time"
    warning = f"; this lies at the edge of the search, as {edge}" if edge else ""
    return f"{advice}, {_at_a_cost(cost_rate, saving, time_unit)}{warning}."


def for_replacement(
    period: float, just_before: bool, minimal_repair: bool, cost_rate: float, saving: float, time_unit: str
) -> str:
    """`just_before` is for a period that ends an instant before the item is certain to fail."""
    if math.isinf(period):
        return _run_to_failure("preventive replacement never pays", cost_rate, time_unit)
    when = f"{'just under ' * just_before}{rounded(period)} {time_unit}"
    if period == 0:
        advice = "Replace as often as you can, since a planned replacement costs nothing"
    elif minimal_repair:
        advice = f"Replace every {when} and repair any failure in between"
    else:
        advice = f"Replace at an age of {when}, or on failure if that comes first"
    return f"{advice}, {_at_a_cost(cost_rate, saving, time_unit)}."


def _run_to_failure(reason: str, cost_rate: float, time_unit: str) -> str:
    return f"Run to failure, at a long-run cost of {rounded(cost_rate)} per {time_unit}: {reason}."


def _at_a_cost(cost_rate: float, saving: float, time_unit: str) -> str:
    cost = f"at a cost of {rounded(cost_rate)} per {time_unit}"
    # Under minimal repair, an item that wears out costs ever more if it is never replaced.
    return cost if saving == 1 else f"{cost}, {percent(saving)} less than running to failure"


def saving(cost_rate: float, otherwise: float) -> float:
    """The share of the other cost rate that is saved."""
    return 1 - cost_rate / otherwise if otherwise else 0.0
