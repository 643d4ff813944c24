"""Counts, lists and sentences, for messages at every layer."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[object], most: int | None = 6, joiner: str = "and") -> str:
    """Such as "A, B and 3 more". With no `most`, all are named."""
    words = [str(item) for item in items[:most]]
    if len(items) > len(words):
        words.append(f"{len(items) - len(words):,} more")
    return f"{', '.join(words[:-1])} {joiner} {words[-1]}" if len(words) > 1 else "".join(words)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def after_a_number(unit: str) -> str:
    """A unit as it follows a number: "/h" for "1/h"."""
    return unit.removeprefix("1")


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"
