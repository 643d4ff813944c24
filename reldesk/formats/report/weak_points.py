"""Where a system is weakest: single points of failure, importance, cut sets, down states and the causes of outages."""

import math
from collections.abc import Iterator
from typing import cast

from reldesk.analysis import measures as m
from reldesk.analysis.simulation.measures import BLOCKS
from reldesk.formats.figures import figure
from reldesk.formats.report.blocks import Block, Paragraph, Table, estimate_text
from reldesk.formats.report.findings import Findings, WeakPoints
from reldesk.model.markov import MarkovModel
from reldesk.model.rbd import Consecutive, Diagram, KOutOfN, Standby, Subdiagram
from reldesk.model.wording import counted, listed

MOST_RANKED = 15
MOST_NAMED = 40

_COMPOSITES = (Consecutive, KOutOfN, Standby, Subdiagram)


def when(weak: WeakPoints, time_unit: str) -> str:
    return "in the long run" if weak.time is None else f"at {figure(weak.time, 6)} {time_unit}, without repair"


def importance_table(weak: WeakPoints, time_unit: str) -> Table:
    """Every block, ranked by the first measure."""
    first = weak.importance[0].value if weak.importance else {}
    names = sorted(first, key=lambda name: math.inf if math.isnan(first[name]) else -first[name])
    labels = [answer.measure.label.removesuffix(" (long run)") for answer in weak.importance]
    rows = [[name, *(answer.value[name] for answer in weak.importance)] for name in names]
    return Table(f"Importance {when(weak, time_unit)}", ["Block", *labels], rows)


def cut_set_table(weak: WeakPoints, time_unit: str, most: int) -> Table:
    title, ranked = f"Likeliest minimal cut sets {when(weak, time_unit)}", weak.cut_sets
    if ranked is None:
        return Table(title, [], [])
    rows = [[", ".join(one.members), one.order, one.probability] for one in ranked.sets]
    note = f"The system's own chance of being down is {figure(ranked.system_probability)}."
    return Table(title, ["Blocks that fail together", "Order", "Probability"], rows, note).cut(most, ranked.total)


def of_diagram(found: Findings) -> Iterator[Block]:
    unit, singles = found.solution.time_unit, found.single_points
    has_composites = any(isinstance(node, _COMPOSITES) for node in cast(Diagram, found.model).nodes)
    whole = " A group or a subdiagram counts here as one block." * has_composites
    if singles:
        named = f"{counted(len(singles), 'single point')} of failure: {listed(singles, MOST_NAMED)}."
        yield Paragraph(f"The system has {named}{whole}")
    elif singles is not None:
        yield Paragraph(f"The system has no single point of failure.{whole}")
    for weak in found.weak_points:
        yield importance_table(weak, unit).cut(MOST_RANKED)
        yield cut_set_table(weak, unit, MOST_RANKED)
    if meanings := [answer for weak in found.weak_points[:1] for answer in weak.importance if answer.value]:
        yield Paragraph("\n".join(f"{a.measure.label}: {a.measure.help}" for a in meanings), "aside")


def of_chain(found: Findings) -> Iterator[Block]:
    shares = found.values.get(m.STEADY_STATE.name, {})
    down = [state.id for state in cast(MarkovModel, found.model).states if not state.up and shares.get(state.id)]
    total = math.fsum(shares[name] for name in down)
    rows = [[name, shares[name], shares[name] / total] for name in sorted(down, key=lambda name: -shares[name])]
    headings = ["Down state", "Long-run probability", "Share of the downtime"]
    yield Table("Where the downtime is spent", headings, rows).cut(MOST_RANKED)


def of_simulation(found: Findings) -> Iterator[Block]:
    blocks = found.values.get(BLOCKS.name, {})
    columns = {
        "system_failures": "Outages caused",
        "failures": "Failures",
        "downtime": f"Downtime ({found.solution.time_unit})",
        "cost": "Cost",
    }
    names = sorted(
        blocks, key=lambda name: (-blocks[name]["system_failures"]["mean"], -blocks[name]["downtime"]["mean"])
    )
    rows = [[name, *(estimate_text(blocks[name][key]) for key in columns)] for name in names[:MOST_RANKED]]
    table = Table(
        "Blocks, by the outages that they cause", ["Block", *columns.values()], rows, "Means for one history."
    )
    yield table.cut(MOST_RANKED, len(names))
