"""The items of one diagram. It needs no window, so it also serves pictures and reports."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from reldesk.formats.figures import figure
from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.canvas.items import ArrowItem, Item, Look, NodeItem, NoteItem
from reldesk.gui.canvas.overlay import Overlay
from reldesk.model.edits.arranging import NOTES
from reldesk.model.items import ItemKey, names_of
from reldesk.model.layout.drawn import D
from reldesk.model.layout.geometry import Box, Place
from reldesk.model.problems import Problem
from reldesk.model.project import Project

ItemT = TypeVar("ItemT", bound=Item)
# Below the first zoom a node shows only its name; below the second it is a plain box.
_DETAIL_ZOOM, _SHAPE_ZOOM = 0.5, 0.3
# With this many items in view below this zoom, detail gives way to speed.
_CROWD, _CROWDED_ZOOM = 500, 0.8
_FADED = 0.28


class Layer(dict[ItemKey, ItemT]):
    """Items of one sort, in painting order, and what each was made from."""

    def __init__(self) -> None:
        super().__init__()
        self._sources: Mapping[ItemKey, object] = {}

    def follow(
        self, sources: Mapping[ItemKey, Any], make: Callable[[ItemKey, Any], ItemT]
    ) -> dict[ItemKey, Box | None]:
        """Makes anew each item whose source differs. Returns the old box, if any, of all that changed."""
        old, self._sources = self._sources, sources
        changed: dict[ItemKey, Box | None] = {key: self.pop(key).box for key in old.keys() - sources.keys()}
        for key, source in sources.items():
            if old.get(key) != source:
                changed[key] = self[key].box if key in self else None
                self[key] = make(key, source)
        return changed

    def meeting(self, area: Box) -> list[ItemT]:
        left, top, right, bottom = area
        return [
            i for i in self.values() if (b := i.box)[0] <= right and b[2] >= left and b[1] <= bottom and b[3] >= top
        ]


class Scene(Generic[D]):
    # How far labels, marks and halos may reach beyond an item's box.
    OVERHANG: ClassVar[float] = 30
    # The measure whose value at the mission time each node shows, and the letter before it.
    value_measure: ClassVar[str]
    value_label: str

    def __init__(self) -> None:
        self.nodes: Layer[NodeItem] = Layer()
        self.arrows: Layer[ArrowItem] = Layer()
        self.notes: Layer[NoteItem] = Layer()
        self.selected: Set[ItemKey] = frozenset()
        self.hovered: ItemKey | None = None
        # What a drag would act on if it ended now.
        self.target: ItemKey | None = None
        self.values: Mapping[str, float] = {}
        self.stale = False
        self.problems: dict[ItemKey, list[Problem]] = {}
        self.overlay = Overlay()

    def show(self, model: D, project: Project, *, passing: bool = False) -> None:
        """Follows a model whose nodes have places. A passing one is a step of a drag. Subclasses add their items."""
        self.notes.follow({ItemKey(NOTES, at): note for at, note in enumerate(model.annotations)}, NoteItem)

    def settle(self, seconds: float) -> bool:
        """Spends about this long on work that `show` put off. True once there is none left."""
        return True

    def draft(self, source: Box, target: Box) -> ArrowItem:
        """The arrow that is being dragged out. An end that is at the pointer is a box of no size."""
        return ArrowItem(ItemKey("", None), ((source.x, source.y), (target.x, target.y)))

    def paint_invitation(self, painter: QPainter) -> None:
        """Says how to begin, if the diagram is empty."""

    def node_values(self, found: Mapping[str, float]) -> Mapping[str, float]:
        """What the nodes show, from `value_measure` at one time."""
        return found

    def drawn_as(self, key: ItemKey) -> list[ItemKey]:
        """The items that show a part of the model as selected, or as having a problem."""
        return [key]

    def hardware(self, name: str) -> str:
        """The id under which a node's results are given."""
        return name

    def is_among(self, name: str, names: Set[str]) -> bool:
        """Whether an overlay's set takes in the node."""
        return name in names

    def standing_out(self) -> Set[ItemKey] | None:
        """The items that the overlay picks out while the rest fade, or None if it does not."""
        lit = self.overlay.lit
        return None if lit is None else {key for key, node in self.nodes.items() if self.is_among(node.name, lit)}

    def set_problems(self, model: D, problems: Iterable[Problem]) -> None:
        self.problems = {}
        names: dict[str, list[Any]] = {}
        for problem in problems:
            if problem.model == model.name and len(problem.path) > 1 and isinstance(at := problem.path[1], int):
                field = str(problem.path[0])
                if field not in names:
                    names[field] = names_of(getattr(model, field))
                for name in names[field][at : at + 1]:
                    for key in self.drawn_as(ItemKey(field, name)):
                        self.problems.setdefault(key, []).append(problem)

    def items(self) -> Iterator[Item]:
        for layer in (self.notes, self.arrows, self.nodes):
            yield from layer.values()

    def item(self, key: ItemKey) -> Item | None:
        return self.nodes.get(key) or self.arrows.get(key) or self.notes.get(key)

    def bounds(self, keys: Iterable[ItemKey] | None = None) -> Box | None:
        """The box that holds these items, or all."""
        items = self.items() if keys is None else (self.item(each) for key in keys for each in self.drawn_as(key))
        boxes = [item.box for item in items if item]
        return Box.holding(boxes) if boxes else None

    def item_at(self, place: Place, reach: float) -> Item | None:
        """The node at the place, or else the nearest item within reach."""
        area = Box(*place, *place).grown(reach, reach)
        near: list[Item] = [
            *self.nodes.meeting(area)[::-1],
            *self.arrows.meeting(area),
            *self.notes.meeting(area)[::-1],
        ]
        nearest = min(near, key=lambda item: item.distance(place), default=None)
        return nearest if nearest and nearest.distance(place) <= reach else None

    def tip(self, item: Item) -> str:
        lines = [item.tip(), self._value(item.name, 7) if isinstance(item, NodeItem) else ""]
        if isinstance(item, NodeItem) and self.is_among(item.name, self.overlay.weak_points or frozenset()):
            lines.append("Single point of failure")
        lines += (f"{problem.place}: {problem.message}" for problem in self.problems.get(item.key, ())[:5])
        return "\n".join(filter(None, lines))

    def _value(self, name: str, digits: int = 4) -> str:
        overlay = self.overlay
        values, label = (self.values, self.value_label) if overlay.values is None else (overlay.values, "")
        if (value := values.get(self.hardware(name))) is None:
            return ""
        return f"{label if overlay.value_label is None else overlay.value_label} {figure(float(value), digits)}".strip()

    def shows_values_at(self, zoom: float) -> bool:
        return zoom >= _DETAIL_ZOOM

    def paint(self, painter: QPainter, area: Box, zoom: float) -> None:
        """Paints what lies in the area, with as much detail as the zoom can show."""
        area, standing_out = area.grown(self.OVERHANG, self.OVERHANG), self.standing_out()
        notes, arrows, nodes = self.notes.meeting(area), self.arrows.meeting(area), self.nodes.meeting(area)
        if zoom < _SHAPE_ZOOM:
            self._paint_from_afar(painter, arrows, [*notes, *nodes], standing_out)
            return
        crowded = zoom < _CROWDED_ZOOM and len(nodes) + len(arrows) > _CROWD
        plain = Look(theme.current(), zoom >= _DETAIL_ZOOM and not crowded)
        # Arrows share lines, so those that are picked out go on top.
        raised = {*self.selected, self.hovered, self.target, *(standing_out or ())}
        arrows.sort(key=lambda arrow: arrow.key in raised)
        if crowded:
            self._paint_from_afar(painter, arrows, [], standing_out)
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        for item in (*notes, *(() if crowded else arrows), *nodes):
            is_node = isinstance(item, NodeItem)
            look = self._look(item, plain, standing_out) if is_node or item.key in raised else plain
            if standing_out is not None:
                painter.setOpacity(1 if item.key in raised or look.failed else _FADED)
            item.paint(painter, look)
        painter.setOpacity(1)
        for item in (*arrows, *nodes) if self.problems or self.overlay.weak_points else ():
            self._paint_marks(painter, item)

    def _look(self, item: Item, plain: Look, standing_out: Set[ItemKey] | None) -> Look:
        key, overlay, emphasis = item.key, self.overlay, None
        if key == self.target:
            emphasis = plain.theme.good
        elif standing_out is not None and key in standing_out:
            emphasis = plain.theme.colour(1) if overlay.failed is None else plain.theme.good
        state = (plain.theme, plain.detailed, key in self.selected, key == self.hovered, emphasis)
        if not isinstance(item, NodeItem):
            return Look(*state)
        tint = overlay.tints.get(self.hardware(item.name)) if overlay.tints else None
        failed = overlay.failed is not None and self.is_among(item.name, overlay.failed)
        value = self._value(item.name) if plain.detailed and (self.values or overlay.values) else None
        return Look(*state, tint, failed, value, self.stale and overlay.values is None)

    def _paint_marks(self, painter: QPainter, item: Item) -> None:
        colours = theme.current()
        if problems := self.problems.get(item.key):
            is_error = not all(problem.warning for problem in problems)
            name, colour = ("alert-circle", colours.error) if is_error else ("alert", colours.warning)
            _badge(painter, name, item.mark_place(), colour)
        if isinstance(item, NodeItem) and self.is_among(item.name, self.overlay.weak_points or frozenset()):
            _badge(painter, "lightning-bolt-circle", (item.box.left + 2, item.box.top + 1), colours.colour(1))

    def _paint_from_afar(
        self, painter: QPainter, arrows: list[ArrowItem], others: list[Item], standing_out: Set[ItemKey] | None
    ) -> None:
        """A few calls draw it all, which keeps thousands of items fluid."""
        colours = theme.current()
        usual = colours.line if standing_out is None else colours.border
        special = self._colours_from_afar(standing_out)
        lines: defaultdict[str, list[QLineF]] = defaultdict(list)
        for arrow in arrows:
            lines[special.get(arrow.key, usual) if special else usual] += arrow.lines
        face = ink.blend(colours.canvas, usual, 0.55)
        rects: defaultdict[str, list[QRectF]] = defaultdict(list)
        for item in others:
            rects[special.get(item.key, face) if special else face].append(item.rect)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for colour in sorted(lines, key=lambda colour: colour != usual):
            painter.setPen(ink.pen(face if colour == usual else colour, 0))
            painter.drawLines(lines[colour])
        painter.setPen(ink.NO_PEN)
        for colour, batch in rects.items():
            painter.setBrush(ink.colour(colour))
            painter.drawRects(batch)

    def _colours_from_afar(self, standing_out: Set[ItemKey] | None) -> dict[ItemKey, str]:
        colours, overlay = theme.current(), self.overlay
        special = dict.fromkeys(standing_out or (), colours.colour(1) if overlay.failed is None else colours.good)
        for key, problems in self.problems.items():
            special[key] = colours.warning if all(problem.warning for problem in problems) else colours.error
        for key, node in self.nodes.items() if overlay.tints or overlay.failed else ():
            if overlay.failed and self.is_among(node.name, overlay.failed):
                special[key] = colours.error
            elif overlay.tints and (tint := overlay.tints.get(self.hardware(node.name))):
                special[key] = tint
        return special | dict.fromkeys(self.selected, colours.accent)


def _badge(painter: QPainter, name: str, place: Place, colour: str) -> None:
    painter.setPen(ink.NO_PEN)
    painter.setBrush(ink.colour(theme.current().canvas))
    painter.drawEllipse(QPointF(*place), 9.5, 9.5)
    ink.symbol(painter, name, *place, 16, colour)
