"""The block diagram editor: what its tools, links and drops do."""

from collections.abc import Callable, Sequence
from functools import partial

from reldesk.gui.canvas.editor import Aim, CanvasEditor
from reldesk.gui.canvas.items import Item
from reldesk.gui.canvas.popups import Choice
from reldesk.gui.canvas.tools import NOTE, Spot, Tool
from reldesk.gui.commands import Command
from reldesk.gui.icons import icon
from reldesk.gui.kinds import kind_of
from reldesk.gui.rbd import tools
from reldesk.gui.rbd.commands import DiagramCommands
from reldesk.gui.rbd.items import BlockItem
from reldesk.gui.rbd.scene import LINKS, DiagramScene
from reldesk.model.base import unique_name
from reldesk.model.edits import wiring
from reldesk.model.edits.arranging import remove
from reldesk.model.edits.deleting import delete
from reldesk.model.edits.fragments import mirror_name
from reldesk.model.edits.naming import ids_of
from reldesk.model.edits.subdiagrams import contains
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.items import ItemKey
from reldesk.model.layout import placed
from reldesk.model.layout.drawn import Drawn, is_vote, size_of
from reldesk.model.layout.geometry import Box, Place, snapped
from reldesk.model.project import Project, with_model
from reldesk.model.rbd import END, START, Block, Diagram, Junction, Link, Mirror, Node, Subdiagram

_USUAL_MISSION_TIME = 1000
# How near a link a block must be dropped to go into it.
_SPLICING_REACH = 22


class DiagramEditor(CanvasEditor[Diagram]):
    scene_class = DiagramScene
    scene: DiagramScene
    tools = tools.TOOLS
    measures = (
        "reliability",
        "unreliability",
        "mttf",
        "b10_life",
        DiagramScene.value_measure,
        "steady_availability",
        "steady_unavailability",
        "failure_frequency",
        "mean_up_time",
        "mean_down_time",
    )

    @staticmethod
    def new_model(name: str, project: Project) -> Diagram:
        times = (model.mission_time for model in project.models if model.mission_time is not None)
        return Diagram(name=name, mission_time=next(times, _USUAL_MISSION_TIME))

    def commands(self) -> list[Command]:
        return [*super().commands(), *DiagramCommands(self).commands()]

    def node(self, name: object) -> Node | None:
        face = getattr(self.scene.nodes.get(self.key_of(str(name))), "face", None)
        return face.node if face else None

    def selected_links(self) -> list[Link]:
        return [self.scene.links[key] for key in self.selection if key in self.scene.links]

    def new_node(self, tool: Tool) -> Node:
        first_id, make = tools.READY_MADE[tool]
        return make(unique_name(first_id, ids_of(self.model)))

    def add_node(self, tool: Tool, spot: Spot) -> None:
        questions: dict[Tool, tuple[str, Callable[[Spot], list[Choice]]]] = {
            tools.MIRROR: ("Mirror of…", self._mirror_choices),
            tools.SUBDIAGRAM: ("Subdiagram of…", self._subdiagram_choices),
        }
        if tool in questions:
            self.choose(questions[tool][0], questions[tool][1](spot), spot.place)
        else:
            self._put(self.new_node(tool), spot)

    def _mirror_choices(self, spot: Spot) -> list[Choice]:
        taken, selected = ids_of(self.model), set(self.selected_names())
        names = [node.id for node in self.model.nodes if not isinstance(node, Junction | Mirror)]
        if not names:
            raise RelDeskError("A mirror draws a block a second time. Add a block first.")

        def add(name: str) -> None:
            self._put(Mirror(id=unique_name(mirror_name(name), taken), of=name), spot)

        return [Choice(name, partial(add, name)) for name in sorted(names, key=lambda name: name not in selected)]

    def _subdiagram_choices(self, spot: Spot) -> list[Choice]:
        project, taken = self.workspace.project, ids_of(self.model)

        def add(inner: Drawn) -> None:
            self._put(Subdiagram(id=unique_name(inner.name, taken), model=inner.name), spot, with_model(project, inner))

        name = unique_name("Subsystem 1", {*project.names(), *taken})
        fresh = wiring.add_in_series(
            placed(self.new_model(name, project)), [], Block(id="Block 1", life=tools.USUAL_LIFE)
        )
        usable = [m for m in project.models if isinstance(m, Drawn) and not contains(project, m.name, self.name)]
        return [
            Choice("New block diagram", partial(add, fresh), icon("plus")),
            *(Choice(model.name, partial(add, model), icon(kind_of(model).icon)) for model in usable),
        ]

    def _put(self, node: Node, spot: Spot, project: Project | None = None) -> None:
        edited = with_model(project or self.workspace.project, self._with_node(self.model, node, spot))
        self.commit(f"Add {'vote' if is_vote(node) else node.label.lower()}", edited, [self.key_of(node.id)])

    def _with_node(self, diagram: Diagram, node: Node, spot: Spot) -> Diagram:
        if spot.place is None:
            return self.in_series(node)
        if spot.linked is not None:
            # The arrow's loose end is where the node's port goes.
            x = spot.place[0] + size_of(node)[0] / 2 * (1 if spot.outgoing else -1)
            ends = (spot.linked, node.id) if spot.outgoing else (node.id, spot.linked)
            return wiring.connect(wiring.add(diagram, node, (snapped(x), spot.place[1])), *ends)
        if spot.onto in self.scene.links:
            return wiring.splice(diagram, [self.scene.links[spot.onto]], node, spot.place)
        if spot.onto is not None:
            return wiring.add_in_parallel(diagram, [str(spot.onto.name)], node)
        if not diagram.nodes and not diagram.links:
            return wiring.splice(diagram, [Link(START, END)], node, spot.place)
        return wiring.add(diagram, node, spot.place)

    def in_series(self, node: Node) -> Diagram:
        """The diagram with the node after the selection, or in the selected link."""
        links, names = self.selected_links(), self.selected_names()
        if links and not names:
            return wiring.splice(self.model, links[-1:], node)
        if not names and self.model.nodes and not any(link.target == END for link in self.model.links):
            return wiring.add(self.model, node, self.free_place())
        return wiring.add_in_series(self.model, names, node)

    def link(self, source: str, target: str) -> None:
        self.commit("Link", wiring.connect(self.model, source, target))

    def link_refusal(self, source: str, target: str) -> str | None:
        return wiring.link_refusal(self.model, source, target)

    def _link_near(self, place: Place) -> Aim:
        near = self.scene.arrows.meeting(Box(*place, *place).grown(_SPLICING_REACH, _SPLICING_REACH))
        arrow = min(near, key=lambda arrow: arrow.distance(place), default=None)
        if arrow is None or arrow.distance(place) > _SPLICING_REACH:
            return None, "Drop it on a link to put it in series."
        link = self.scene.links[arrow.key]
        return arrow.key, f"Release to put it in series between {quoted(link.source)} and {quoted(link.target)}."

    def target_of_tool(self, tool: Tool, place: Place) -> Aim:
        if tool is NOTE or not (self.model.nodes or self.model.links):
            return None, ""
        item = self.scene.item_at(place, 0)
        if isinstance(item, BlockItem) and tool not in (tools.JUNCTION, tools.VOTE):
            return item.key, f"Release to put it in parallel with {quoted(item.name)}."
        return self._link_near(place)

    def target_of_move(self, name: str, centre: Place) -> Aim:
        is_loose = name not in (START, END) and not any(name in (k.source, k.target) for k in self.model.links)
        return self._link_near(centre) if is_loose else (None, "")

    def drop_node(self, name: str, spot: Spot) -> None:
        key = self.key_of(name)
        if node := self.node(name):
            self.commit("Splice into link", self._with_node(remove(self.model, [key]), node, spot), [key])

    def without(self, keys: Sequence[ItemKey]) -> Diagram:
        return delete(self.model, keys)

    def double_click(self, item: Item | None, place: Place) -> None:
        if item is not None and item.key.field == LINKS:
            self.quick_add(Spot(place, onto=item.key))
        else:
            super().double_click(item, place)

    def open_item(self, key: ItemKey) -> None:
        node = self.node(self.scene.hardware(str(key.name))) if key in self.scene.nodes else None
        if isinstance(node, Subdiagram) and node.model in self.workspace.project.names():
            self.go_to(node.model)
            return
        if node is not None and node.id != key.name:
            self.select([self.key_of(node.id)], show=True)
        super().open_item(key)
