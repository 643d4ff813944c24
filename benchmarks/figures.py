"""A measured figure with its target, and tables of them in Markdown."""

import operator
import os
import platform
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import psutil

_HOLDS = {"≥": operator.ge, "≤": operator.le}
_PACKAGES = ("reldesk", "numpy", "scipy", "numba", "PySide6-Essentials", "repyability", "stormpy")


class SkippedError(Exception):
    """The job lacks a file, a peer or a program."""


class FailedError(Exception):
    """The job went wrong, and has no figures."""


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    # "≥" or "≤" and the bound; None for a figure that has no target.
    target: tuple[str, float] | None = None
    detail: str = ""
    # False if the answer was not the peer's.
    is_right: bool = True

    @property
    def is_met(self) -> bool:
        return self.is_right and (self.target is None or _HOLDS[self.target[0]](self.value, self.target[1]))


def digits(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def table(figures: Iterable[Figure]) -> Iterator[str]:
    """Each line as soon as its figure is measured."""
    yield "| Job | Figure | Target | Met | Detail |"
    yield "|---|---|---|---|---|"
    for figure in figures:
        target = f"{figure.target[0]} {digits(figure.target[1])} {figure.unit}" if figure.target else ""
        met = "**wrong**" if not figure.is_right else "**no**" if not figure.is_met else "yes" * bool(target)
        cells = (figure.name, f"{digits(figure.value)} {figure.unit}", target, met, figure.detail)
        yield f"| {' | '.join(cell.strip() for cell in cells)} |"


def hardware() -> str:
    installed = {each.name.lower(): each.version for each in metadata.distributions()}
    versions = ", ".join(f"{name} {installed[name.lower()]}" for name in _PACKAGES if name.lower() in installed)
    return (
        f"{_processor()}, {os.cpu_count()} cores, {psutil.virtual_memory().total / 2**30:.0f} GB; "
        f"{platform.system()}, Python {platform.python_version()}, {versions}. "
        f"The load average at the start was {psutil.getloadavg()[0]:.1f}."
    )


def _processor() -> str:
    described = Path("/proc/cpuinfo")
    lines = described.read_text(encoding="utf-8").splitlines() if described.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor() or platform.machine())
