"""The light and the dark colours. A widget that paints for itself reads `current()`, and repaints on `changes`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal


@dataclass(frozen=True)
class Theme:
    dark: bool
    window: str  # bars and docks
    surface: str  # fields, tables, plots and the faces of blocks
    canvas: str
    grid: str
    border: str
    line: str  # links, outlines and axes
    text: str
    muted: str  # units and second lines
    faint: str  # what is disabled
    icon: str
    accent: str
    accent_soft: str  # behind what is selected
    on_accent: str
    error: str
    error_soft: str
    warning: str
    warning_soft: str
    good: str
    # After Okabe and Ito, so that colour-blind users can tell them apart.
    series: tuple[str, ...]

    def colour(self, index: int) -> str:
        return self.series[index % len(self.series)]


LIGHT = Theme(
    dark=False,
    window="#f3f5f8",
    surface="#ffffff",
    canvas="#fbfcfd",
    grid="#e3e7ed",
    border="#d3d9e1",
    line="#5b6675",
    text="#1c2430",
    muted="#5f6b7a",
    faint="#a9b2be",
    icon="#46515f",
    accent="#0b69c7",
    accent_soft="#dcebfb",
    on_accent="#ffffff",
    error="#c22f1e",
    error_soft="#fdeae7",
    warning="#9a6200",
    warning_soft="#fff4dc",
    good="#00795a",
    series=("#0072b2", "#d55e00", "#009e73", "#b8589a", "#c78a00", "#3aa0d8", "#444b55", "#7a5ccf"),
)

DARK = Theme(
    dark=True,
    window="#22262d",
    surface="#2c313a",
    canvas="#1a1d23",
    grid="#383e49",
    border="#414855",
    line="#9aa5b4",
    text="#e6eaf0",
    muted="#a0aab8",
    faint="#626b79",
    icon="#c2cad5",
    accent="#5aa9f7",
    accent_soft="#27425f",
    on_accent="#0e1620",
    error="#ff8674",
    error_soft="#4a2a28",
    warning="#f0b849",
    warning_soft="#453a22",
    good="#45cfa4",
    series=("#56b4e9", "#f5913d", "#2fc79b", "#e08fc0", "#e9d84a", "#8f9cff", "#c9d0da", "#ff7f7f"),
)


class _Changes(QObject):
    changed = Signal()


changes = _Changes()
_in_use = [LIGHT]


def current() -> Theme:
    return _in_use[-1]


def set_current(theme: Theme) -> None:
    _in_use[0] = theme
    changes.changed.emit()


@contextmanager
def using(theme: Theme) -> Iterator[None]:
    """Paints in another theme for a moment, as for paper, without telling the window."""
    _in_use.append(theme)
    try:
        yield
    finally:
        _in_use.pop()
