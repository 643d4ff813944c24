"""Reads a heading, such as "mttr [h]" or "Failure rate λ per year", as a role and a unit."""

import re
from functools import cache
from typing import NamedTuple

from reldesk.formats.tables.roles import ROLES
from reldesk.formats.tables.sheet import folded
from reldesk.formats.tables.units import bare_scale, parse_unit

_MOST_CHARACTERS = 120
_GAP = r"[\s_.,:*()\[\]{}-]"


class Heading(NamedTuple):
    role: str
    unit: str
    # 0 for the role's own label, and more for less likely synonyms.
    rank: int


@cache
def _patterns(role: str) -> list[re.Pattern[str]]:
    synonyms = filter(None, [ROLES[role].label, *ROLES[role].synonyms.split(", ")])
    words = (f"{_GAP}*".join(map(re.escape, folded(synonym).split())) for synonym in synonyms)
    return [re.compile(rf"{_GAP}*{word}(?![^\W_])") for word in words]


@cache
def _any_of(roles: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile("|".join(pattern.pattern for role in roles for pattern in _patterns(role)))


def match_heading(text: str, roles: tuple[str, ...]) -> Heading | None:
    """The one of the roles that explains most of the heading. Only a unit, or something in brackets, may follow."""
    if len(text) > _MOST_CHARACTERS:
        return None
    text = folded(text)
    found = []
    for role in roles if _any_of(roles).match(text) else ():
        for rank, pattern in enumerate(_patterns(role)):
            if (match := pattern.match(text)) and (unit := _unit(text[match.end() :], role)) is not None:
                found.append((match.end(), Heading(role, unit, rank)))
    if found:
        return max(found, key=lambda entry: entry[0])[1]
    # "Hours", or "Cycles to failure"
    bare = text.removesuffix(" to failure")
    if "time" in roles and len(bare) > 3 and bare.endswith("s") and is_unit(bare):
        return Heading("time", bare, len(_patterns("time")))
    return None


def is_unit(text: str) -> bool:
    unit = parse_unit(text)
    return (unit is not None and unit.is_known()) or bare_scale(unbracketed(text)) != 1


def unbracketed(text: str) -> str:
    return " ".join(re.sub(r"[()\[\]{}_]", " ", text).split()).strip(" ,:.*").removeprefix("- ")


def _unit(rest: str, role: str) -> str | None:
    """None if what follows the role's name makes it another heading."""
    for pattern in _patterns(role):
        if again := pattern.match(rest):  # "Shape (β)"
            rest = rest[again.end() :].lstrip(")] ")
    unit = unbracketed(rest)
    if unit in ("", "-"):
        return ""
    return unit if is_unit(unit) or re.fullmatch(r"\s*[(\[].*[)\]]\s*", rest) else None
