from pathlib import Path

from reldesk.gui.document import Document
from reldesk.model.project import Project


def with_x(value):
    return Project(parameters={"x": value})


def test_a_gesture_is_one_step():
    document = Document()
    for value in (1, 2, 3):
        document.edit("Slide", with_x(value), "drag")
    document.edit("Type", with_x(4))
    document.undo()
    assert document.project == with_x(3)
    document.undo()
    assert (document.project, document.undo_label, document.modified) == (Project(), None, False)
    document.redo()
    assert (document.project, document.redo_label) == (with_x(3), "Type")


def test_a_gesture_that_comes_back_to_its_start_leaves_no_step():
    document = Document()
    document.open(with_x(1))
    document.edit("Slide", with_x(2), "drag")
    document.edit("Slide", with_x(1), "drag")
    assert (document.undo_label, document.modified) == (None, False)


def test_saving_ends_a_gesture_so_that_undo_can_return_to_what_was_saved():
    document = Document()
    document.edit("Type", with_x(1), "typing")
    document.mark_saved(Path("a.reldesk"))
    document.edit("Type", with_x(12), "typing")
    assert document.modified
    document.undo()
    assert (document.project, document.modified) == (with_x(1), False)
