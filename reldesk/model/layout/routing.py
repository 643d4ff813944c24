"""Orthogonal routes for the links of a block diagram.

A link leaves the right of its source and enters the left of its target. The plainest shape that is clear of every box
wins. Two links run along one line only where that shows no connection that the diagram lacks, as in a fan; otherwise
they take different tracks and ports. Only a link that is boxed in needs a search.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise

from reldesk.model.layout.geometry import Box, BoxIndex, Place
from reldesk.model.layout.maze import way_through
from reldesk.model.rbd import Link

Route = tuple[Place, ...]
# The straight run at each end of a link, the room kept around boxes, and the distance between tracks and ports.
STUB = 30
CLEARANCE = 6
_TRACK = 10
_PORT = 14
_MOST_TRIES = 150
_STRETCH = 400
# A longer run is the trunk of a huge fan. Keeping it apart from others would cost the square of the fan's size.
_LONGEST_KEPT_APART = 4000
_PORTS = ((0, 0), (0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, -1), (1, -1), (-1, 1))

_Lane = tuple[bool, int, int]


class Router:
    def __init__(self) -> None:
        self.index = BoxIndex({})
        self._inputs: defaultdict[str, set[str]] = defaultdict(set)
        self._outputs: defaultdict[str, set[str]] = defaultdict(set)
        self._lanes: defaultdict[_Lane, dict[Link, tuple[float, float]]] = defaultdict(dict)
        self._taken: dict[Link, list[_Lane]] = {}

    def set_links(self, links: Iterable[Link]) -> None:
        self._inputs.clear()
        self._outputs.clear()
        for link in links:
            self._outputs[link.source].add(link.target)
            self._inputs[link.target].add(link.source)

    def release(self, link: Link) -> None:
        """Frees the link's tracks for others."""
        for lane in self._taken.pop(link, ()):
            self._lanes[lane].pop(link, None)

    def release_all(self) -> None:
        self._lanes.clear()
        self._taken.clear()

    def route(self, link: Link) -> Route:
        """The corners of the link, from its source to its target. Its tracks are then taken."""
        self.release(link)
        source, target = self.index.boxes[link.source], self.index.boxes[link.target]
        backwards = link.two_way and target.x < source.x
        route = self._best(link, target, source)[::-1] if backwards else self._best(link, source, target)
        self._taken[link] = []
        for lane, span in _runs(route):
            self._lanes[lane][link] = span
            self._taken[link].append(lane)
        return route

    def _best(self, link: Link, source: Box, target: Box) -> Route:
        fans_out = len(self._outputs[link.source]) > 1 and len(self._inputs[link.target]) == 1
        # A block that is being dragged over others often has a port covered, and then no search can succeed.
        is_open = self._has_open_ports(source, target)
        sideways = (_stepped(source, target, fans_out), self._detours(source, target)) if is_open else ()
        for shapes in (_stacked(source, target), *sideways):
            best, fewest = None, 0
            for route in filter(self._is_clear, islice(shapes, _MOST_TRIES)):
                if not (clashes := self._clashes(link, route)):
                    return route
                if best is None or clashes < fewest:
                    best, fewest = route, clashes
            if best is not None:
                return best
        found = way_through(self.index, source, target, _TRACK) if is_open else None
        return found or sketch(source, target)

    def _has_open_ports(self, source: Box, target: Box) -> bool:
        leaving = Box(source.right, source.y, source.right + _TRACK, source.y)
        entering = Box(target.left - _TRACK, target.y, target.left, target.y)
        return not (self.index.meeting(leaving) or self.index.meeting(entering))

    def _is_clear(self, route: Route) -> bool:
        last = len(route) - 2
        for at, ((x0, y0), (x1, y1)) in enumerate(pairwise(route)):
            # The first and last runs touch their own boxes, so they get no room lengthwise.
            along = 0 if at in (0, last) else CLEARANCE
            across, down = (along, CLEARANCE) if y0 == y1 else (CLEARANCE, along)
            area = Box(min(x0, x1) - across, min(y0, y1) - down, max(x0, x1) + across, max(y0, y1) + down)
            if self.index.meeting(area):
                return False
        return True

    def _clashes(self, link: Link, route: Route) -> int:
        """How many links the route would be confused with."""
        others = {
            other
            for lane, (low, high) in _runs(route)
            for other, span in self._lanes.get(lane, {}).items()
            if span[0] < high and low < span[1]
        }
        return sum(not self._may_share(link, other) for other in others)

    def _may_share(self, one: Link, other: Link) -> bool:
        if one.two_way or other.two_way:
            return False
        return other.target in self._outputs[one.source] and one.target in self._outputs[other.source]

    def _detours(self, source: Box, target: Box) -> Iterator[Route]:
        """Out, along a free row, and in: for a link that runs backwards, or past other boxes."""
        span = Box.holding((source, target)).grown(STUB, 0)
        rows: set[float] = set()
        for reach in (0, 200, 1000):
            boxes = [self.index.boxes[name] for name in self.index.meeting(span.grown(0, reach))]
            new = {row for box in boxes for gap in (12, 22, 32) for row in (box.top - gap, box.bottom + gap)} - rows
            rows |= new
            for row in sorted(new, key=lambda y: (abs(y - source.y) + abs(y - target.y), -y))[:40]:
                if not self._is_clear(((source.right + STUB, row), (target.left - STUB, row))):
                    continue
                side = 1 if row > source.y else -1
                for stub, port in ((STUB, 0), (STUB - _TRACK, 0), (STUB - _TRACK, side), (STUB + _TRACK, side)):
                    x0, y0, x1, y1 = source.right + stub, _port(source, port), target.left - stub, _port(target, port)
                    yield (source.right, y0), (x0, y0), (x0, row), (x1, row), (x1, y1), (target.left, y1)


def sketch(source: Box, target: Box) -> Route:
    """A route that heeds nothing in its way."""
    (x0, y0), (x1, y1) = (source.right, source.y), (target.left, target.y)
    if x1 >= x0:
        turn = max(x1 - STUB, (x0 + x1) / 2)
        return ((x0, y0), (x1, y1)) if y0 == y1 else ((x0, y0), (turn, y0), (turn, y1), (x1, y1))
    row = max(source.bottom, target.bottom) + 12
    return (x0, y0), (x0 + STUB, y0), (x0 + STUB, row), (x1 - STUB, row), (x1 - STUB, y1), (x1, y1)


def _port(box: Box, side: int) -> float:
    # A junction is too small for more than one port.
    return box.y + side * _PORT if box.width > 3 * _PORT else box.y


def _stacked(source: Box, target: Box) -> Iterator[Route]:
    """Between boxes that are one above the other."""
    if target.left - source.right >= _TRACK or source.left >= target.right or source == target:
        return
    y0, y1 = (source.bottom, target.top) if source.y < target.y else (source.top, target.bottom)
    if (y1 - y0) * (target.y - source.y) <= 0:
        return
    narrow, wide = sorted((source, target), key=lambda box: box.width)
    if wide.left + _TRACK <= narrow.x <= wide.right - _TRACK:
        for shift in (0, _PORT, -_PORT) if narrow.width > 3 * _PORT else (0,):
            if wide.left < narrow.x + shift < wide.right:
                yield (narrow.x + shift, y0), (narrow.x + shift, y1)
    elif abs(y1 - y0) >= 2 * _TRACK:
        yield (source.x, y0), (source.x, (y0 + y1) / 2), (target.x, (y0 + y1) / 2), (target.x, y1)


def _stepped(source: Box, target: Box, fans_out: bool) -> Iterator[Route]:
    """Straight across, or with one step up or down."""
    x0, x1 = source.right, target.left
    if x1 <= x0:
        return
    ends = [min(x0 + STUB, (x0 + x1) / 2), max(x1 - STUB, (x0 + x1) / 2)][:: 1 if fans_out else -1]
    y0, y1 = source.y, target.y
    # The first shape nearly always serves, so the others are worked out only after it.
    yield ((x0, y0), (x1, y1)) if y0 == y1 else ((x0, y0), (ends[0], y0), (ends[0], y1), (x1, y1))
    near = (end + _TRACK * step for step in (0, -1, 1, -2, 2, -3, 3, -4, 4) for end in ends)
    turns = list(dict.fromkeys([*ends, *(x for x in near if x0 + _TRACK <= x <= x1 - 2 * _TRACK)]))
    toward = 1 if source.y > target.y else -1
    ports = dict.fromkeys((_port(source, -toward * out), _port(target, toward * into)) for out, into in _PORTS)
    for y0, y1 in ports:
        if y0 == y1:
            yield (x0, y0), (x1, y1)
        elif source.y != target.y:
            yield from (((x0, y0), (turn, y0), (turn, y1), (x1, y1)) for turn in turns)


def _runs(route: Route) -> Iterator[tuple[_Lane, tuple[float, float]]]:
    """Each straight run's extent, once for each stretch of its line that it lies in."""
    for (x0, y0), (x1, y1) in pairwise(route):
        level = y0 == y1
        line, low, high = (y0, min(x0, x1), max(x0, x1)) if level else (x0, min(y0, y1), max(y0, y1))
        if high - low <= _LONGEST_KEPT_APART:
            for stretch in range(int(low // _STRETCH), int(high // _STRETCH) + 1):
                yield (level, round(line / 4), stretch), (low, high)
