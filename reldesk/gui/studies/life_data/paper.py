"""A fitted law and the failures on the probability paper that makes that law a straight line."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reldesk.formats.figures import figure
from reldesk.gui.plots.chart import Chart, Numbers, Series, floats
from reldesk.model.laws import LAWS
from reldesk.model.rounding import to_digits

Floats = NDArray[np.float64]

# The marks on the axis, with the most wanted first. One that would crowd an earlier one is left out.
_SHARES = (
    0.5,
    0.1,
    0.9,
    0.01,
    0.99,
    *(10.0**-power for power in range(3, 14)),
    0.999,
    0.9999,
    0.05,
    0.2,
    0.7,
    0.02,
    0.3,
    0.95,
)
_MORE_SHARES = tuple(lead * 10.0**-power for power in range(3, 14) for lead in (5, 2))
_MOST_MARKS = 14
_NEAREST_ONE = 1 - 1e-15


def _weibull_height(shares: Floats) -> Floats:
    return np.log(-np.log1p(-shares))


def _normal_height(shares: Floats) -> Floats:
    return np.array([NormalDist().inv_cdf(share) if share > 0 else np.nan for share in shares.tolist()])


def _normal_share(height: float) -> float:
    return math.erfc(-height / math.sqrt(2)) / 2


@dataclass(frozen=True)
class _Paper:
    name: str
    height: Callable[[Floats], Floats]
    # From a height back to its share.
    share: Callable[[float], float]
    log_time: bool = True

    def heights(self, shares: Numbers) -> Floats:
        return self.height(np.clip(floats(shares), 1e-300, _NEAREST_ONE))


_WEIBULL = _Paper("Weibull", _weibull_height, lambda height: -math.expm1(-math.exp(height)))
# The gamma law has no paper of its own, and is a gentle curve on Weibull's.
_PAPERS = {
    "lognormal": _Paper("lognormal", _normal_height, _normal_share),
    "normal": _Paper("normal", _normal_height, _normal_share, log_time=False),
}


def probability_chart(plot: Mapping[str, Any], law: str, time_unit: str, *, every_law: bool = False) -> Chart:
    """`plot` is the value of the measure probability_plot."""
    paper, times = _PAPERS.get(law, _WEIBULL), plot["times"]
    points = paper.heights(plot["points"]["unreliability"])
    series = []
    for name, curve in plot["laws"].items():
        heights, colour = paper.heights(curve["unreliability"]), list(LAWS).index(name)
        if name == law:
            band = (paper.heights(curve["low"]), paper.heights(curve["high"]))
            series.append(Series(f"{LAWS[name].label}, with 95% interval", times, heights, "line", colour, band))
        elif every_law:
            series.append(Series(LAWS[name].label, times, heights, "dashed", colour))
    series.append(Series("Failures", plot["points"]["times"], points, "points", 6))
    margin = 0.5 + 0.1 * np.ptp(points)
    low, high = points.min() - margin, points.max() + margin
    return Chart(
        f"Time ({time_unit})",
        f"Failed, on {paper.name} paper",
        series,
        log_x=paper.log_time,
        y_range=(low, high),
        y_value=paper.share,
        y_ticks=_marks(paper, (high - low) / _MOST_MARKS),
    )


def _marks(paper: _Paper, least_gap: float) -> list[tuple[float, str]]:
    marks: list[tuple[float, str]] = []
    shares = (*_SHARES, *_MORE_SHARES)
    for share, height in zip(shares, paper.heights(shares).tolist(), strict=True):
        if all(abs(height - other) >= least_gap for other, _ in marks):
            marks.append((height, f"{figure(to_digits(100 * share, 6), 6)}%"))
    return sorted(marks)
