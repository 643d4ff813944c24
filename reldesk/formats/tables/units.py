"""Units as they are written in headings, such as "years", "1000 h", "FIT" or "failures per 10^6 hours"."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from reldesk.formats.tables.sheet import folded
from reldesk.model.laws import Lognormal
from reldesk.model.time_units import hours_in
from reldesk.model.values import PER_TIME, TIME, Number, Quantity, V, Value, fields_of, replace

# Measures of use that may stand for time. None converts to another.
_USAGES = {"cycle", "km", "mile", "demand", "revolution", "rev", "operation", "start", "landing", "flight"}
_NAMED_RATES = {"fit": 10**9, "fits": 10**9, "fpmh": 10**6}
_SCALE_WORDS: dict[str, int | Fraction] = {
    "": 1,
    "1": 1,
    "%": Fraction(1, 100),
    "thousand": 10**3,
    "million": 10**6,
    "mio": 10**6,
    "billion": 10**9,
}
_SCALE = (
    r"(?:[x*] ?)?(10\^[+-]?\d{1,2}|10-\d{1,2}|1?e[+-]?\d{1,2}|1(?:[,. ]?000)+|10{0,2}|%|thousand|million|mio|billion)?"
)
_AMOUNT = rf"{_SCALE}s?? ?(?:of )?(?:operating )?([^\W\d]+)\.?"
_DURATION = re.compile(_AMOUNT)
_RATES = (
    re.compile(rf"{_SCALE} ?(?:failures?|repairs?|events?|f)? ?(?:/|per |pro ) ?{_AMOUNT}"),
    re.compile(rf"{_SCALE} ?()([^\W\d]+)\^?-1"),
)


class Unit(NamedTuple):
    """`amount` of `base`, or for a rate one in every such amount."""

    amount: Fraction
    base: str
    is_rate: bool

    def is_known(self) -> bool:
        return hours_in(self.base) is not None or self.base.removesuffix("s") in _USAGES

    def factor_to(self, time_unit: str) -> Fraction | None:
        """What a number in this unit is multiplied by; None if there is no conversion."""
        own, wanted = hours_in(self.base), hours_in(time_unit)
        if own is not None and wanted is not None:
            length = self.amount * Fraction(own).limit_denominator(10**7) / Fraction(wanted).limit_denominator(10**7)
        elif self.base.removesuffix("s") == folded(time_unit).removesuffix("s"):
            length = self.amount
        else:
            return None
        return 1 / length if self.is_rate else length


@lru_cache(maxsize=256)
def parse_unit(text: str) -> Unit | None:
    text = " ".join(re.sub(r"[()\[\]]", " ", folded(text)).split()).removeprefix("in ")
    if text in _NAMED_RATES:
        return Unit(Fraction(_NAMED_RATES[text]), "h", True)
    if match := _RATES[0].fullmatch(text) or _RATES[1].fullmatch(text):
        above, below = _scale(match[1]), _scale(match[2])
        # "×10^6 /h" is written both for millions and for millionths.
        return Unit(below / above, match[3], True) if above <= 1 <= below else None
    if match := _DURATION.fullmatch(text):
        return Unit(_scale(match[1]), match[2], False) if _scale(match[1]) >= 1 else None
    return None


def bare_scale(text: str) -> Fraction:
    """The factor that a unit such as "%" or "x1000" puts on a number that is not a time."""
    match = re.fullmatch(rf"(?:in )?{_SCALE}s?", folded(text).replace("percent", "%"))
    return _scale(match[1]) if match else Fraction(1)


def _scale(text: str | None) -> Fraction:
    if power := re.fullmatch(r"(?:10\^|10(?=-)|1?e)([+-]?\d+)", text or ""):
        return Fraction(10) ** int(power[1])
    return Fraction(_SCALE_WORDS.get(text or "") or int(re.sub(r"\D", "", text or "")))


def scaled(number: Number, factor: Fraction) -> Number:
    if factor == 1:
        return number
    if isinstance(number, str):
        return f"({number})*{factor}"
    # In decimal, so that 99.9% is the very number 0.999.
    return float(Decimal(repr(number)) * factor.numerator / factor.denominator)


def in_other_unit(value: V, factor: Fraction) -> V:
    """The value with every time in it multiplied by the factor, and every rate divided."""

    def convert(part: Any, quantity: object) -> Any:
        if isinstance(part, Value):
            return in_other_unit(part, factor)
        if isinstance(part, tuple):
            return tuple(convert(item, quantity) for item in part)
        if part is None or not isinstance(quantity, Quantity) or quantity.unit not in (TIME, PER_TIME):
            return part
        return scaled(part, factor if quantity.unit == TIME else 1 / factor)

    if factor == 1:
        return value
    if isinstance(value, Lognormal):
        shift = math.log(factor)
        return replace(value, mu=f"({value.mu})+({shift!r})" if isinstance(value.mu, str) else value.mu + shift)
    return replace(value, **{name: convert(getattr(value, name), mark) for name, mark in fields_of(type(value))})
