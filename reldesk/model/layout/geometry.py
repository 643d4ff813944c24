"""Boxes on the canvas, whose y runs downwards, and an index that finds those in the way."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

GRID = 20
# The room left between neighbours: side by side, where links turn, and one above the other.
COLUMN_GAP = 60
ROW_GAP = 24
_CELL = 200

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
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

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
    """Named boxes, hashed into square cells."""

    def __init__(self, boxes: Mapping[str, Box]) -> None:
        self.boxes: dict[str, Box] = {}
        self._cells: defaultdict[tuple[int, int], set[str]] = defaultdict(set)
        for name, box in boxes.items():
            self.put(name, box)

    def put(self, name: str, box: Box) -> None:
        self.discard(name)
        self.boxes[name] = box
        columns, rows = _cells_of(box)
        for column in columns:
            for row in rows:
                self._cells[column, row].add(name)

    def discard(self, name: str) -> None:
        if (box := self.boxes.pop(name, None)) is not None:
            columns, rows = _cells_of(box)
            for column in columns:
                for row in rows:
                    self._cells[column, row].discard(name)

    def meeting(self, area: Box) -> set[str]:
        columns, rows = _cells_of(area)
        boxes, cells = self.boxes, self._cells
        if len(columns) * len(rows) > len(boxes):
            return {name for name, box in boxes.items() if area.meets(box)}
        near = (name for column in columns for row in rows for name in cells.get((column, row), ()))
        return {name for name in near if area.meets(boxes[name])}

    def drop_to_clear(self, box: Box) -> int:
        """How far down the box must go, in grid steps, to have room."""
        drop = 0
        while blocking := self.meeting(box.shifted(0, drop).with_room()):
            drop = snapped_up(max(self.boxes[name].bottom for name in blocking) + ROW_GAP - box.top)
        return drop


def _cells_of(box: Box) -> tuple[range, range]:
    left, top, right, bottom = box
    return range(int(left // _CELL), int(right // _CELL) + 1), range(int(top // _CELL), int(bottom // _CELL) + 1)
