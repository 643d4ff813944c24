"""A model's inputs, and the project's parameters, as tables for reading."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from reldesk.formats.figures import typed
from reldesk.formats.report.blocks import MOST_ROWS, Numeral, Table, cell_text
from reldesk.formats.report.entries import Entry, Listing, entries, listings
from reldesk.formats.report.findings import Findings, Order
from reldesk.model.parameters import evaluate_parameters

_MOST_COLUMNS = 6


def parameter_table(order: Order) -> Table:
    """Values are plain numbers, and a parameter with no value has the reason in its remark."""
    parameters = order.overridden().parameters
    values, reasons = evaluate_parameters(parameters)
    rows: list[list[object]] = []
    for name, given in parameters.items():
        remarks = [f"= {given}"] if isinstance(given, str) and name not in order.overrides else []
        if name in order.overrides:
            remarks = [f"Set to {typed(given)} for this run; the file has {typed(order.project.parameters[name])}."]
        if name in reasons:
            remarks.append(f"No value: {reasons[name]}")
        rows.append([name, values.get(name), " ".join(remarks)])
    has_remarks = any(row[2] for row in rows)
    return Table(
        "Parameters", ["Parameter", "Value", "Remark"][: 2 + has_remarks], [r[: 2 + has_remarks] for r in rows]
    )


def number_text(number: float) -> Numeral:
    """With all the digits that anyone would type."""
    return Numeral(typed(float(f"{number:.12g}") if abs(number - 1) > 1e-6 else number))


def input_tables(found: Findings, *, is_drawn: bool) -> Iterator[Table]:
    unit = found.solution.time_unit
    rows = []
    for label, group in _by_field(entries(found.written, found.model, unit, with_zeros=True)).items():
        if len(group[0].labels) == 1:
            rows.append([label, _in_words(group)])
        else:
            # Costs and limits get a row each.
            rows += [[": ".join(entry.labels), _in_words([entry._replace(labels=(label,))])] for entry in group]
    yield Table("Settings", ["Input", "Value"], rows).cut(MOST_ROWS)
    for listing in listings(found.written, found.model, unit, MOST_ROWS):
        if not (is_drawn and listing.label == "Links"):
            yield _listing_table(listing).cut(MOST_ROWS, listing.total)


def _by_field(row: Iterable[Entry]) -> dict[str, list[Entry]]:
    return {label: list(group) for label, group in groupby(row, lambda entry: entry.labels[0])}


def _listing_table(listing: Listing) -> Table:
    rows = [_by_field(row) for row in listing.rows]
    uses = Counter(label for row in rows for label in row)
    common = set(uses) if len(uses) <= _MOST_COLUMNS else {label for label, _ in uses.most_common(_MOST_COLUMNS - 2)}
    columns = dict(_column(label, [row.get(label) for row in rows]) for label in uses if label in common)
    if len(common) < len(uses):
        columns["Other"] = [
            "\n".join(f"{label}: {_in_words(group)}" for label, group in row.items() if label not in common)
            for row in rows
        ]
    return Table(listing.label, list(columns), list(zip(*columns.values(), strict=True)))


def _column(label: str, groups: Sequence[list[Entry] | None]) -> tuple[str, list[object]]:
    """A column of single numbers has its unit in the heading."""
    given = [entry for group in groups for entry in group or ()]
    if all(len(entry.labels) == 1 and type(entry.value) in (int, float) for entry in given):
        heading = f"{label} ({given[0].unit})" if given[0].unit else label
        return heading, [group and Numeral(_value_text(group[0])) for group in groups]
    return label, [group and _in_words(group) for group in groups]


def _in_words(group: Sequence[Entry]) -> str:
    """One field, such as "Weibull: Shape β 2, Scale η 1000 h"."""
    text = ""
    separator = ""
    for labels, alike in groupby(group, lambda entry: entry.labels):
        first, *rest = alike
        words = [*labels[1:][-1:], _values_text([first, *rest]), first.unit.replace("1/", "/", 1)]
        text += separator + " ".join(filter(None, words))
        is_law = any(entry.labels[:-1] == labels for entry in group[:50])
        separator = ": " if is_law else ", "
    return text


def _values_text(alike: Sequence[Entry]) -> str:
    if not alike[0].place:
        return _value_text(alike[0])
    lines = groupby(alike, lambda entry: entry.place[:-1])
    return f"({'; '.join(', '.join(map(_value_text, line)) for _, line in lines)})"


def _value_text(entry: Entry) -> str:
    value = entry.value
    text = number_text(value) if isinstance(value, float) else str(value) if type(value) is int else cell_text(value)
    return text if entry.expression in (None, text) else f"{entry.expression} = {text}"
