"""The budget curve and the tables of an allocation study. A design is the record that the measures give."""

from collections.abc import Mapping, Sequence

from reldesk.formats.answer_text import NEAREST_WRITTEN
from reldesk.formats.figures import figure
from reldesk.gui.plots.chart import Chart, Marker, Series
from reldesk.gui.studies.content import Table, Values

Design = Values


def chance_text(design: Design) -> str:
    fails = design["unreliability"]
    return f"1 − {figure(fails)}" if 0 < fails < NEAREST_WRITTEN else figure(design["reliability"], 5)


def budget_chart(
    curve: Sequence[Design], marked: Sequence[tuple[str, Design]], resource: str, limit: float | None, *, failure: bool
) -> Chart:
    """With `failure` it shows the chance of failure, on a log axis, where the last small gains can be seen."""
    height = "unreliability" if failure else "reliability"
    designs = sorted([*curve, *(design for _, design in marked)], key=lambda design: design["used"].get(resource, 0))
    budgets, heights = [design["used"].get(resource, 0) for design in designs], [design[height] for design in designs]
    label = f"Best {height}"
    markers = [Marker(design["used"].get(resource, 0), design[height], name) for name, design in marked]
    return Chart(
        f"Budget of {resource}",
        label,
        [
            Series("", budgets, heights, "steps", in_legend=False),
            Series(label, budgets, heights, "points", 0, in_legend=False),
        ],
        [*([] if limit is None else [Marker(limit)]), *markers],
        log_y=failure,
    )


def _units(counts: Mapping[str, int]) -> str:
    return " + ".join(f"{count} × {'part ' * part[0].isdigit()}{part}" for part, count in counts.items())


def design_table(design: Design) -> Table:
    rows: list[list[object]] = [
        [name, _units(counts), design["subsystem_reliability"][name]] for name, counts in design["design"].items()
    ]
    return ["Subsystem", "Units", "Reliability"], rows


def usage_text(design: Design) -> str:
    return ", ".join(f"{name} {figure(amount, 6)}" for name, amount in design["used"].items())


def comparison_table(unmixed: Design, mixed: Design) -> Table:
    both = (unmixed, mixed)
    rows: list[list[object]] = [["Reliability", *map(chance_text, both)]]
    rows += [[f"Total {name}", *(figure(design["used"][name], 6) for design in both)] for name in mixed["used"]]
    rows += [[name, *(_units(design["design"][name]) for design in both)] for name in mixed["design"]]
    return ["", "One part a subsystem", "Parts mixed"], rows
