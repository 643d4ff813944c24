"""The parts that a report is made of. Every text is plain: no renderer reads markup in it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, Protocol

from reldesk.formats.figures import figure
from reldesk.model.wording import shortened

DIGITS = 5
MOST_ROWS = 200
MOST_CELL_CHARACTERS = 600

# XML cannot hold these, and no font draws them.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("\ufffd", text)


class Numeral(str):
    """A number that is already worded, and lines up as numbers do."""


def with_interval(value: float, interval: tuple[float, float] | None) -> Numeral:
    bounds = f"\n({figure(interval[0])} to {figure(interval[1])})" if interval else ""
    return Numeral(figure(value, 4 if interval else DIGITS) + bounds)


def estimate_text(estimate: Mapping[str, float]) -> Numeral:
    return with_interval(estimate["mean"], (estimate["low"], estimate["high"]))


def cell_text(cell: object) -> str:
    if isinstance(cell, int | float):
        return figure(cell, DIGITS)
    return "" if cell is None else shortened(str(cell), MOST_CELL_CHARACTERS)


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Literal["plain", "aside", "advice", "warning", "error"] = "plain"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Tiles:
    """The headline figures. Each has a label, a value, and a line that says how sure it is."""

    items: Sequence[tuple[str, str, str]]


@dataclass(frozen=True)
class Table:
    title: str
    headings: Sequence[str]
    # Text, numbers, and None for an empty cell.
    rows: Sequence[Sequence[object]]
    note: str = ""

    def cut(self, most: int, total: int | None = None) -> "Table":
        """Its first rows, and a note that says so. `total` counts rows that it was never given, too."""
        total = len(self.rows) if total is None else total
        if total <= min(most, len(self.rows)):
            return self
        said = f"The first {min(most, len(self.rows)):,} of {figure(total)} are listed."
        return replace(self, rows=self.rows[:most], note=f"{said} {self.note}".strip())

    def holds_numbers(self, column: int) -> bool:
        cells = [row[column] for row in self.rows if row[column] is not None]
        return all(isinstance(cell, int | float | Numeral) and not isinstance(cell, bool) for cell in cells)


class Drawing(Protocol):
    @property
    def width(self) -> float:
        """In pixels, at 100%."""

    def for_web(self) -> tuple[str, bytes]:
        """A media type, and the picture in it."""


@dataclass(frozen=True)
class Figure:
    caption: str
    drawing: Drawing


@dataclass(frozen=True)
class Figures:
    """One across the page, or two side by side."""

    items: Sequence[Figure]


Block = Heading | Paragraph | Bullets | Tiles | Table | Figures


@dataclass(frozen=True)
class Chapter:
    title: str
    subtitle: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Report:
    title: str
    # When, and by what, it was made.
    imprint: str
    summary: Sequence[Block]
    chapters: Sequence[Chapter]
