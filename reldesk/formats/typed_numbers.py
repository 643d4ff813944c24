"""Reads what is typed into a field."""

import math
import re

from reldesk.model.values import Number

_EXPONENT = r"(?:[eE][-+]?\d+)?"
_PLAIN = re.compile(rf"[-+]?(?:\d+\.?\d*|\.\d+){_EXPONENT}", re.ASCII)
# A thousand to some people, and one to others.
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}", re.ASCII)
_DECIMAL_COMMA = re.compile(rf"[-+]?\d*,\d+{_EXPONENT}", re.ASCII)
_COMMA_GROUPS = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?", re.ASCII)
_POINT_GROUPS = re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+,\d+", re.ASCII)
_GROUP_SPACE = re.compile(r"(?<=\d)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))|(?<=\d{3})\u202f(?=\d)")


def typed_number(text: str) -> Number:
    """The number, if the text is plainly one. Otherwise the text, which is then an expression or an error."""
    text = text.strip()
    digits = _GROUP_SPACE.sub("", text).replace("−", "-")
    percent = digits.endswith("%")
    digits = digits.removesuffix("%").rstrip()
    if _AMBIGUOUS.fullmatch(digits):
        return text
    if _COMMA_GROUPS.fullmatch(digits):
        digits = digits.replace(",", "")
    elif _DECIMAL_COMMA.fullmatch(digits) or _POINT_GROUPS.fullmatch(digits):
        digits = digits.replace(".", "").replace(",", ".")
    if not _PLAIN.fullmatch(digits) or not math.isfinite(number := float(digits)):
        return text
    if percent:
        return float(f"{number / 100:.15g}")
    return int(number) if digits.lstrip("+-").isdigit() and abs(number) < 2**53 else number


def typed_numbers(text: str) -> tuple[Number, ...]:
    """A list, split at semicolons, tabs, line ends and commas that a space follows, but never inside brackets."""
    parts, depth = [""], 0
    for piece in re.split(r"([()]|[;\t\n]|,\s)", text):
        depth += (piece == "(") - (piece == ")")
        if depth <= 0 and re.fullmatch(r"[;\t\n]|,\s", piece):
            parts.append("")
        else:
            parts[-1] += piece
    return tuple(typed_number(part) for part in parts if part.strip())
