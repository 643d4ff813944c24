"""The menu commands that only a block diagram has."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reldesk.gui.canvas import clipboard
from reldesk.gui.canvas.commands import group
from reldesk.gui.commands import Command
from reldesk.gui.rbd import tools
from reldesk.gui.rbd.items import CAUSES
from reldesk.gui.rbd.redundancy import RedundancyPopup
from reldesk.model.edits import redundancy, wiring
from reldesk.model.edits.fragments import paste_as_mirrors
from reldesk.model.edits.subdiagrams import move_into_subdiagram
from reldesk.model.errors import RelDeskError
from reldesk.model.items import ItemKey
from reldesk.model.rbd import END, START, Diagram, Subdiagram

if TYPE_CHECKING:
    from reldesk.gui.rbd.editor import DiagramEditor


class DiagramCommands:
    def __init__(self, editor: DiagramEditor) -> None:
        self._editor = editor

    def commands(self) -> list[Command]:
        add, link, gather = group("Diagram", 10), group("Diagram", 20), group("Diagram", 30)
        has_blocks, has_links = lambda: bool(self._names()), lambda: bool(self._editor.selected_links())
        return [
            group("Edit", 20)("Paste as Mirror", self.paste_mirrors, "flip-horizontal", "Ctrl+Shift+M"),
            add(
                "Add in Series",
                self.add_in_series,
                "table-column-plus-after",
                "S",
                tip="Add a block after the selection, or in the selected link.",
                in_toolbar=True,
            ),
            add(
                "Add in Parallel",
                self.add_in_parallel,
                "table-row-plus-after",
                "P",
                tip="Add a block as another way round the selection.",
                enabled=has_blocks,
                in_toolbar=True,
            ),
            add(
                "Make Redundant Copies…",
                self.ask_for_copies,
                "layers-triple-outline",
                "R",
                tip="Repeat the selection in parallel, with a vote if more than one must work.",
                enabled=has_blocks,
                in_toolbar=True,
            ),
            link("Two-Way Link", self.toggle_two_way, "", "T", enabled=has_links, checked=self._are_two_way),
            link("Reverse Link", self.reverse, "swap-horizontal", enabled=has_links),
            gather(
                "Move into Subdiagram",
                self.move_into_subdiagram,
                "package-variant-closed",
                "Ctrl+G",
                tip="Replace the selection by one block, which opens as a diagram of its own.",
                enabled=has_blocks,
                in_toolbar=True,
            ),
            gather("Open Subdiagram", self._editor.shared.open, "open-in-app", enabled=self._is_subdiagram),
            gather("Go to Outer Diagram", self.go_out, "arrow-up-left", "Alt+Up", enabled=lambda: bool(self._outer())),
            gather(
                "Group as Common Cause",
                self.group_common_cause,
                "flash-outline",
                "C",
                tip="Let the selected blocks fail together, by the beta factor.",
                enabled=lambda: len(self._names()) > 1,
            ),
            gather("Select Common Cause", self.select_common_cause, "", enabled=self._has_members),
            gather("Remove from Common Cause", self.ungroup_common_cause, "flash-off", enabled=self._has_members),
        ]

    def _names(self) -> list[str]:
        return [name for name in self._editor.selected_names() if name not in (START, END)]

    def _are_two_way(self) -> bool:
        links = self._editor.selected_links()
        return bool(links) and all(link.two_way for link in links)

    def _is_subdiagram(self) -> bool:
        selection = self._editor.selection
        return len(selection) == 1 and isinstance(self._editor.node(selection[0].name), Subdiagram)

    def _causes(self) -> list[ItemKey]:
        """Those that have a selected member."""
        causes = self._editor.model.common_causes
        chosen = set(map(self._editor.scene.hardware, self._names())) if causes else set()
        return [ItemKey(CAUSES, cause.id) for cause in causes if not chosen.isdisjoint(cause.members)]

    def _has_members(self) -> bool:
        return bool(self._causes())

    def _outer(self) -> str | None:
        others = (model for model in self._editor.workspace.project.models if model.name != self._editor.name)
        return next((m.name for m in others if isinstance(m, Diagram) and self._editor.name in m.uses()), None)

    def go_out(self) -> None:
        if outer := self._outer():
            self._editor.go_to(outer)

    def add_in_series(self) -> None:
        editor, block = self._editor, self._editor.new_node(tools.BLOCK)
        editor.commit("Add in series", editor.in_series(block), [editor.key_of(block.id)])

    def add_in_parallel(self) -> None:
        editor, block = self._editor, self._editor.new_node(tools.BLOCK)
        edited = wiring.add_in_parallel(editor.model, self._names(), block)
        editor.commit("Add in parallel", edited, [editor.key_of(block.id)])

    def ask_for_copies(self) -> None:
        RedundancyPopup(self._editor.canvas, self.make_redundant, self._editor.workspace.attempt).open_at(
            self._editor.popup_point()
        )

    def make_redundant(self, count: int, needed: int) -> None:
        editor, names = self._editor, self._names()
        edited = redundancy.make_redundant(editor.model, names, count, needed)
        new = [node.id for node in edited.nodes[len(editor.model.nodes) :]]
        editor.commit("Make redundant copies", edited, [editor.key_of(name) for name in (*names, *new)])

    def toggle_two_way(self) -> None:
        editor = self._editor
        editor.commit("Change link", wiring.set_two_way(editor.model, editor.selected_links(), not self._are_two_way()))

    def reverse(self) -> None:
        editor, links = self._editor, self._editor.selected_links()
        editor.commit("Reverse link", wiring.reverse(editor.model, links))
        ends = {(link.target, link.source) for link in links}
        editor.select(key for key, link in editor.scene.links.items() if (link.source, link.target) in ends)

    def move_into_subdiagram(self) -> None:
        editor = self._editor
        project, name = move_into_subdiagram(editor.workspace.project, editor.model, self._names())
        editor.commit("Move into subdiagram", project, [editor.key_of(name)])

    def paste_mirrors(self) -> None:
        editor, fragment = self._editor, clipboard.take()
        if fragment is None or fragment.origin != clipboard.origin_of(editor.workspace.document):
            raise RelDeskError("Copy one of this diagram's blocks first. Its mirror can then be pasted.")
        editor.commit("Paste as mirror", *paste_as_mirrors(editor.model, fragment, editor.shared.paste_place()))

    def group_common_cause(self) -> None:
        edited = redundancy.group_common_cause(self._editor.model, self._names())
        self._editor.commit("Group as common cause", edited, [ItemKey(CAUSES, edited.common_causes[-1].id)])

    def select_common_cause(self) -> None:
        self._editor.select(self._causes())

    def ungroup_common_cause(self) -> None:
        edited = redundancy.ungroup_common_cause(self._editor.model, self._names())
        self._editor.commit("Remove from common cause", edited)
