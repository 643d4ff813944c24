"""The .reldesk file: UTF-8 JSON in a stable order, an item a line."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgspec

from reldesk.formats.disk import marked_encoding, read_bytes, write_atomically
from reldesk.formats.schema_errors import explain
from reldesk.model.base import MOST_COORDINATE
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.markov import MarkovModel
from reldesk.model.problems import problem_in
from reldesk.model.project import Project
from reldesk.model.values import replace

SUFFIX = ".reldesk"
VERSION = 1


def read_project(path: Path) -> Project:
    data = read_bytes(path)
    try:
        return decode_project(data)
    except RelDeskError as error:
        raise RelDeskError(f"{path}: {error}") from None


def write_project(project: Project, path: Path) -> None:
    write_atomically(path, encode_project(project))


def decode_project(data: bytes) -> Project:
    raw = _parse(data)
    if not isinstance(raw, dict) or raw.pop("format", None) != "reldesk":
        raise RelDeskError('This is not a RelDesk project: it has no "format": "reldesk".')
    version = raw.pop("version", None)
    if type(version) not in (int, float) or version < 1 or version % 1:
        raise RelDeskError(f'The "version" must be a whole number, such as {VERSION}, without quotes.')
    if version > VERSION:
        raise RelDeskError(f"The file has format version {version}, and this RelDesk reads up to {VERSION}. Update it.")
    for node in _raw_nodes(raw):
        node.setdefault("type", "block")
    try:
        project = msgspec.convert(raw, Project)
    except msgspec.ValidationError as error:
        raise RelDeskError(explain(error, raw)) from None
    models = tuple(model.with_columns() if isinstance(model, MarkovModel) else model for model in project.models)
    project = replace(project, models=models)
    _refuse_unsound_names(project)
    return project


def encode_project(project: Project) -> bytes:
    raw = msgspec.to_builtins(project)
    for node in _raw_nodes(raw):
        if node["type"] == "block":
            del node["type"]
    head = {"format": "reldesk", "version": VERSION, "time_unit": project.time_unit}
    try:
        models = [_object(model, "    ") for model in raw.get("models", ())]
        parameters = [f"{_line(name)}: {_line(value)}" for name, value in project.parameters.items()]
        entries = [f"{_line(key)}: {_line(value)}" for key, value in head.items()]
        entries += [f'"parameters": {_lines("{}", parameters, "  ")}', f'"models": {_lines("[]", models, "  ")}']
        return (_lines("{}", entries, "") + "\n").encode("utf-8")
    except ValueError as error:
        raise RelDeskError(f"The project holds a value that a file cannot: {error}.") from None


_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _lines(brackets: str, entries: list[str], indent: str) -> str:
    if not entries:
        return brackets
    return f"{brackets[0]}\n{indent}  " + f",\n{indent}  ".join(entries) + f"\n{indent}{brackets[1]}"


def _object(model: dict[str, Any], indent: str) -> str:
    entries = []
    for key, value in model.items():
        is_table = isinstance(value, list | tuple) and value and isinstance(value[0], dict)
        text = _lines("[]", list(map(_line, value)), indent + "  ") if is_table else _line(value)
        entries.append(f"{_line(key)}: {text}")
    return _lines("{}", entries, indent)


def _raw_nodes(raw: dict[str, Any]) -> Iterator[dict[str, Any]]:
    def objects(owner: dict[str, Any], key: str) -> list[dict[str, Any]]:
        items = owner.get(key)
        return [item for item in items if isinstance(item, dict)] if isinstance(items, list | tuple) else []

    for model in objects(raw, "models"):
        yield from objects(model, "nodes")


def _parse(data: bytes) -> Any:
    try:
        text = data.decode(marked_encoding(data) or "utf-8")
        if not text.strip():
            raise RelDeskError("The file is empty.")
        raw = json.loads(text, object_pairs_hook=_checked_object, parse_constant=_finite, parse_float=_finite)
        if re.search(r"\\u[dD][89a-fA-F]", text):
            _line(raw).encode("utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise RelDeskError(f"Line {line} is not UTF-8 text. Save the file again with the encoding UTF-8.") from None
    except UnicodeEncodeError:
        raise RelDeskError("A \\u escape in the file is only half of a character.") from None
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise RelDeskError(f"Not valid JSON at {place}: {error.msg}.{_json_cure(error)}") from None
    except RecursionError:
        raise RelDeskError("The file's brackets are nested far more deeply than any project's.") from None
    except RelDeskError:
        raise
    except ValueError:
        raise RelDeskError("A number in the file has thousands of digits.") from None
    return raw


def _json_cure(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not after:
        return " The file seems to be cut short."
    if before.endswith(",") and after.startswith(("]", "}")):
        return " Remove the comma before the closing bracket."
    return " JSON has no comments: use a model's notes." if after.startswith(("//", "/*", "#")) else ""


def _finite(text: str) -> float | str:
    # Kept as text, it is refused at solving like any other bad expression: with its item and field named.
    number = float(text)
    return number if math.isfinite(number) else text


def _checked_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        (twin, _), *_ = Counter(key for key, _ in pairs).most_common(1)
        raise RelDeskError(f"{quoted(twin)} is given twice{_owner(entries)}. Remove one.")
    # The text of a note, or an id, tells a drawn item from a table of parameters that has an x.
    if ("x" in entries or "y" in entries) and ("id" in entries or "text" in entries):
        _refuse_far_place(entries, _owner(entries))
    if "kind" in entries:
        for terminal in ("start", "end"):
            if isinstance(point := entries.get(terminal), dict):
                _refuse_far_place(point, f" of {terminal}{_owner(entries)}")
    return entries


def _refuse_far_place(point: dict[str, Any], owner: str) -> None:
    for axis in "xy":
        if isinstance(place := point.get(axis), int | float) and abs(place) > MOST_COORDINATE:
            raise RelDeskError(f"{axis}{owner} must be within {MOST_COORDINATE:,.0f} of 0.")


def _owner(entries: dict[str, Any]) -> str:
    name = entries.get("id", entries.get("name"))
    return f" in {quoted(name)}" if isinstance(name, str) else ""


def _refuse_unsound_names(project: Project) -> None:
    if not project.time_unit.strip():
        raise RelDeskError('The time_unit is empty. Give one, such as "h".')
    for name, count in Counter(project.names()).items():
        if not name.strip():
            raise RelDeskError("A model's name is empty. Give it one.")
        if count > 1:
            raise RelDeskError(f"{count} models are named {quoted(name)}. Give each its own name.")
    for model in project.models:
        for fault in model.identity_faults():
            raise RelDeskError(str(problem_in(model, fault)))
