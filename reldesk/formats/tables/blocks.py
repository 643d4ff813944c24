"""A block table as a new diagram, or as new figures for the blocks of an open one."""

import math
import re
from collections.abc import Iterable
from typing import Any

from reldesk.formats.tables.law_columns import LawColumns, decoded_value, json_object
from reldesk.formats.tables.names import Names, named_rows
from reldesk.formats.tables.roles import LIFE, REPAIR
from reldesk.formats.tables.sheet import Row, watched
from reldesk.formats.tables.table import Table
from reldesk.model.errors import RelDeskError, quoted, suggestion
from reldesk.model.laws import Exponential
from reldesk.model.rbd import END, START, Block, Consecutive, Diagram, KOutOfN, Link, Node, Standby, Unit
from reldesk.model.values import replace
from reldesk.model.wording import counted, listed

# In After, for a block that has no input at all.
NOTHING = "(nothing)"
_MOST_SUGGESTED_AMONG = 5000


def new_diagram(table: Table, name: str) -> tuple[Diagram, str]:
    table.require("name")
    table.require(*(role for role in LIFE if role not in ("location", "phases")), "other")
    rows = named_rows(table, "name")
    end_row = rows.pop(END, None)
    if START in rows:
        raise table.error(rows[START], "name", "start always exists, and needs no row. Choose another name.")
    nodes = read_nodes(table, rows)
    if "after" in table.places:
        arrows = _arrows(table, rows, end_row)
    else:
        arrows = list(zip([START, *rows], [*rows, END], strict=True))
    empty = Diagram(name=name) if end_row is None else _settings(table, end_row, name)
    return with_summary(replace(empty, nodes=nodes, links=links_of(arrows), annotations=()))


def with_summary(diagram: Diagram) -> tuple[Diagram, str]:
    return diagram, f"{counted(len(diagram.nodes), 'block')} and {counted(len(diagram.links), 'link')}"


def links_of(arrows: Iterable[tuple[str, str]]) -> tuple[Link, ...]:
    """Two opposite arrows make one two-way link."""
    two_way: dict[tuple[str, str], bool] = {}
    for source, target in arrows:
        if source != target and (target, source) in two_way:
            two_way[target, source] = True
        else:
            two_way.setdefault((source, target), False)
    return tuple(Link(source, target, both) for (source, target), both in two_way.items())


def read_nodes(table: Table, rows: dict[str, Row]) -> tuple[Node, ...]:
    lives, repairs = LawColumns.life(table), LawColumns.repair(table)
    nodes = tuple(_node(table, name, row, lives, repairs) for name, row in watched([*rows.items()], table.progress))
    unrepaired = [rows[node.id].number for node in nodes if isinstance(node, Block) and node.repair is None]
    table.note_rows(unrepaired if repairs.roles else [], "no repair is given, so the block stays failed.")
    in_series = [
        row.number
        for row in rows.values()
        if table.number(row, "quantity") not in (None, 1) and not table.text(row, "k")
    ]
    table.note_rows(in_series, 'all the units of the Quantity must work. For redundancy, add a column "Must work".')
    if _ends_in_a_sum(nodes):
        remark = "its failure rate is the sum of those above. If it is their total and not a block, remove it."
        table.note_rows([rows[nodes[-1].id].number], remark)
    return nodes


def _ends_in_a_sum(nodes: tuple[Node, ...]) -> bool:
    """A total under a name such as "System" would double the failure rate."""
    lives = [node.life for node in nodes if isinstance(node, Block) and isinstance(node.life, Exponential)]
    if len(lives) < max(3, len(nodes)) or any(isinstance(life.rate or life.mean, str) for life in lives):
        return False
    *parts, last = (life.evaluated_rate() for life in lives)
    return last > max(parts) and math.isclose(last, sum(parts), rel_tol=1e-4)


def _node(table: Table, name: str, row: Row, lives: LawColumns, repairs: LawColumns) -> Node:
    other = _other_fields(table, row)
    if other.get("type", "block") != "block" or not lives.roles:
        _refuse_figures(table, row, "Other fields describes this node")
        node: Node = decoded_value(table, row, "other", {"type": "block", **other, "id": name}, Node)
        return node
    life, repair = lives.required(row), repairs.read(row)
    block = Block(id=name, life=life, repair=repair, repair_cost=table.number(row, "repair_cost") or 0)
    if other:
        stand_in = {"id": name, "life": {"law": "exponential"}}
        extra = decoded_value(table, row, "other", {**stand_in, **other}, Block)
        block = replace(block, **{field: getattr(extra, field) for field in other.keys() - {"id", "type"}})
    count, needed = table.number(row, "quantity") or 1, table.number(row, "k")
    if isinstance(count, int) and isinstance(needed, int) and needed > count:
        raise table.error(row, "k", f"{needed} units must work, but the Quantity is only {count}.")
    if count == 1:
        return block
    if block.repair_cost or other:
        raise table.error(row, "quantity", "a group of units has no repair cost or other fields. Give each a row.")
    return KOutOfN(id=name, k=needed or count, units=(Unit(life=life, repair=repair, count=count),))


def _other_fields(table: Table, row: Row) -> dict[str, Any]:
    text = table.text(row, "other")
    if (fields := json_object(text) if text else {}) is None:
        raise table.error(row, "other", f'{quoted(text)} is not a list of fields, such as {{"type": "junction"}}.')
    return fields


def _refuse_figures(table: Table, row: Row, reason: str) -> None:
    for role in (*LIFE, *REPAIR, "repair_cost", "quantity", "k"):
        if table.text(row, role):
            raise table.error(row, role, f"{reason}, so the cell must be empty.")


def _settings(table: Table, end_row: Row, name: str) -> Diagram:
    _refuse_figures(table, end_row, 'the name "end" stands for the end of the diagram')
    other = _other_fields(table, end_row)
    diagram: Diagram = (
        decoded_value(table, end_row, "other", {**other, "name": name}, Diagram) if other else Diagram(name=name)
    )
    return diagram


def _arrows(table: Table, rows: dict[str, Row], end_row: Row | None) -> list[tuple[str, str]]:
    names = Names([*rows, START, END])
    targets = [*rows.items(), *([(END, end_row)] if end_row else [])]
    arrows = [(source, name) for name, row in watched(targets, table.progress) for source in _inputs(table, row, names)]
    if end_row is None:
        feeding = {source for source, _ in arrows}
        arrows += [(name, END) for name in rows if name not in feeding]
    return arrows


def _inputs(table: Table, row: Row, names: Names) -> list[str]:
    text = table.text(row, "after")
    if text == NOTHING:
        return []
    sources = []
    for part in filter(None, (part.strip().replace(r"\|", "|") for part in re.split(r"(?<!\\)\|", text))):
        if (source := names.find(part)) is None:
            cure = suggestion(part, names.exact) if len(names.exact) < _MOST_SUGGESTED_AMONG else ""
            usage = " Put | between names, and leave the cell empty for a block that follows start."
            raise table.error(row, "after", f"no row is named {quoted(part)}.{cure or usage}")
        if source == table.text(row, "name"):
            raise table.error(row, "after", "a block cannot come after itself. Name the blocks that feed it.")
        sources.append(source)
    return sources or [START]


def updated_diagram(table: Table, diagram: Diagram) -> tuple[Diagram, str]:
    """Sets the laws and the repair cost of the blocks that the table names. An empty cell changes nothing."""
    table.require("name")
    table.require(*LIFE, *REPAIR, "repair_cost")
    lives, repairs = LawColumns.life(table), LawColumns.repair(table)
    nodes = {node.id: node for node in diagram.nodes}
    names, unknown = Names(nodes), []
    matched: dict[str, Row] = {}
    for text, row in watched([*named_rows(table, "name").items()], table.progress):
        if (name := names.find(text)) is None:
            unknown += [quoted(text)] if text != END else []
            continue
        if (first := matched.setdefault(name, row)) is not row:
            raise table.error(row, "name", f"{quoted(name)} is also in row {first.number}. Remove one.")
        given = {"life": lives.read(row), "repair": repairs.read(row), "repair_cost": table.number(row, "repair_cost")}
        if changes := {field: value for field, value in given.items() if value is not None}:
            nodes[name] = _updated(table, row, nodes[name], changes)
    if not matched:
        raise RelDeskError(f"No name in the table is a block of {quoted(diagram.name)}. Import it as a new diagram.")
    if unknown:
        table.notes.append(f"Not in the diagram, so not read: {listed(unknown)}.")
    if unused := [
        table.layout.column_title(table.places[r]) for r in ("after", "quantity", "k", "other") if r in table.places
    ]:
        table.notes.append(f"An update sets only laws and repair costs, so it does not use column {listed(unused)}.")
    changed = sum(nodes[node.id] != node for node in diagram.nodes)
    return replace(diagram, nodes=tuple(nodes.values())), f"{changed:,} of {counted(len(nodes), 'block')} changed"


def _updated(table: Table, row: Row, node: Node, changes: dict[str, Any]) -> Node:
    if isinstance(node, Block) or (isinstance(node, Consecutive) and "repair_cost" not in changes):
        return replace(node, **changes)
    if isinstance(node, KOutOfN | Standby) and len(node.units) == 1 and "repair_cost" not in changes:
        return replace(node, units=(replace(node.units[0], **changes),))
    raise table.error(row, "name", f"the {node.title()} cannot take this row's figures. Edit it in the diagram.")
