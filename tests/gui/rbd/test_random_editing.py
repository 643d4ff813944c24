"""Plays random edits, undos, redos, saves and loads, with a scene following along."""

import math
import random

import pytest

from reldesk.formats.project_file import read_project, write_project
from reldesk.gui.document import Document
from reldesk.gui.rbd.editor import DiagramEditor
from reldesk.gui.rbd.scene import DiagramScene
from reldesk.gui.rbd.tools import READY_MADE
from reldesk.model.base import unique_name
from reldesk.model.edits import arranging, fragments, redundancy, wiring
from reldesk.model.edits.deleting import delete
from reldesk.model.edits.naming import ids_of, rename_item
from reldesk.model.edits.subdiagrams import move_into_subdiagram
from reldesk.model.errors import RelDeskError
from reldesk.model.items import ItemKey, names_of
from reldesk.model.layout import arranged, placed
from reldesk.model.project import Project, with_model
from tests.support.drawing import keys, overlaps


def random_edit(rng, project, diagram):
    """An edited model or project."""
    ids = [node.id for node in diagram.nodes]
    some = rng.sample(ids, min(len(ids), rng.choice([1, 1, 2, 3])))
    first_id, make = rng.choice(list(READY_MADE.values()))
    new, place = make(unique_name(first_id, ids_of(diagram))), (20 * rng.randint(0, 40), 20 * rng.randint(-9, 9))
    edits = [
        lambda: wiring.add(diagram, new, place),
        lambda: wiring.add_in_series(diagram, some, new),
        lambda: wiring.add_in_series(diagram, [], new),
        lambda: wiring.connect(diagram, rng.choice(["start", *ids]), rng.choice([*ids, "end"])),
        lambda: arranging.add_note(diagram, "주의 <b>", place),
        lambda: arranged(diagram),
    ]
    if diagram.links:
        at = rng.randrange(len(diagram.links))
        edits += [
            lambda: wiring.splice(diagram, [diagram.links[at]], new, place),
            lambda: wiring.reverse(diagram, [diagram.links[at]]),
            lambda: delete(diagram, [ItemKey("links", names_of(diagram.links)[at])]),
        ]
    if some:
        fragment = fragments.copy(project, diagram, keys(*some))
        edits += [
            lambda: wiring.add_in_parallel(diagram, some, new),
            lambda: redundancy.make_redundant(diagram, some, rng.randint(2, 3), rng.randint(1, 2)),
            lambda: redundancy.group_common_cause(diagram, ids),
            lambda: delete(diagram, keys(*some)),
            lambda: delete(diagram, keys(*some)),
            lambda: rename_item(diagram, some[0], rng.choice(["펌프", "=1+1", "J1", "CC1"])),
            lambda: arranging.align(diagram, some, rng.choice(list(arranging.ALIGNMENTS))),
            lambda: fragments.paste(project, placed(rng.choice(project.models)), fragment, place).project,
            lambda: fragments.paste_as_mirrors(diagram, fragment)[0],
            lambda: move_into_subdiagram(project, diagram, some)[0],
        ]
    return rng.choice(edits)()


def assert_sound(project):
    for diagram in project.models:
        ids = {node.id for node in diagram.nodes}
        assert not list(diagram.identity_faults())
        assert ids.issuperset(diagram.originals().values())
        assert all(ids.issuperset(cause.members) and cause.id not in ids for cause in diagram.common_causes)
        assert diagram.uses() <= set(project.names())
        assert not overlaps(diagram)


def picture_of(scene, project):
    scene.show(placed(project.models[0]), project)
    scene.settle(math.inf)
    return {item.key: (item.box, getattr(item, "points", None), item.tip()) for item in scene.items()}


@pytest.mark.parametrize("seed", range(25))
def test_random_sessions(qapp, tmp_path, seed):
    rng, document, scene = random.Random(seed), Document(), DiagramScene()
    document.open(Project(models=(DiagramEditor.new_model("System", Project()),)))
    history, at = [document.project], 0
    for _ in range(45):
        move = rng.choices(["edit", "undo", "redo", "reload"], [12, 2, 2, 0.5])[0]
        if move == "edit":
            project = document.project
            try:
                edited = random_edit(rng, project, placed(project.models[0]))
            except RelDeskError:
                continue
            edited = edited if isinstance(edited, Project) else with_model(project, edited)
            document.edit("Edit", edited)
            if edited != project:
                history[at + 1 :], at = [edited], at + 1
        elif move == "reload":
            write_project(document.project, path := tmp_path / "saved.reldesk")
            document.open(read_project(path), path)
            history, at = [history[at]], 0
        else:
            getattr(document, move)()
            at = max(0, min(len(history) - 1, at + (1 if move == "redo" else -1)))
        assert document.project == history[at]
        assert_sound(document.project)
        scene.show(placed(document.project.models[0]), document.project)
    assert picture_of(scene, document.project) == picture_of(DiagramScene(), document.project)
