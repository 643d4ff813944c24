"""A diagram as a block table that imports back to the same answers."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from reldesk.analysis.context import Context
from reldesk.formats.delimited import delimited_text
from reldesk.formats.disk import write_atomically
from reldesk.formats.tables.blocks import NOTHING
from reldesk.formats.tables.law_columns import written_law
from reldesk.formats.tables.roles import ROLES
from reldesk.formats.tables.sheet import MOST_CELL_LENGTH, cleaned
from reldesk.formats.tables.table import TIME_UNIT_LABEL
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.evaluation import evaluated
from reldesk.model.laws import Exponential, Law, Probability, Weibull
from reldesk.model.parameters import evaluate_parameters
from reldesk.model.problems import problem_in
from reldesk.model.project import Project
from reldesk.model.rbd import END, START, Block, Diagram, Node
from reldesk.model.values import TIME, replace
from reldesk.model.wording import listed

_ORDER = ("name", "rate", "mtbf", "reliability", "shape", "scale", "location", "life_law")
_ORDER_AFTER_LIFE = ("mttr", "repair_rate", "repair_law", "repair_cost", "after", "other")
# Every other field of the diagram goes in the row of end.
_NOT_SETTINGS = ("kind", "name", "notes", "sweep", "start", "end", "nodes", "links", "annotations")
# A spreadsheet cuts a longer text short.

Cells = dict[str, object]


class BlockTable(NamedTuple):
    # Text, numbers, and None for an empty cell.
    rows: list[list[object]]
    # What the table does not hold.
    warnings: list[str]


def export_block_table(context: Context, project: Project, name: str, path: Path) -> list[str]:
    """Writes XLSX, TSV or CSV, by the file's suffix, and returns the warnings."""
    rows, warnings = block_table(project, name)
    context.progress(0.5)
    if path.suffix.lower() == ".xlsx":
        from reldesk.formats.tables.workbook import workbook_bytes

        data = workbook_bytes({"Blocks": rows})
    else:
        # Excel takes a file for UTF-8 only if it has the byte-order mark.
        tabs = path.suffix.lower() == ".tsv"
        data = delimited_text(_unambiguous(rows) if tabs else rows, "\t" if tabs else ",").encode("utf-8-sig")
    write_atomically(path, data)
    return warnings


def _unambiguous(rows: list[list[object]]) -> list[list[object]]:
    """Between tabs, 1.234 might be taken for a thousand and more, and 1.2340 cannot."""

    def padded(cell: object) -> object:
        return f"{cell}0" if isinstance(cell, float) and re.fullmatch(r"\d+\.\d{3}", repr(cell)) else cell

    return [list(map(padded, row)) for row in rows]


def block_table(project: Project, name: str) -> BlockTable:
    diagram, warnings = _in_plain_numbers(project, name)
    inputs = _inputs(diagram)
    records = [{"name": node.id, "after": inputs[node.id], **_node_cells(node)} for node in diagram.nodes]
    settings = {key: value for key, value in msgspec.to_builtins(diagram).items() if key not in _NOT_SETTINGS}
    feeding = {link.source for link in diagram.links if link.target not in (END, link.source)}
    feeding |= {link.target for link in diagram.links if link.two_way}
    last = _after([node.id for node in diagram.nodes if node.id not in feeding])
    if settings or inputs[END] != last:
        records.append({"name": END, "after": inputs[END], **_other(settings)})
    for record in records:
        _refuse_unwritable(diagram, record)
    used = {role for record in records for role in record}
    roles = [role for role in (*_ORDER, *_ORDER_AFTER_LIFE) if role in used]
    rows = [[_heading(role, project.time_unit) for role in roles], *([r.get(role) for role in roles] for r in records)]
    title: list[list[object]] = (
        [] if project.time_unit == Project().time_unit else [[TIME_UNIT_LABEL, project.time_unit]]
    )
    return BlockTable([*title, *rows], warnings)


def _in_plain_numbers(project: Project, name: str) -> tuple[Diagram, list[str]]:
    written = project.model(name)
    if not isinstance(written, Diagram) or not written.nodes:
        raise RelDeskError(f"Model {quoted(name)} has no blocks, so it has no block table.")
    diagram, faults = evaluated(written, evaluate_parameters(project.parameters)[0])
    for fault in faults:
        # A diagram that is not yet linked up can still be listed.
        if fault.path and not fault.warning:
            raise RelDeskError(str(problem_in(written, fault)))
    warnings = []
    if replace(diagram, sweep=None) != replace(written, sweep=None):
        warnings.append("Expressions are written as their present values: the table does not hold the parameters.")
    if diagram.sweep is not None:
        warnings.append("The table does not hold the sweep.")
    if inner := sorted(diagram.uses()):
        models = listed([quoted(model) for model in inner])
        warnings.append(f"The table names {models} without holding it, so it solves only in a project that has that.")
    return diagram, warnings


def _inputs(diagram: Diagram) -> dict[str, str]:
    """Each node's After, in the order of the rows. Links into start or from a node to itself change nothing."""
    order = {name: at for at, name in enumerate((START, *(node.id for node in diagram.nodes), END))}
    sources: dict[str, set[str]] = {name: set() for name in order}
    for link in diagram.links:
        sources[link.target].add(link.source)
        if link.two_way:
            sources[link.source].add(link.target)
    return {name: _after(sorted(names - {name}, key=order.__getitem__)) for name, names in sources.items()}


def _after(names: list[str]) -> str:
    return " | ".join(name.replace("|", r"\|") for name in names) or NOTHING


def _node_cells(node: Node) -> Cells:
    fields = {key: value for key, value in msgspec.to_builtins(node).items() if key not in ("id", "x", "y")}
    if not isinstance(node, Block):
        return _other(fields)
    cells = (
        _life_cells(node.life)
        | _repair_cells(node.repair)
        | ({"repair_cost": node.repair_cost} if node.repair_cost else {})
    )
    return cells | _other({key: fields[key] for key in fields.keys() - {"type", "life", "repair", "repair_cost"}})


def _life_cells(law: Law) -> Cells:
    if isinstance(law, Exponential):
        return {"rate": law.rate} if law.mean is None else {"mtbf": law.mean}
    if isinstance(law, Weibull):
        return {"shape": law.shape, "scale": law.scale, **({"location": law.location} if law.location else {})}
    return {"reliability": law.works} if isinstance(law, Probability) else {"life_law": written_law(law)}


def _repair_cells(law: Law | None) -> Cells:
    if isinstance(law, Exponential):
        return {"repair_rate": law.rate} if law.mean is None else {"mttr": law.mean}
    return {} if law is None else {"repair_law": written_law(law)}


def _other(fields: dict[str, Any]) -> Cells:
    return {"other": json.dumps(fields, ensure_ascii=False)} if fields else {}


def _heading(role: str, time_unit: str) -> object:
    label, dimension = ROLES[role].label, ROLES[role].dimension
    return f"{label} ({dimension.replace(TIME, time_unit)})" if dimension else label


def _refuse_unwritable(diagram: Diagram, record: Cells) -> None:
    name = str(record["name"])
    place = f"Model {quoted(diagram.name)}, {quoted(name)}"
    if name != cleaned(name) or name == NOTHING:
        raise RelDeskError(f"{place}: a table cannot keep this name's spacing or characters. Rename the block.")
    for role, cell in record.items():
        if isinstance(cell, str) and len(cell) > MOST_CELL_LENGTH:
            limit = f"{MOST_CELL_LENGTH:,} characters"
            raise RelDeskError(
                f"{place}: its {ROLES[role].label} passes a cell's limit of {limit}. Save the project instead."
            )
