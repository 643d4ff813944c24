"""The error that carries a message for the user."""

from collections.abc import Iterable
from difflib import get_close_matches


class RelDeskError(ValueError):
    """Bad input, or a question that has no trustworthy answer. The message names the cause."""


def quoted(text: str, most: int = 60) -> str:
    """The user's text in quotes, cut short so that it cannot swamp a message."""
    return f'"{text}"' if len(text) <= most else f'"{text[:most]}…"'


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence, with a space before it, that offers the nearest known word; empty if none is near."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(word[:100].casefold(), by_folded, n=1)
    return f" Did you mean {quoted(by_folded[nearest[0]])}?" if nearest else ""
