"""The base of both diagram editors. It keeps a scene in step with the project, and turns gestures into edits."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from typing import Any, ClassVar, Generic, cast

from PySide6.QtCore import QPoint, QPointF, QRect
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QLineEdit, QVBoxLayout, QWidget

from reldesk.gui.canvas.canvas import Canvas
from reldesk.gui.canvas.commands import SharedCommands
from reldesk.gui.canvas.items import Item
from reldesk.gui.canvas.overlay import Overlay, merged
from reldesk.gui.canvas.palette import Palette
from reldesk.gui.canvas.popups import Choice, Chooser, InPlaceField
from reldesk.gui.canvas.scene import Scene
from reldesk.gui.canvas.tools import NOTE, Spot, Tool
from reldesk.gui.canvas.zoom_bar import ZoomBar
from reldesk.gui.chores import Chore
from reldesk.gui.commands import Command
from reldesk.gui.view import ModelView
from reldesk.gui.workspace import Workspace
from reldesk.model.edits import arranging
from reldesk.model.edits.naming import rename_item
from reldesk.model.items import ItemKey, key_at
from reldesk.model.layout import placed
from reldesk.model.layout.drawn import D, parts_of
from reldesk.model.layout.geometry import Box, Place, snapped
from reldesk.model.project import Project, with_model
from reldesk.model.values import Path

_VALUES_DELAY_MS = 40

# What a drag would act on, and a line that says how.
Aim = tuple[ItemKey | None, str]


class CanvasEditor(ModelView, Generic[D]):
    """A kind of diagram gives `scene_class`, `tools`, `add_node` and `link`, and may override what follows those."""

    scene_class: ClassVar[type[Scene[Any]]]
    tools: ClassVar[tuple[Tool, ...]]

    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__(workspace, name)
        self.scene: Scene[D] = self.scene_class()
        self.canvas = Canvas(self)
        self.shared = SharedCommands(self)
        self._stored: D | None = None
        self._shown: Project | None = None
        self._previewing = False
        self._names: tuple[object, list[str]] = (None, [])
        self._overlays: dict[Hashable, Overlay] = {}
        # The curves are painted first, and the nodes' new values a moment later.
        self._repainting = Chore(self, _VALUES_DELAY_MS, self.canvas.update, workspace.workers.has_answer_due)
        ZoomBar(self.canvas)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.canvas)
        self.setFocusProxy(self.canvas)
        workspace.selection_changed.connect(self._show_selection)
        self.results.changed.connect(self._show_values)
        self.results.problems_changed.connect(self._show_problems)

    def add_node(self, tool: Tool, spot: Spot) -> None:
        raise NotImplementedError

    def link(self, source: str, target: str) -> None:
        raise NotImplementedError

    def link_refusal(self, source: str, target: str) -> str | None:
        return "An arrow needs two different ends." if source == target else None

    def target_of_tool(self, tool: Tool, place: Place) -> Aim:
        """The item, if any, that a tool dropped at the place would go into. It comes back as the spot's `onto`."""
        return None, ""

    def target_of_move(self, name: str, centre: Place) -> Aim:
        """The same for a node that is being dragged. Dropping it on that item calls `drop_node`."""
        return None, ""

    def drop_node(self, name: str, spot: Spot) -> None:
        raise NotImplementedError

    def without(self, keys: Sequence[ItemKey]) -> D:
        """The model once these items are deleted."""
        return arranging.remove(self.model, keys)

    def double_click(self, item: Item | None, place: Place) -> None:
        if item is None:
            self.quick_add(Spot(place))
        else:
            self.open_item(item.key)

    def open_item(self, key: ItemKey) -> None:
        if key in self.scene.notes:
            self.rename(key)
        else:
            self.workspace.inspector_requested.emit()

    def commands(self) -> list[Command]:
        return self.shared.commands()

    def palette_widget(self) -> QWidget:
        return Palette(self)

    def set_overlay(self, owner: Hashable, overlay: Overlay | None) -> None:
        """Lays a panel's overlay over those of others, or with None takes it off."""
        if self._overlays.pop(owner, None) is None and overlay is None:
            return
        if overlay is not None:
            self._overlays[owner] = overlay
        self.scene.overlay = merged(self._overlays.values())
        self.canvas.update_in_turn()

    @property
    def model(self) -> D:
        """The model as it is drawn, with a place for every node. The file gets those places with the first edit."""
        stored = cast(D, self.workspace.project.model(self.name))
        if stored is not self._stored:
            self._stored, self._placed = stored, placed(stored)
        return self._placed

    def refresh(self) -> None:
        self.canvas.cancel()
        if self.name not in self.workspace.project.names():
            return
        if self.workspace.project is not self._shown or self._previewing:
            first, self._shown, self._previewing = self._shown is None, self.workspace.project, False
            self.scene.show(self.model, self._shown)
            self.canvas.settle_after_edit()
            self.canvas.show_opening_view() if first else self.canvas.keep_in_view()
        self._show_selection()

    def leave(self) -> None:
        for field in self.canvas.findChildren(InPlaceField):
            field.finish(accepted=False)
        self.canvas.cancel()
        super().leave()

    def showEvent(self, event: QShowEvent) -> None:
        # Not from a list or a field, where the user may be in the middle of something.
        if not event.spontaneous() and not isinstance(QApplication.focusWidget(), QAbstractItemView | QLineEdit):
            self.setFocus()

    def go_to(self, name: str) -> None:
        """Shows another model, and carries on there."""
        self.workspace.show_model(name)
        (self.workspace.view or self).setFocus()

    def reveal(self, path: Path) -> None:
        key = key_at(self.model, path)
        self.select([key] if key else [])
        if box := self.scene.bounds(self.selection):
            self.canvas.bring_into_view(box, readable=True)

    def preview(self, model: D) -> None:
        """Shows the model with some items moved, as a drag goes on. `refresh` returns to the project's."""
        self._previewing = True
        self.scene.show(model, self.workspace.project, passing=True)
        self.canvas.settle()

    def commit(
        self, label: str, edited: D | Project, select: Iterable[ItemKey] | None = None, gesture: Hashable = None
    ) -> None:
        """One undo step. `select` is then selected and brought into view."""
        if edited != self.model:
            project = edited if isinstance(edited, Project) else with_model(self.workspace.project, edited)
            self.workspace.document.edit(label, project, gesture)
        if select is not None:
            self.select(select, show=True)

    def select(self, keys: Iterable[ItemKey], *, show: bool = False) -> None:
        self.workspace.select(keys)
        self._show_selection()
        if show and (box := self.scene.bounds(self.selection)):
            self.canvas.bring_into_view(box)

    def selected_names(self) -> list[str]:
        """The selected nodes and terminals, in the order in which they were chosen."""
        # Every command asks, after every edit.
        if self._names[0] is not self.selection:
            self._names = (self.selection, [str(key.name) for key in self.selection if key in self.scene.nodes])
        return self._names[1]

    def key_of(self, name: str) -> ItemKey:
        return ItemKey(parts_of(self.model).nodes, name)

    def free_place(self) -> Place:
        """Where something goes that was asked for without a drag: at the pointer, or else in the middle."""
        seen = self.canvas.in_view()
        x, y = self.canvas.pointer or (seen.x, seen.y)
        return snapped(x), snapped(y)

    def use_tool(self, tool: Tool, spot: Spot) -> None:
        if tool is not NOTE:
            self.add_node(tool, spot._replace(place=spot.place and (snapped(spot.place[0]), snapped(spot.place[1]))))
            return
        box = Box.around(spot.place or self.free_place(), NOTE.size)

        def add(text: str) -> None:
            if text.strip():
                key = ItemKey(arranging.NOTES, len(self.model.annotations))
                self.commit(
                    "Add note", arranging.add_note(self.model, text, (snapped(box.left), snapped(box.top))), [key]
                )

        self.type_in_place(box, "", add, many_lines=True)

    def quick_add(self, spot: Spot) -> None:
        tools = [tool for tool in self.tools if tool is not NOTE or not (spot.linked or spot.onto)]
        choices = [Choice(tool.label, partial(self.use_tool, tool, spot), tool.icon(), tool.tip) for tool in tools]
        self.choose("Add…", choices, spot.place)

    def choose(self, prompt: str, choices: Sequence[Choice], place: Place | None = None) -> None:
        Chooser(self.canvas, prompt, choices, self.workspace.attempt).open_at(self.popup_point(place))

    def popup_point(self, place: Place | None = None) -> QPoint:
        """The point on the screen of the place, or else one by the selection."""
        if place is None and (box := self.scene.bounds(self.selection[-1:])) and box.meets(self.canvas.in_view()):
            place = (box.left, box.bottom + 8)
        point = self.canvas.to_widget(place) if place else QPointF(self.width() / 2 - 126, 12)
        return self.canvas.mapToGlobal(point.toPoint())

    def rename(self, key: ItemKey) -> None:
        def rename_node(text: str) -> None:
            self.commit("Rename", rename_item(self.model, str(key.name), text), [self.key_of(text.strip())])

        def reword(text: str) -> None:
            self.commit(
                "Edit note", arranging.reword_note(self.model, cast(int, key.name), text), [key] * bool(text.strip())
            )

        if note := self.scene.notes.get(key):
            self.type_in_place(note.box, note.text, reword, many_lines=True)
        elif node := self.scene.nodes.get(key):
            self.type_in_place(node.box, node.name, rename_node)

    def type_in_place(self, box: Box, text: str, accept: Callable[[str], object], *, many_lines: bool = False) -> None:
        self.canvas.bring_into_view(box, readable=True)
        size = (max(260, box.width), max(76, box.height + 20)) if many_lines else (max(160, box.width + 10), 28)
        corner = self.canvas.to_widget((box.left, box.top) if many_lines else (box.x, box.top)).toPoint()
        area = QRect(corner.x() - (0 if many_lines else int(size[0] / 2)), corner.y() - 2, int(size[0]), int(size[1]))

        def attempt(typed: str) -> None:
            self.workspace.attempt(partial(accept, typed))

        field = InPlaceField(self.canvas, area, text, attempt, many_lines=many_lines)
        self.canvas.moved.connect(field.finish)

    def _show_selection(self) -> None:
        selected = {each for key in self.selection for each in self.scene.drawn_as(key)}
        if selected != self.scene.selected:
            self.scene.selected = selected
            self.canvas.update()

    def _show_values(self) -> None:
        answer = self.results.answer(self.scene.value_measure)
        self.scene.values = self.scene.node_values((answer.at_mission if answer else None) or {})
        self.scene.stale = self.results.is_stale(self.scene.value_measure)
        if self.scene.shows_values_at(self.canvas.zoom):
            self._repainting.start_unless_waiting()

    def _show_problems(self) -> None:
        before = self.scene.problems
        self.scene.set_problems(self.model, self.results.problems)
        if self.scene.problems != before:
            self.canvas.update_in_turn()
