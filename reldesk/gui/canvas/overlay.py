"""What a panel lays over a diagram to explain an answer. It never changes the model."""

import math
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass, fields
from typing import NamedTuple

from reldesk.formats.figures import figure
from reldesk.gui.canvas.ink import blend

# Yellow to deep red, darkening all the way, so that the order survives colour blindness and a grey printer.
_HEAT = ("#fff3c4", "#fdc96b", "#f58b4c", "#d9503f", "#9c1f3f")
_SHADES = 32
_ALIKE = 1e-9


class Legend(NamedTuple):
    title: str
    # A colour and its label, which may be empty, from low to high.
    entries: tuple[tuple[str, str], ...]
    # A continuous bar, rather than a swatch for each entry.
    is_scale: bool = False


@dataclass(frozen=True)
class Overlay:
    """Nodes are named by id. A mirror shows what its original does, and a common cause's id stands for its members."""

    # Shown in place of the nodes' values at the mission time, after the label.
    values: Mapping[str, float] | None = None
    value_label: str | None = None
    # The colour of each node's face.
    tints: Mapping[str, str] | None = None
    legend: Legend | None = None
    # These stand out, and the rest fade.
    lit: Set[str] | None = None
    # These are marked as single points of failure.
    weak_points: Set[str] | None = None
    # These are crossed out, and the routes that stay alive stand out. An empty set shows every route alive.
    failed: Set[str] | None = None
    # A line at the top of the canvas, which says what is being shown.
    caption: str | None = None
    # Takes over clicks on nodes. It gets the id of the hardware: for a mirror, that of its original.
    on_click: Callable[[str], object] | None = None


def merged(overlays: Iterable[Overlay]) -> Overlay:
    """Where two set the same field, the later wins."""
    settings = ((field.name, getattr(overlay, field.name)) for overlay in overlays for field in fields(Overlay))
    return Overlay(**{name: value for name, value in settings if value is not None})


def shaded(values: Mapping[str, float], title: str, label: str = "") -> Overlay:
    """Shows the values, and colours the nodes by them. The scale is logarithmic if they span over three decades."""
    finite = [value for value in values.values() if math.isfinite(value)]
    low, high = min(finite, default=0.0), max(finite, default=0.0)
    logarithmic = low > 0 and high > 1000 * low
    scale: Callable[[float], float] = math.log if logarithmic else float
    # Blocks that are alike differ by rounding, which must not paint one yellow and the next red.
    span = 0.0 if math.isclose(low, high, rel_tol=_ALIKE) else scale(high) - scale(low)

    def tint(value: float) -> str:
        share = 1.0 if value == math.inf else (scale(max(value, low)) - scale(low)) / span if span else 0.5
        step, part = divmod(round(share * _SHADES) / _SHADES * (len(_HEAT) - 1), 1)
        return blend(_HEAT[int(step)], _HEAT[min(int(step) + 1, len(_HEAT) - 1)], part)

    labels = [figure(float(low), 3), *[""] * (len(_HEAT) - 2), figure(float(high), 3)]
    legend = Legend(title + (" (log scale)" if logarithmic else ""), tuple(zip(_HEAT, labels, strict=True)), True)
    tints = {name: tint(value) for name, value in values.items() if not math.isnan(value)}
    return Overlay(values=values, value_label=label, tints=tints, legend=legend)
