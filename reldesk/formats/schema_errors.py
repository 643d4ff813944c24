"""Words msgspec's complaints about a project file for the person who wrote the file."""

import re
import typing
from collections.abc import Iterator
from functools import cache
from typing import Any

import msgspec

from reldesk.model.errors import quoted, suggestion
from reldesk.model.project import Project
from reldesk.model.wording import capitalised

_TYPE_WORDS = {
    "str": "text in quotes",
    "int": "a number",
    "float": "a number",
    "bool": "true or false",
    "array": "a list in [ ]",
    "object": "an object in { }",
    "null": "null",
}


def explain(error: msgspec.ValidationError, raw: dict[str, Any]) -> str:
    complaint, _, path = str(error).partition(" - at `$")
    place, field, part = _place(raw, path.rstrip("`"))
    if field == "parameters" and isinstance(part, dict):
        name = next(name for name, value in part.items() if type(value) not in (int, float, str))
        place = f"Parameter {quoted(name)}"
    return f"{place}: {_reworded(complaint, field, part)}"


def _place(raw: Any, path: str) -> tuple[str, str, Any]:
    """The place in words, the last field's name, and what the file has there."""
    titles: list[str] = []
    fields = last = ""
    for name, position in re.findall(r"\.(\w+)|\[(\d+)\]", path):
        if not isinstance(raw, dict if name else list) or (name and name not in raw):
            break
        raw = raw[name or int(position)]
        last = name or last
        fields += f".{name}" if name else f"[{int(position) + 1}]"
        if position and isinstance(raw, dict) and (title := _title(raw)):
            titles.append(f"{last.removesuffix('s').replace('_', ' ')} {title}")
            fields = ""
    place = ", ".join(filter(None, [*titles, fields.lstrip(".")])) or "the project"
    return capitalised(place), last, raw


def _title(item: dict[str, Any]) -> str:
    if "from" in item and "to" in item:
        return f"{quoted(str(item['from']))} → {quoted(str(item['to']))}"
    name = item.get("id", item.get("name"))
    return "" if name is None else quoted(str(name))


def _reworded(complaint: str, field: str, part: Any) -> str:
    if match := re.fullmatch(r"Object contains unknown field `(.*)`", complaint, re.DOTALL):
        known = _likely_fields(part) - {match[1]}
        return f"{quoted(match[1])} is not a field here.{suggestion(match[1], known) or ' Remove it.'}"
    if match := re.fullmatch(r"Object missing required field `(.*)`", complaint):
        return f"the field {quoted(match[1])} is missing. Add it."
    if match := re.fullmatch(r"Invalid (?:enum )?value (.*)", complaint, re.DOTALL):
        return f"{match[1][:60]} is not known. Use one of: {', '.join(_choices(field))}."
    if match := re.fullmatch(r"Expected `(.*)`, got `(.*)`", complaint):
        wanted = dict.fromkeys(_TYPE_WORDS.get(name, name) for name in match[1].split(" | ") if name != "null")
        return f"must be {' or '.join(wanted)}, but is {_TYPE_WORDS.get(match[2], match[2])}."
    return f"{complaint}."


def _likely_fields(item: dict[str, Any]) -> set[str]:
    """The fields of the kinds of value that the item looks most like."""

    def likeness(kind: type[msgspec.Struct]) -> tuple[bool, int]:
        config = kind.__struct_config__
        tagged = config.tag_field is not None and item.get(config.tag_field) == config.tag
        return tagged, len(item.keys() & set(kind.__struct_encode_fields__))

    best = max(map(likeness, _structs()))
    return {name for kind in _structs() if likeness(kind) == best for name in kind.__struct_encode_fields__}


def _choices(field: str) -> Iterator[str]:
    for kind in _structs():
        if kind.__struct_config__.tag_field == field:
            yield str(kind.__struct_config__.tag)
        for declared in msgspec.structs.fields(kind):
            if declared.encode_name == field and typing.get_origin(declared.type) is typing.Literal:
                yield from typing.get_args(declared.type)


@cache
def _structs() -> list[type[msgspec.Struct]]:
    found: list[type[msgspec.Struct]] = []

    def visit(annotation: object) -> None:
        if isinstance(annotation, type) and issubclass(annotation, msgspec.Struct) and annotation not in found:
            found.append(annotation)
            for declared in msgspec.structs.fields(annotation):
                visit(declared.type)
        for argument in typing.get_args(annotation):
            visit(argument)

    visit(Project)
    return found
