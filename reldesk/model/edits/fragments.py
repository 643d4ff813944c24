"""Copy and paste, within a diagram and between diagrams and projects."""

from collections.abc import Collection
from typing import NamedTuple, cast

import msgspec

from reldesk.model.base import unique_name
from reldesk.model.edits.arranging import NOTES, move, node_keys, node_names
from reldesk.model.edits.deleting import promote_mirrors
from reldesk.model.edits.naming import fresh_ids, ids_of
from reldesk.model.edits.subdiagrams import contains, pools_used, used_by
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.expressions import ExpressionError, names_in
from reldesk.model.items import ItemKey
from reldesk.model.layout.drawn import D, Drawn, arrows_of, boxes_of, nodes_of, parts_of
from reldesk.model.layout.geometry import Box, BoxIndex, Place, snapped
from reldesk.model.markov import MarkovModel
from reldesk.model.project import Project, rename_model, rename_parameter, with_model
from reldesk.model.rbd import Diagram, Junction, Mirror
from reldesk.model.values import ITEM_ID, PARAMETER_NAME, Mark, Quantity, Value, rename_references, replace, rewrite


class Fragment(Value, frozen=True, kw_only=True):
    """Copied items, with all that they need."""

    # Its first model holds the items, under the name of the model that they came from. The rest are subdiagrams.
    project: Project
    # Nodes of that model that were not copied themselves, and are there only for their mirrors.
    originals: tuple[str, ...] = ()
    # Tells the project that they came from from any other.
    origin: str = ""

    def encode(self) -> bytes:
        return msgspec.json.encode(self)

    @classmethod
    def decode(cls, data: bytes) -> "Fragment":
        try:
            fragment = msgspec.json.decode(data, type=cls)
        except msgspec.DecodeError:
            raise RelDeskError("What was copied comes from another version of RelDesk.") from None
        models = fragment.project.models
        if not models or not isinstance(models[0], Diagram | MarkovModel) or any(models[0].identity_faults()):
            raise RelDeskError("What was copied is not part of a diagram.")
        return fragment


class Pasted(NamedTuple):
    project: Project
    keys: list[ItemKey]
    # Parameters and subdiagrams that came in under a new name, as the project's own of that name differs.
    renamed: dict[str, str]


def copy(project: Project, model: Drawn, keys: Collection[ItemKey], origin: str = "") -> Fragment:
    parts, chosen = parts_of(model), set(keys)
    names = set(node_names(model, keys)) - set(parts.terminals)
    fields: dict[str, tuple[Value, ...]] = {
        parts.nodes: tuple(node for node in nodes_of(model) if node.id in names),
        parts.arrows: tuple(arrow for arrow in arrows_of(model) if arrow.source in names and arrow.target in names),
        NOTES: tuple(note for at, note in enumerate(model.annotations) if (NOTES, at) in chosen),
    }
    part = replace(type(model)(name=model.name), **fields)
    outside: set[str] = set()
    if isinstance(model, Diagram) and isinstance(part, Diagram):
        originals = model.originals()
        nodes = [replace(node, of=originals[node.id]) if isinstance(node, Mirror) else node for node in part.nodes]
        outside = {originals[name] for name in names & originals.keys()} - names
        causes = (replace(c, members=tuple(m for m in c.members if m in names)) for c in model.common_causes)
        nodes += [node for node in model.nodes if node.id in outside]
        part = replace(part, spares=pools_used(model, names | outside))
        part = replace(part, nodes=tuple(nodes), common_causes=tuple(c for c in causes if len(c.members) > 1))
    return Fragment(project=_with_needs(project, part), originals=tuple(sorted(outside)), origin=origin)


def _with_needs(project: Project, part: Drawn) -> Project:
    needed = set(used_by(project, sorted(part.uses()))) - {part.name}
    models = (part, *(model for model in project.models if model.name in needed))
    texts: set[str] = set()

    def note(mark: Mark, text: str) -> str:
        if isinstance(mark, Quantity) or mark == PARAMETER_NAME:
            texts.add(text)
        return text

    for model in models if project.parameters else ():
        rewrite(model, note)
    names: set[str] = set()
    while new := {name for text in texts for name in _names_in(text) if name in project.parameters} - names:
        names |= new
        texts = {str(project.parameters[name]) for name in new}
    parameters = {name: value for name, value in project.parameters.items() if name in names}
    return Project(time_unit=project.time_unit, parameters=parameters, models=models)


def _names_in(text: str) -> set[str]:
    try:
        return names_in(text)
    except ExpressionError:
        return set()


def paste(project: Project, model: D, fragment: Fragment, near: Place | None = None, origin: str = "") -> Pasted:
    """Pastes at a place, or else below the originals. What comes from another project keeps its numbers."""
    source = fragment.project
    if not isinstance(source.models[0], type(model)):
        raise RelDeskError(f"What was copied is part of a {source.models[0].label.lower()}, and goes only into one.")
    if source.time_unit != project.time_unit:
        raise RelDeskError(f"What was copied has times in {source.time_unit}, and this project in {project.time_unit}.")
    same_project = fragment.origin == origin
    at_home = same_project and source.models[0].name == model.name
    source, renamed = (source, {}) if same_project else _without_clashes(source, project)
    part = cast(D, source.models[0])
    if isinstance(part, Diagram):
        absent = {n.id: n for n in part.nodes if n.id in fragment.originals and not (at_home and n.id in ids_of(model))}
        nodes, _ = promote_mirrors((node for node in part.nodes if node.id not in fragment.originals), absent)
        part = replace(part, nodes=nodes)
    brought = tuple(inner for inner in source.models[1:] if inner.name not in project.names())
    parameters = {name: value for name, value in source.parameters.items() if name not in project.parameters}
    project = replace(project, parameters=project.parameters | parameters, models=(*project.models, *brought))
    for inner in sorted(part.uses()):
        if contains(project, inner, model.name):
            raise RelDeskError(f"{quoted(model.name)} would contain itself, through the subdiagram {quoted(inner)}.")
    model, keys = _merged(model, part, near)
    return Pasted(with_model(project, model), keys, renamed)


def _without_clashes(source: Project, project: Project) -> tuple[Project, dict[str, str]]:
    """The source with new names for whatever differs from the project's namesake, or is built on what does."""
    renamed: dict[str, str] = {}
    own = {model.name: model for model in project.models}
    while name := next((n for n, v in source.parameters.items() if project.parameters.get(n, v) != v), None):
        renamed[name] = unique_name(f"{name}_2", {*project.parameters, *source.parameters})
        source = rename_parameter(source, name, renamed[name])
    while name := next((model.name for model in source.models[1:] if own.get(model.name, model) != model), None):
        renamed[name] = unique_name(name, {*own, *source.names()})
        source = rename_model(source, name, renamed[name])
    return source, renamed


def paste_as_mirrors(diagram: Diagram, fragment: Fragment, near: Place | None = None) -> tuple[Diagram, list[ItemKey]]:
    """Draws the copied hardware a second time. It must be this diagram's own."""
    part, present = fragment.project.models[0], ids_of(diagram)
    copied = [node for node in getattr(part, "nodes", ()) if node.id not in fragment.originals]
    hardware = {node.id: getattr(node, "of", node.id) for node in copied if not isinstance(node, Junction)}
    if not isinstance(part, Diagram) or part.name != diagram.name or not present.issuperset(hardware.values()):
        raise RelDeskError("A mirror stands for a block of its own diagram. Copy one of this diagram's blocks.")
    names = dict(zip(hardware, fresh_ids(map(mirror_name, hardware.values()), present), strict=True))
    nodes = (Mirror(id=names[n.id], of=hardware[n.id], x=n.x, y=n.y) if n.id in names else n for n in copied)
    links = (rename_references(link, ITEM_ID, names) for link in part.links)
    return _merged(diagram, Diagram(name=part.name, nodes=tuple(nodes), links=tuple(links)), near)


def mirror_name(original: str) -> str:
    return f"{original}′"


def duplicate(project: Project, model: D, keys: Collection[ItemKey]) -> Pasted:
    return paste(project, model, copy(project, model, keys))


def _merged(model: D, part: D, near: Place | None) -> tuple[D, list[ItemKey]]:
    parts = parts_of(model)
    old = [item.id for item in (*nodes_of(part), *getattr(part, "common_causes", ()))]
    names = dict(zip(old, fresh_ids(old, ids_of(model)), strict=True))
    part = rename_references(part, ITEM_ID, names)
    keys = node_keys(part, (node.id for node in nodes_of(part)))
    notes = range(len(part.annotations))
    boxes = [*boxes_of(part).values(), *(Box(note.x, note.y, note.x, note.y) for note in part.annotations)]
    if not boxes:
        raise RelDeskError("There is nothing to paste. Copy a block, a state or a note first.")
    whole = Box.holding(boxes)
    across, down = (snapped(near[0] - whole.x), snapped(near[1] - whole.y)) if near else (0, 0 if keys else 40)
    down += BoxIndex(boxes_of(model)).drop_to_clear(whole.shifted(across, down))
    part = move(part, [*keys, *(ItemKey(NOTES, at) for at in notes)], across, down)
    keys += [ItemKey(NOTES, len(model.annotations) + at) for at in notes]
    fields = {field: (*getattr(model, field), *getattr(part, field)) for field in (parts.nodes, parts.arrows, NOTES)}
    if isinstance(part, Diagram) and isinstance(model, Diagram):
        fields["common_causes"] = (*model.common_causes, *(replace(c, id=names[c.id]) for c in part.common_causes))
        pools = {pool.id for pool in model.spares}
        fields["spares"] = (*model.spares, *(pool for pool in part.spares if pool.id not in pools))
    elif isinstance(part, MarkovModel) and isinstance(model, MarkovModel) and model.states:
        # The initial probabilities already sum to 1.
        fields["states"] = (*model.states, *(replace(state, initial=0) for state in part.states))
    return replace(model, **fields), keys
