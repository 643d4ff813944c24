"""A list of transitions, or a generator matrix, as a Markov model."""

import math
from collections.abc import Iterable, Mapping

from reldesk.formats.tables.matrix import Matrix, read_matrix
from reldesk.formats.tables.names import loose
from reldesk.formats.tables.sheet import Row
from reldesk.formats.tables.table import Table
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.markov import MarkovModel, State, Transition
from reldesk.model.values import Number
from reldesk.model.wording import counted, listed

_DOWN_NAMES = {"down", "failed", "failure", "system down", "system failed", "system failure", "all failed", "고장"}
# A diagonal that was printed to a few digits misses its row's sum by this much.
_ROUNDING = 1e-3


def chain_from_list(table: Table, name: str) -> tuple[MarkovModel, str]:
    table.require("from")
    table.require("to")
    table.require("transition_rate", "mean_time")
    spellings: dict[str, str] = {}
    up: dict[str, bool] = {}
    respelt, loops, transitions = [], [], []

    def state(row: Row, role: str) -> str:
        text = table.required_text(row, role)
        found = spellings.setdefault(loose(text), text)
        respelt.extend([row.number] if found != text else [])
        if (flag := table.flag(row, f"{role}_up")) is not None and up.setdefault(found, flag) != flag:
            raise table.error(row, f"{role}_up", f"an earlier row says the opposite of {quoted(found)}.")
        return found

    for row in table.each_row():
        source, target, cost = state(row, "from"), state(row, "to"), table.number(row, "cost") or 0
        if source == target and not cost:
            loops.append(row.number)
        else:
            transitions.append(Transition(source=source, target=target, rate=_rate(table, row), cost=cost))
    table.note_rows(respelt, "a state's name differs from an earlier one only in case or spacing, so they are one.")
    table.note_rows(loops, "a transition from a state to itself changes nothing, and is left out.")
    return _chain(table, name, [*spellings.values()], transitions, up, {})


def _rate(table: Table, row: Row) -> Number:
    rate, mean = table.number(row, "transition_rate"), table.number(row, "mean_time")
    if rate is not None and mean is None:
        return rate
    if mean is not None and rate is None:
        return f"1/({mean})" if isinstance(mean, str) else 1 / mean
    role = "transition_rate" if "transition_rate" in table.places else "mean_time"
    raise table.error(
        row, role, "the cell is empty. Fill it in." if rate is None else "give a rate or a mean time, not both."
    )


def chain_from_matrix(table: Table, name: str) -> tuple[MarkovModel, str]:
    matrix = read_matrix(table, "state", "rates")
    for (state, other), rate in matrix.entries.items():
        if not isinstance(rate, str) and (rate > 0) == (state == other):
            rule = "the diagonal is minus the rate of leaving, or empty" if rate > 0 else "a rate must not be negative"
            raise _error(table, matrix, state, other, f"{rule}, but this is {rate:.10g}.")
    table.from_rows = _from_rows(table, matrix)
    pairs = ((pair if table.from_rows else pair[::-1], rate) for pair, rate in matrix.entries.items())
    transitions = [Transition(source=a, target=b, rate=rate) for (a, b), rate in pairs if a != b]
    up = {state: flag for state, row in matrix.rows.items() if (flag := table.flag(row, "up")) is not None}
    initial = {state: share for state, row in matrix.rows.items() if (share := table.number(row, "initial"))}
    return _chain(table, name, [*matrix.rows], transitions, up, initial)


def _error(table: Table, matrix: Matrix, state: str, other: str, message: str) -> RelDeskError:
    return table.layout.error(matrix.rows[state], matrix.columns[other], message)


def _from_rows(table: Table, matrix: Matrix) -> bool:
    """The rates out of a state sum to minus its diagonal, along its row or else down its column."""
    chosen = table.choices.from_rows
    if not any(state == other for state, other in matrix.entries) or str in map(type, matrix.entries.values()):
        if chosen is None:
            table.notes.append("With no diagonal of numbers to check, rates are taken to lead from row to column.")
        return chosen is not False
    misses = {way: _misses(matrix, way) for way in ((True, False) if chosen is None else (chosen,))}
    from_rows = min(
        misses, key=lambda way: (sum(m > _ROUNDING for m in misses[way].values()), max(misses[way].values()) > 1e-9)
    )
    state = max(misses[from_rows], key=misses[from_rows].__getitem__)
    line = "row" if from_rows else "column"
    if misses[from_rows][state] > _ROUNDING:
        cure = "Correct a rate, or leave the whole diagonal empty."
        raise _error(table, matrix, state, state, f"the {line} of {quoted(state)} does not sum to 0. {cure}")
    if misses[from_rows][state] > 1e-9:
        table.notes.append(
            f"The {line}s sum to 0 only to within their rounding. The rates are used, and not the diagonal."
        )
    if not from_rows and chosen is None:
        table.notes.append("The columns sum to 0, so rates lead from column to row.")
    return from_rows


def _misses(matrix: Matrix, from_rows: bool) -> dict[str, float]:
    """How far each state's rates are from summing to 0, relative to the greatest of them."""
    lines: dict[str, list[float]] = {}
    for pair, rate in matrix.entries.items():
        lines.setdefault(pair[0 if from_rows else 1], []).append(float(rate))
    largest = {state: max(map(abs, rates)) for state, rates in lines.items()}
    return {state: abs(math.fsum(rate / largest[state] for rate in rates)) for state, rates in lines.items()}


def _chain(
    table: Table,
    name: str,
    states: list[str],
    transitions: Iterable[Transition],
    up: Mapping[str, bool],
    initial: Mapping[str, Number],
) -> tuple[MarkovModel, str]:
    unsaid = [state for state in states if state not in up]
    down = {state for state in unsaid if loose(state) in _DOWN_NAMES}
    if unsaid:
        named = f", except {listed([quoted(state) for state in sorted(down)])}" if down else ""
        cure = "Mark the down states in the diagram, or add a column " + (
            '"To is up".' if "to" in table.places else '"Up".'
        )
        table.notes.append(f"A state that the table does not call up or down is taken as up{named}. {cure}")
    if not initial:
        table.notes.append(f"The chain starts in the first state, {quoted(states[0])}.")
    shares = initial or {states[0]: 1}
    made = tuple(State(id=state, up=up.get(state, state not in down), initial=shares.get(state, 0)) for state in states)
    chain = MarkovModel(name=name, states=made, transitions=tuple(transitions))
    return chain, f"{counted(len(made), 'state')} and {counted(len(chain.transitions), 'transition')}"
