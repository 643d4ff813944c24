"""Boxes on the canvas, whose y runs downwards, and an index that finds those in the way."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import product
from typing import NamedTuple

GRID = 20
# The room left between neighbours: side by side, where links turn, and one above the other.
COLUMN_GAP = 60
ROW_GAP = 24
_CELL = 200
_HASHED_AT_ONCE = 50

Place = tuple[float, float]
Size = tuple[float, float]


def snapped(value: float) -> int:
    return math.floor(value / GRID + 0.5) * GRID


def snapped_up(value: float) -> int:
    return math.ceil(value / GRID) * GRID


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: Place, size: Size) -> "Box":
        (x, y), (width, height) = centre, size
        # Twice as quick as calling the class, and an edit makes a box for every node.
        return tuple.__new__(cls, (x - width / 2, y - height / 2, x + width / 2, y + height / 2))

    @classmethod
    def holding(cls, boxes: Iterable["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    @classmethod
    def through(cls, points: Iterable[Place]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def grown(self, across: float, down: float) -> "Box":
        return Box(self.left - across, self.top - down, self.right + across, self.bottom + down)

    def shifted(self, across: float, down: float) -> "Box":
        return Box(self.left + across, self.top + down, self.right + across, self.bottom + down)

    def with_room(self) -> "Box":
        """The area that neighbours should keep out of."""
        return self.grown(GRID, ROW_GAP / 2)

    def meets(self, other: "Box") -> bool:
        return self[0] < other[2] and other[0] < self[2] and self[1] < other[3] and other[1] < self[3]


class BoxIndex:
    """Named boxes, hashed into square cells. That is done a few at each search, as many an index has only one."""

    def __init__(self, boxes: Mapping[str, Box]) -> None:
        self.boxes = dict(boxes)
        self._cells: defaultdict[tuple[int, int], set[str]] = defaultdict(set)
        # The box that each name is hashed by, and the names for which that is out of date.
        self._hashed: dict[str, Box] = {}
        self._changed = set(boxes)

    def put(self, name: str, box: Box) -> None:
        self.boxes[name] = box
        self._changed.add(name)

    def discard(self, name: str) -> None:
        self.boxes.pop(name, None)
        self._changed.add(name)

    def meeting(self, area: Box) -> set[str]:
        if self._changed:
            for _ in range(min(len(self._changed), _HASHED_AT_ONCE + len(self._changed) // 8)):
                self._hash(self._changed.pop())
        columns, rows = _cells_of(area)
        boxes, cells = self.boxes, self._cells
        left, top, right, bottom = area
        if self._changed or len(columns) * len(rows) > len(boxes):
            return {name for name, b in boxes.items() if b[0] < right and left < b[2] and b[1] < bottom and top < b[3]}
        return {
            name
            for cell in product(columns, rows)
            for name in cells.get(cell, ())
            if (b := boxes[name])[0] < right and left < b[2] and b[1] < bottom and top < b[3]
        }

    def _hash(self, name: str) -> None:
        if old := self._hashed.pop(name, None):
            for cell in product(*_cells_of(old)):
                self._cells[cell].discard(name)
        if new := self.boxes.get(name):
            self._hashed[name] = new
            for cell in product(*_cells_of(new)):
                self._cells[cell].add(name)

    def drop_to_clear(self, box: Box) -> int:
        """How far down the box must go, in grid steps, to have room."""
        drop = 0
        while blocking := self.meeting(box.shifted(0, drop).with_room()):
            drop = snapped_up(max(self.boxes[name].bottom for name in blocking) + ROW_GAP - box.top)
        return drop


def _cells_of(box: Box) -> tuple[range, range]:
    left, top, right, bottom = box
    return range(int(left // _CELL), int(right // _CELL) + 1), range(int(top // _CELL), int(bottom // _CELL) + 1)
