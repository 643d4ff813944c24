"""The menu commands that every diagram editor has."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QGuiApplication, QKeySequence

from reldesk.gui.canvas import clipboard
from reldesk.gui.canvas.keyboard import ArrowStepper
from reldesk.gui.canvas.popups import Choice
from reldesk.gui.canvas.tools import NOTE, Spot
from reldesk.gui.canvas.viewport import ZOOM_STEP
from reldesk.gui.commands import Command, Shortcut
from reldesk.gui.importing.commands import paste_table
from reldesk.gui.runner import Lane
from reldesk.model.edits import arranging, fragments
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.items import ItemKey
from reldesk.model.layout import arranged
from reldesk.model.layout.drawn import Drawn, parts_of
from reldesk.model.layout.geometry import Place

if TYPE_CHECKING:
    from reldesk.gui.canvas.editor import CanvasEditor

Standard = QKeySequence.StandardKey
# A larger diagram is laid out by a worker, so that the window does not stall.
_MOST_LAID_OUT_AT_ONCE = 500
_ALIGNMENTS = {
    "left": ("Left Edges", "align-horizontal-left"),
    "centre": ("Centres, in a Column", "align-horizontal-center"),
    "right": ("Right Edges", "align-horizontal-right"),
    "top": ("Top Edges", "align-vertical-top"),
    "middle": ("Centres, in a Row", "align-vertical-center"),
    "bottom": ("Bottom Edges", "align-vertical-bottom"),
}


def group(menu: str, section: int, *, context: bool = True) -> Callable[..., Command]:
    """Makes the commands of one section of a menu. Their shortcuts act only while the canvas has the focus."""

    def command(text: str, run: Callable[[], object], icon: str, *shortcuts: Shortcut, **more: Any) -> Command:
        settings: dict[str, Any] = {"section": section, "in_context_menu": context, "local": True} | more
        return Command(menu, text, run, shortcuts, icon, **settings)

    return command


class SharedCommands:
    def __init__(self, editor: CanvasEditor[Any]) -> None:
        self._editor = editor
        self._stepper = ArrowStepper(editor)
        self._layouts = editor.workspace.runner(Lane.DETAIL, editor)
        self._layouts.finished.connect(self._take_layout)
        self._layouts.failed.connect(editor.workspace.hinted)

    def commands(self) -> list[Command]:
        return [*self._editing(), *self._drawing(), *self._arranging(), *self._viewing()]

    def _editing(self) -> list[Command]:
        editor, carry, pick = self._editor, group("Edit", 20), group("Edit", 30, context=False)
        return [
            carry("Cut", self.cut, "content-cut", Standard.Cut, enabled=self._can_copy),
            carry("Copy", self.copy, "content-copy", Standard.Copy, enabled=self._can_copy),
            carry("Paste", self.paste, "content-paste", Standard.Paste),
            carry("Duplicate", self.duplicate, "content-duplicate", "Ctrl+D", enabled=self._can_copy),
            carry("Delete", self.delete, "trash-can-outline", "Del", "Backspace", enabled=self._can_delete, section=25),
            carry("Rename", self.rename, "form-textbox", "F2", enabled=self._can_rename, section=25),
            pick("Edit Selected Item", self.open, "pencil-outline", "Return", "Enter", enabled=self._has_selection),
            pick("Select All", self.select_all, "select-all", Standard.SelectAll),
            pick("Select Next Arrow", self._stepper.step, "", "K", enabled=self._has_selection),
            pick(
                "Find by Name…",
                self.find,
                "magnify",
                Standard.Find,
                local=False,
                enabled=lambda: bool(editor.scene.nodes),
            ),
        ]

    def _drawing(self) -> list[Command]:
        editor, add = self._editor, group("Diagram", 10)
        return [
            add("Add…", self.quick_add, "plus-box-outline", "A", "Ins", tip="Search the palette, and add an item."),
            add("Add Note", lambda: editor.use_tool(NOTE, Spot()), "note-text-outline", "N", section=15),
            add(
                "Link…",
                self.link,
                "ray-start-arrow",
                "L",
                tip="Link two selected items in the order of their selection, or one to an item that you name.",
                enabled=lambda: len(editor.selection) <= 2 and len(editor.selected_names()) in (1, 2),
                section=20,
            ),
        ]

    def _arranging(self) -> list[Command]:
        align, lay_out = group("Diagram/Align", 60), group("Diagram", 60)
        two, three = (partial(self._has_nodes, count) for count in (2, 3))
        spacings = (("Across", True, "horizontal"), ("Down", False, "vertical"))
        return [
            *(align(text, partial(self.align, way), icon, enabled=two) for way, (text, icon) in _ALIGNMENTS.items()),
            *(
                align(
                    f"Space Evenly {text}", partial(self.distribute, across), f"distribute-{icon}-center", enabled=three
                )
                for text, across, icon in spacings
            ),
            lay_out("Auto Layout", self.lay_out, "auto-fix", "Ctrl+L", local=False, in_toolbar=True),
        ]

    def _viewing(self) -> list[Command]:
        canvas, view = self._editor.canvas, partial(group("View", 10, context=False), local=False)
        return [
            view(
                "Zoom In", lambda: canvas.zoom_to(canvas.zoom * ZOOM_STEP), "magnify-plus-outline", "Ctrl++", "Ctrl+="
            ),
            view("Zoom Out", lambda: canvas.zoom_to(canvas.zoom / ZOOM_STEP), "magnify-minus-outline", "Ctrl+-"),
            view("Actual Size", lambda: canvas.zoom_to(1), "", "Ctrl+1"),
            view("Fit Diagram", canvas.fit, "fit-to-screen-outline", "Ctrl+0"),
            view("Go to Canvas", canvas.setFocus, "", "F6", tip="Return the keyboard to the diagram.", section=11),
            view("Fit Selection", self.fit_selection, "", "Ctrl+2", enabled=self._has_selection),
        ]

    def _has_selection(self) -> bool:
        return bool(self._editor.selection)

    def _has_nodes(self, count: int) -> bool:
        return len(self._editor.selected_names()) >= count

    def _is_terminal(self, key: ItemKey) -> bool:
        return key.name in parts_of(self._editor.model).terminals

    def _is_named(self, key: ItemKey) -> bool:
        return key in self._editor.scene.notes or (key in self._editor.scene.nodes and not self._is_terminal(key))

    def _can_copy(self) -> bool:
        return any(map(self._is_named, self._editor.selection))

    def _can_delete(self) -> bool:
        return not all(map(self._is_terminal, self._editor.selection))

    def _can_rename(self) -> bool:
        return len(self._editor.selection) == 1 and self._can_copy()

    def copy(self) -> None:
        editor = self._editor
        origin = clipboard.origin_of(editor.workspace.document)
        clipboard.put(fragments.copy(editor.workspace.project, editor.model, editor.selection, origin))

    def cut(self) -> None:
        self.copy()
        self._editor.commit("Cut", self._editor.without(self._editor.selection), [])

    def delete(self) -> None:
        self._editor.commit("Delete", self._editor.without(self._editor.selection), [])

    def paste_place(self) -> Place | None:
        """At the pointer, if that is on empty canvas. None pastes below the originals."""
        canvas = self._editor.canvas
        return canvas.pointer if canvas.pointer and canvas.item_at(canvas.pointer) is None else None

    def paste(self) -> None:
        editor, workspace = self._editor, self._editor.workspace
        if (fragment := clipboard.take()) is None:
            if not (text := QGuiApplication.clipboard().text()).strip():
                raise RelDeskError("There is nothing to paste. Copy part of a diagram, or a table, first.")
            paste_table(workspace, text)
            return
        at_home = fragment.project.models[0].name == editor.name
        near = self.paste_place() or (None if at_home else editor.free_place())
        pasted = fragments.paste(
            workspace.project, editor.model, fragment, near, clipboard.origin_of(workspace.document)
        )
        editor.commit("Paste", pasted.project, pasted.keys)
        if pasted.renamed:
            names = ", ".join(f"{quoted(old)} as {quoted(new)}" for old, new in pasted.renamed.items())
            workspace.notify(f"Pasted {names}, because this project's own of the same name differs.")

    def duplicate(self) -> None:
        editor = self._editor
        pasted = fragments.duplicate(editor.workspace.project, editor.model, editor.selection)
        editor.commit("Duplicate", pasted.project, pasted.keys)

    def rename(self) -> None:
        self._editor.rename(self._editor.selection[0])

    def open(self) -> None:
        self._editor.open_item(self._editor.selection[-1])

    def select_all(self) -> None:
        self._editor.select([*self._editor.scene.nodes, *self._editor.scene.notes])

    def find(self) -> None:
        editor = self._editor

        def show(key: ItemKey) -> None:
            editor.select([key])
            editor.canvas.setFocus()
            editor.canvas.bring_into_view(editor.scene.nodes[key].box.grown(60, 40), readable=True)

        editor.choose("Find by name…", [Choice(str(key.name), partial(show, key)) for key in editor.scene.nodes])

    def quick_add(self) -> None:
        """After the selection, or else at the pointer."""
        self._editor.quick_add(Spot(None if self._editor.selection else self._editor.canvas.pointer))

    def link(self) -> None:
        editor = self._editor
        source, *targets = editor.selected_names()
        if targets:
            editor.link(source, targets[0])
            return
        names = [node.name for node in editor.scene.nodes.values() if node.name != source]
        editor.choose("Link to…", [Choice(name, partial(editor.link, source, name)) for name in names])

    def align(self, alignment: str) -> None:
        editor = self._editor
        editor.commit("Align", arranging.align(editor.model, set(editor.selected_names()), alignment), editor.selection)

    def distribute(self, across: bool) -> None:
        editor = self._editor
        spaced = arranging.distribute(editor.model, editor.selected_names(), across=across)
        editor.commit("Space evenly", spaced, editor.selection)

    def lay_out(self) -> None:
        editor, model = self._editor, self._editor.model
        if len(editor.scene.nodes) <= _MOST_LAID_OUT_AT_ONCE:
            self._take_layout((model, arranged(model)))
        else:
            editor.workspace.hinted.emit("Laying the diagram out…")
            self._layouts.start("reldesk.analysis.layout:lay_out", model)

    def _take_layout(self, models: tuple[Drawn, Drawn]) -> None:
        editor, (before, after) = self._editor, models
        if editor.workspace.view is editor and editor.model == before:
            editor.workspace.hinted.emit("")
            editor.commit("Auto layout", after)
            editor.canvas.fit(editor.scene.bounds([*editor.scene.nodes, *editor.scene.notes]), follow=True)

    def fit_selection(self) -> None:
        self._editor.canvas.fit(self._editor.scene.bounds(self._editor.selection))
