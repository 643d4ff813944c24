"""The scene of a block diagram. After a large change the links are first sketched, and routed a slice at a time."""

import time
from collections import Counter
from collections.abc import Mapping, Set

from PySide6.QtGui import QPainter

from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.canvas.items import ArrowItem, Item
from reldesk.gui.canvas.scene import Scene
from reldesk.gui.rbd import tools
from reldesk.gui.rbd.items import CAUSES, CauseTag, Face, node_item
from reldesk.model.base import Point
from reldesk.model.expressions import ExpressionError, evaluate
from reldesk.model.items import ItemKey, keys_of, names_of
from reldesk.model.layout.drawn import BLOCK_SIZE, is_vote
from reldesk.model.layout.geometry import Box, Place
from reldesk.model.layout.routing import Router, sketch
from reldesk.model.parameters import evaluate_parameters
from reldesk.model.project import Project
from reldesk.model.rbd import END, START, Diagram, Junction, Link
from reldesk.model.rbd.routes import Routes

NODES, LINKS = "nodes", "links"
# Up to this many links are all routed again after each edit, so the picture does not depend on its history.
_MOST_ROUTED_AFRESH = 300
# When more boxes than this have moved, routing all links is quicker than finding those that they disturb.
_MOST_DISTURBANCES = 200

Faces = dict[ItemKey, Face | Point | None]


class DiagramScene(Scene[Diagram]):
    value_measure = "block_reliability"
    value_label = "R"

    def __init__(self) -> None:
        super().__init__()
        self.links: dict[ItemKey, Link] = {}
        self._diagram = Diagram(name="")
        self._project = Project()
        self._router = Router()
        self._originals: dict[str, str] = {}
        self._causes: dict[str, tuple[str, int]] = {}
        self._faces: Faces = {}
        self._passing = False
        # A disturbed link is queued, then sketched if it is detached from a node that has moved, and then routed.
        self._unqueued: dict[ItemKey, Link] = {}
        self._moved: set[str] = set()
        self._routed_links: object = None
        self._routes_all = False
        self._detached: set[ItemKey] = set()
        self._unrouted: dict[ItemKey, None] = {}
        self._picked_out: tuple[object, Set[ItemKey] | None] = (None, None)

    def show(self, model: Diagram, project: Project, *, passing: bool = False) -> None:
        if model is self._diagram and project.time_unit == self._project.time_unit and not (passing or self._passing):
            self._project, self._picked_out = project, (None, None)
            return
        super().show(model, project)
        old_links = self.links
        if model.links is not self._diagram.links:
            self.links = dict(zip(keys_of(LINKS, names_of(model.links)), model.links, strict=True))
        was_passing, self._passing = self._passing, passing
        self._faces = self._moved_faces(model) if passing else self._fresh_faces(model, project.time_unit)
        self._diagram, self._project, self._picked_out = model, project, (None, None)
        moved = self._follow_nodes()
        if moved or self.links is not old_links or (was_passing and not passing):
            self._follow_links(old_links, moved, afresh=not passing and len(self.links) <= _MOST_ROUTED_AFRESH)

    def _moved_faces(self, model: Diagram) -> Faces:
        """A step of a drag changes nothing but places."""
        faces = self._faces | {ItemKey(NODES, START): model.start, ItemKey(NODES, END): model.end}
        for old, node in zip(self._diagram.nodes, model.nodes, strict=True):
            if node is not old and isinstance(face := faces[key := ItemKey(NODES, node.id)], Face):
                faces[key] = face._replace(node=node)
        return faces

    def _fresh_faces(self, model: Diagram, unit: str) -> Faces:
        originals = self._originals = model.originals()
        causes = self._causes = {m: (c.id, at) for at, c in enumerate(model.common_causes) for m in c.members}
        mirrored = set(originals.values())
        nodes = {node.id: node for node in model.nodes} if originals else {}
        votes = {node.id for node in model.nodes if is_vote(node)}
        inputs = _input_counts(model, votes)
        faces: Faces = {ItemKey(NODES, START): model.start}
        for key, node in zip(keys_of(NODES, [node.id for node in model.nodes]), model.nodes, strict=True):
            name = node.id
            hardware = nodes.get(originals[name], node) if name in originals else node
            face = (node, unit, hardware, name in mirrored, causes.get(hardware.id), inputs.get(name, 0))
            # Twice as quick as calling the class.
            faces[key] = tuple.__new__(Face, face)
        faces[ItemKey(NODES, END)] = model.end
        return faces

    def _follow_nodes(self) -> dict[str, list[Box]]:
        """Returns the old and the new box of each node that came, went or moved."""
        moved: dict[str, list[Box]] = {}
        for key, old in self.nodes.follow(self._faces, node_item).items():
            name, new = str(key.name), item.box if (item := self.nodes.get(key)) else None
            if new != old:
                moved[name] = [old, new] if old and new else [box for box in (old, new) if box]
                self._router.index.put(name, new) if new else self._router.index.discard(name)
        return moved

    def _follow_links(self, old: dict[ItemKey, Link], moved: dict[str, list[Box]], *, afresh: bool) -> None:
        rewired: set[str] = set()
        came: list[tuple[ItemKey, Link]] = []
        if self.links is not old:
            came = _missing(self.links, old)
            went = _missing(old, self.links) if len(old) + len(came) > len(self.links) else []
            for key, link in (*went, *came):
                rewired |= {link.source, link.target}
                self._router.release(link)
                self._unrouted.pop(key, None)
                self._detached.discard(key)
                self.arrows.pop(key, None)
        if afresh or len(moved) > _MOST_DISTURBANCES:
            self._routes_all = True
            self._unrouted.clear()
            disturbed = self.links
        else:
            disturbed = {key: self.links[key] for key in self._disturbed(moved, rewired)}
            for key, link in disturbed.items():
                self._router.release(link)
                self._unrouted.pop(key, None)
        for key, link in disturbed.items() if afresh else came:
            if key not in self.arrows or link.source in moved or link.target in moved:
                self._sketch(key)
        self._unqueued |= disturbed
        self._moved |= moved.keys()

    def _queue_links(self) -> None:
        if self._routed_links is not self.links:
            self._routed_links = self.links
            self._router.set_links(self.links.values())
        if self._routes_all:
            self._routes_all = False
            self._router.release_all()
        boxes, moved = self._router.index.boxes, self._moved
        links = {key: self.links[key] for key in self._unqueued if key in self.links}
        self._unqueued, self._moved = {}, set()
        self._detached.update([key for key, link in links.items() if link.source in moved or link.target in moved])
        # The last is routed first. Short straight links go before the rest, and so get the middle ports.
        ends = ((boxes[link.source], boxes[link.target]) for link in links.values())
        urgencies, keys = [(abs(a[1] + a[3] - b[1] - b[3]), abs(a[0] - b[0])) for a, b in ends], list(links)
        self._unrouted |= {keys[at]: None for at in sorted(range(len(keys)), key=urgencies.__getitem__)[::-1]}

    def _disturbed(self, moved: dict[str, list[Box]], rewired: set[str]) -> list[ItemKey]:
        names = rewired | moved.keys()
        keys = dict.fromkeys(key for key, link in self.links.items() if link.source in names or link.target in names)
        if areas := [box.grown(20, 20) for boxes in moved.values() for box in boxes]:
            near = self.arrows.meeting(Box.holding(areas))
            keys |= dict.fromkeys(arrow.key for arrow in near if any(map(arrow.box.meets, areas)))
        return list(keys)

    def _sketch(self, key: ItemKey) -> ArrowItem:
        link, boxes = self.links[key], self._router.index.boxes
        arrow = self.arrows[key] = ArrowItem(key, sketch(boxes[link.source], boxes[link.target]), two_way=link.two_way)
        return arrow

    def settle(self, seconds: float) -> bool:
        self._queue_links()
        deadline = time.perf_counter() + seconds
        while self._detached and time.perf_counter() < deadline:
            self._sketch(self._detached.pop()).prepare()
        while self._unrouted and time.perf_counter() < deadline:
            key, _ = self._unrouted.popitem()
            link = self.links[key]
            if (route := self._router.route(link)) != self.arrows[key].points:
                self.arrows[key] = ArrowItem(key, route, two_way=link.two_way)
                self.arrows[key].prepare()
        return not self._unrouted

    def draft(self, source: Box, target: Box) -> ArrowItem:
        if target.left >= source.right or (source.width and target.width):
            return ArrowItem(ItemKey("", None), sketch(source, target))
        return ArrowItem(ItemKey("", None), ((source.right, source.y), (target.left, target.y)))

    def node_values(self, found: Mapping[str, float]) -> Mapping[str, float]:
        # The solver splits a member's failures into its own and its common cause's. The block suffers both.
        members = ((name, cause) for name, (cause, _) in self._causes.items() if name in found and cause in found)
        return {**found, **{name: found[name] * found[cause] for name, cause in members}}

    def drawn_as(self, key: ItemKey) -> list[ItemKey]:
        if key.field != CAUSES:
            return [key]
        return [ItemKey(NODES, name) for name, (cause, _) in self._causes.items() if cause == key.name]

    def item_at(self, place: Place, reach: float) -> Item | None:
        for node in self.nodes.meeting(Box(*place, *place).grown(0, 10)):
            cause = self._causes.get(self.hardware(node.name))
            if cause and not self.overlay.on_click and (tag := CauseTag(cause[0], node.box)).distance(place) == 0:
                return tag
        return super().item_at(place, reach)

    def hardware(self, name: str) -> str:
        return self._originals.get(name, name)

    def is_among(self, name: str, names: Set[str]) -> bool:
        hardware = self.hardware(name)
        return hardware in names or (hardware in self._causes and self._causes[hardware][0] in names)

    def standing_out(self) -> Set[ItemKey] | None:
        failed, lit = self.overlay.failed, self.overlay.lit
        if self._picked_out[0] != (failed, lit):
            asked = tuple(None if names is None else frozenset(names) for names in (failed, lit))
            self._picked_out = (asked, self._lit() if failed is None else self._alive(failed))
        return self._picked_out[1]

    def _lit(self) -> Set[ItemKey] | None:
        """A lit set, and the route through it if it makes one."""
        if (lit := super().standing_out()) is None:
            return None
        dark = {
            node.id for node in self._diagram.nodes if (NODES, node.id) not in lit and not isinstance(node, Junction)
        }
        route = self._routes_without(dark)
        return {*lit, *route} if (NODES, END) in route else lit

    def _alive(self, failed: Set[str]) -> Set[ItemKey]:
        return self._routes_without({node.id for node in self._diagram.nodes if self.is_among(node.id, failed)})

    def _routes_without(self, down: Set[str]) -> set[ItemKey]:
        """The nodes and links of the routes that are left. If none is, nothing."""
        links = {key: link for key, link in self.links.items() if link.source not in down and link.target not in down}
        routes = Routes((node.id for node in self._diagram.nodes), links.values())
        parameters, _ = evaluate_parameters(self._project.parameters)
        try:
            votes = {n.id: round(evaluate(n.k, parameters)) for n in self._diagram.nodes if isinstance(n, Junction)}
        except ExpressionError:
            return set()
        reached = routes.reached(votes)
        alive = routes.on_a_route(reached) if END in reached else set()
        keys = {key for key, link in links.items() if link.source in alive and link.target in alive}
        return keys | {ItemKey(NODES, name) for name in alive}

    def paint_invitation(self, painter: QPainter) -> None:
        if self._diagram.nodes or self._diagram.links or not self.nodes:
            return
        colours, (start, end) = theme.current(), (self.nodes[ItemKey(NODES, name)].box for name in (START, END))
        slot = Box.around(((start.x + end.x) / 2, (start.y + end.y) / 2), BLOCK_SIZE)
        painter.setPen(ink.pen(colours.faint, 1.5, dashed=True))
        for source, target in ((start, slot), (slot, end)):
            painter.strokePath(self.draft(source, target).path, painter.pen())
        painter.setPen(ink.pen(colours.accent, 1.5, dashed=True))
        painter.setBrush(ink.colour(colours.accent, 0.07))
        painter.drawRoundedRect(ink.rect(slot), 7, 7)
        tools.BLOCK.paint(painter, (slot.x, slot.y), 1, colours.accent)
        title, line = (
            "Drag a block here from the palette",
            "Or double-click the canvas, or press S. The curves follow as you draw.",
        )
        ink.write(painter, title, slot.x, slot.bottom + 34, 600, colours.text, 16, bold=True, centred=True)
        ink.write(painter, line, slot.x, slot.bottom + 60, 600, colours.muted, 12, centred=True)


def _missing(links: dict[ItemKey, Link], others: dict[ItemKey, Link]) -> list[tuple[ItemKey, Link]]:
    return [(key, link) for key, link in links.items() if (other := others.get(key)) is not link and other != link]


def _input_counts(diagram: Diagram, votes: set[str]) -> Counter[str]:
    arcs = {(link.source, link.target) for link in diagram.links if link.target in votes}
    arcs |= {(link.target, link.source) for link in diagram.links if link.two_way and link.source in votes}
    return Counter(target for source, target in arcs if source != target)
