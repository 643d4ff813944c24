"""Numbers as people read them."""

import math
from decimal import Decimal

_THIN_SPACE = "\u202f"


def figure(value: float | bool | str | None, digits: int = 4, *, grouped: bool = True) -> str:
    """The number to a few significant digits. One near 1 keeps the digits that tell it from 1.

    An expression stays as it is written.
    """
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}" if abs(value) < 10**15 else _short_exponent(f"{Decimal(value):.{digits - 1}e}")
    if value is None or math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if 0.99 < value < 1:
        return _near_one(value, digits, _THIN_SPACE if grouped else "")
    if value == 0 or 1e-4 <= abs(value) < 1e9:
        decimals = max(0, digits - 1 - int(f"{value:.{digits - 1}e}".partition("e")[2]))
        text = f"{value:{',' if grouped else ''}.{decimals}f}"
        is_round = math.isclose(float(text.replace(",", "")), value, rel_tol=1e-11)
        return text.rstrip("0").rstrip(".") if decimals and is_round else text
    return _short_exponent(f"{value:.{digits - 1}e}")


def _near_one(value: float, digits: int, separator: str) -> str:
    nines = math.floor(-math.log10(1 - value))
    decimals = f"{value:.{min(16, max(digits, nines + max(2, digits - 2)))}f}"[2:]
    if len(decimals) < 6:
        return f"0.{decimals}"
    return "0." + separator.join(decimals[at : at + 3] for at in range(0, len(decimals), 3))


def _short_exponent(text: str) -> str:
    mantissa, exponent = text.split("e")
    return f"{mantissa.rstrip('0').rstrip('.') if '.' in mantissa else mantissa}e{int(exponent)}"


def typed(number: float | str) -> str:
    """A field's content as the user would type it, with nothing rounded away."""
    if isinstance(number, str):
        return number
    text = repr(number).removesuffix(".0")
    return _short_exponent(text) if "e" in text else text
