"""PRISM's explicit format for a continuous-time chain: transitions in X.tra, and labels in X.lab beside it.

Storm's dialect, which starts with the line "ctmc" and names its labels in full, is read too.
"""

import gzip
import io
import math
import re
import zlib
from array import array
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from reldesk.formats.disk import MOST_BYTES, marked_encoding, read_bytes, write_atomically
from reldesk.model.errors import RelDeskError, quoted, suggestion
from reldesk.model.markov import Columns, MarkovModel, NumberedTransitions, State
from reldesk.model.problems import check_model
from reldesk.model.project import Project

MOST_STATES = 2_000_000
MOST_TRANSITIONS = 10_000_000
_MOST_LINE = 100_000  # characters

_OTHER_KIND = re.compile(r"(?:#\s*transitions\s*\()?(dtmc|mdp|pomdp|ma|lts)\b", re.IGNORECASE)
_ONLY_CTMC = "Only a continuous-time chain (CTMC) can be read."

_Lines = Iterator[tuple[int, list[str]]]


class _LineError(Exception):
    """Its arguments are the line's number, and what is wrong there."""


def read_prism(path: Path, *, up: str = "up") -> Project:
    """A project of one state diagram. `up` is the label of the up states. Self-loops are dropped."""
    try:
        columns = _columns(_lines(path))
    except _LineError as error:
        raise RelDeskError(f"{path}, line {error.args[0]}: {error.args[1]}") from None
    labels_path = _labels_path(path)
    if not labels_path.exists():
        labels_path = labels_path.with_name(labels_path.name + ".gz")
    if not labels_path.exists():
        raise RelDeskError(
            f"{path} needs its labels beside it, in {_labels_path(path).name}. PRISM writes them with -exportlabels."
        )
    try:
        labels = _labels(_lines(labels_path), len(columns.ids))
    except _LineError as error:
        raise RelDeskError(f"{labels_path}, line {error.args[0]}: {error.args[1]}") from None
    if up not in labels:
        raise RelDeskError(
            f"{labels_path} has no label {quoted(up)} for the up states.{suggestion(up, labels)} "
            f"Choose one of its labels (with --up): {', '.join(map(quoted, list(labels)[:20]))}."
        )
    if len(starts := labels.get("init", set())) != 1:
        raise RelDeskError(f'{labels_path}: exactly one state must have the label "init", but {len(starts):,} do.')
    numbered, transitions = enumerate(columns.ids), NumberedTransitions.of(columns)
    states = tuple(State(id=name, up=at in labels[up], initial=int(at in starts)) for at, name in numbered)
    name = path.name.partition(".")[0].strip() or "Chain"
    return Project(models=(MarkovModel(name=name, states=states, transitions=transitions),))


def write_prism(project: Project, name: str, path: Path) -> list[str]:
    """Writes the named state diagram's .tra (or .tra.gz) and .lab. Returns a note on anything that they cannot hold.

    States are numbered from 0 in the model's order, and rates are written as numbers.
    """
    checked = check_model(project, name)
    checked.refuse_errors()
    model = checked.models[name]
    if not isinstance(model, MarkovModel):
        raise RelDeskError(f"Model {quoted(name)} is not a state diagram. Show it as one first, and export that.")
    if sum(bool(state.initial) for state in model.states) > 1:
        raise RelDeskError(
            f"Model {quoted(name)} may start in several states, and PRISM's format holds no initial probabilities. "
            "Give one state an initial probability of 1."
        )
    rates = _merged_rates(model)
    lines = [f"{len(model.states)} {len(rates)}", *(f"{i} {j} {rate!r}" for (i, j), rate in sorted(rates.items()))]
    data = "\n".join([*lines, ""]).encode("ascii")
    write_atomically(path, gzip.compress(data, 6, mtime=0) if path.suffix.lower() == ".gz" else data)
    write_atomically(_labels_path(path), _labels_text(model, {source for source, _ in rates}).encode("ascii"))
    costly = any(state.cost_rate for state in model.states) or any(arrow.cost for arrow in model.transitions)
    return [f"The costs of {quoted(name)} were left out: a .tra file holds only rates."] if costly else []


def _merged_rates(model: MarkovModel) -> dict[tuple[int, int], float]:
    number = {state.id: at for at, state in enumerate(model.states)}
    rates: dict[tuple[int, int], float] = {}
    for transition in model.transitions:
        if transition.rate and transition.source != transition.target:
            ends = number[transition.source], number[transition.target]
            rates[ends] = rates.get(ends, 0.0) + float(transition.rate)
    return rates


def _labels_text(model: MarkovModel, moving: set[int]) -> str:
    lines = ['0="init" 1="deadlock" 2="up"']
    for at, state in enumerate(model.states):
        if held := [str(label) for label, holds in enumerate((state.initial, at not in moving, state.up)) if holds]:
            lines.append(f"{at}: {' '.join(held)}")
    return "\n".join([*lines, ""])


def _labels_path(path: Path) -> Path:
    return path.with_name(re.sub(r"(\.tra)?(\.gz)?$", "", path.name, flags=re.IGNORECASE) + ".lab")


def _unpacked(path: Path) -> bytes:
    data = read_bytes(path)
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as packed:
            data = packed.read(MOST_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise RelDeskError(f"Cannot unpack {path}: it is damaged or cut short.") from None
    if len(data) > MOST_BYTES:
        raise RelDeskError(f"{path} unpacks to over the size limit of {MOST_BYTES // 1_000_000} MB.")
    return data


def _lines(path: Path) -> _Lines:
    """The number and the words of each line that has any."""
    data = _unpacked(path)
    with io.TextIOWrapper(io.BytesIO(data), marked_encoding(data) or "utf-8", errors="replace") as text:
        for number, line in enumerate(text, 1):
            if len(line) > _MOST_LINE:
                raise _LineError(number, f"it is over {_MOST_LINE:,} characters long. Is this a PRISM file?")
            if words := line.split():
                yield number, words


def _sizes(lines: _Lines) -> tuple[int, int] | None:
    """The counts of states and transitions in the first line; None in Storm's dialect, which gives none."""
    for number, words in lines:
        text = " ".join(words)
        if kind := _OTHER_KIND.match(text):
            raise _LineError(number, f"the model is a {kind[1].upper()}. {_ONLY_CTMC}")
        if text.lower() == "ctmc":
            return None
        if text.startswith("#"):
            continue
        if not re.fullmatch(r"[0-9]{1,18} [0-9]{1,18}", text):
            wanted = "the number of states and the number of transitions"
            raise _LineError(number, f"expected {wanted}, but found {quoted(text)}. {_ONLY_CTMC}")
        states, transitions = map(int, words)
        if not 1 <= states <= MOST_STATES or transitions > MOST_TRANSITIONS:
            limits = f"from 1 to {MOST_STATES:,} states, and at most {MOST_TRANSITIONS:,} transitions"
            raise _LineError(number, f"a chain may have {limits}, but this has {states:,} and {transitions:,}.")
        return states, transitions
    raise _LineError(1, "the file is empty.")


def _columns(lines: _Lines) -> Columns:
    sizes = _sizes(lines)
    most_states, most_transitions = sizes or (MOST_STATES, MOST_TRANSITIONS)
    ids = list(map(str, range(most_states if sizes else 1)))
    columns = Columns(ids, array("i"), array("i"), array("d"))
    rates: dict[str, float] = {}
    count, number = 0, 1
    for number, words in lines:
        if words[0].startswith("#"):
            continue
        # A fourth word is the name of an action.
        if len(words) != 3 and not (len(words) == 4 and words[3].isidentifier()):
            found = quoted(" ".join(words))
            raise _LineError(number, f"expected a source state, a target state and a rate, but found {found}.")
        if (count := count + 1) > most_transitions:
            raise _LineError(number, f"there are more than the {most_transitions:,} transitions expected.")
        source, target = _state(words[0], most_states, number), _state(words[1], most_states, number)
        if not sizes:
            ids += map(str, range(len(ids), max(source, target) + 1))
        if (rate := rates.get(words[2])) is None:
            rate = rates[words[2]] = _rate(words[2], number)
        if source != target:
            columns.sources.append(source)
            columns.targets.append(target)
            columns.rates.append(rate)
    if sizes and count < most_transitions:
        raise _LineError(number, f"the file ends after {count:,} of its {most_transitions:,} transitions.")
    return columns


def _state(word: str, states: int, line: int) -> int:
    if word.isdecimal() and len(word) < 20 and (state := int(word)) < states:
        return state
    raise _LineError(line, f"{quoted(word)} is not a state. They are numbered from 0 to {states - 1}.")


def _rate(word: str, line: int) -> float:
    try:
        rate = float(Fraction(word) if "/" in word else word)
    except (ValueError, ArithmeticError):
        rate = math.nan
    if not 0 <= rate < math.inf:
        raise _LineError(line, f"the rate must be a number of at least 0, with a decimal point, not {quoted(word)}.")
    return rate


def _declared(lines: _Lines) -> dict[str, str]:
    """The name of each label, by the word that stands for it in later lines."""
    for number, words in lines:
        if words == ["#DECLARATION"]:
            names: list[str] = []
            while (words := next(lines, (0, ["#END"]))[1]) != ["#END"]:
                names += words
            return {name: name for name in names}
        if not words[0].startswith("#"):
            if declared := dict(re.findall(r'(?<![0-9])([0-9]+)="([^"]*)"', " ".join(words))):
                return declared
            raise _LineError(number, 'expected the names of the labels, such as 0="init" 1="up".')
    raise _LineError(1, "the file is empty.")


def _labels(lines: _Lines, states: int) -> dict[str, set[int]]:
    declared = _declared(lines)
    labels: dict[str, set[int]] = {name: set() for name in declared.values()}
    for number, words in lines:
        if words[0].startswith("#"):
            continue
        state = _state(words[0].removesuffix(":"), states, number)
        for word in words[1:]:
            if word not in declared:
                raise _LineError(number, f"{quoted(word)} is not one of the labels that the file declares.")
            labels[declared[word]].add(state)
    return labels
