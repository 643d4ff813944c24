"""Finds a way for a link among scattered boxes: A* on the lines that run just outside their edges."""

import heapq
from collections.abc import Iterator

from reldesk.model.layout.geometry import Box, BoxIndex, Place

_REACH = 300
_BEND = 40
# Bounds the search to a few milliseconds.
_MOST_STEPS = 800

# A crossing of two lines, and whether it was reached along a level one.
_Step = tuple[int, int, bool]


def way_through(index: BoxIndex, source: Box, target: Box, room: float) -> tuple[Place, ...] | None:
    """The corners of a short route with few bends, from the right of one box to the left of the other."""
    first, last = (source.right + room, source.y), (target.left - room, target.y)
    near = [index.boxes[name] for name in index.meeting(Box.holding((source, target)).grown(_REACH, _REACH))]
    xs = sorted({first[0], last[0], *(x for box in near for x in (box.left - room, box.right + room))})
    ys = sorted({first[1], last[1], *(y for box in near for y in (box.top - room, box.bottom + room))})
    start = (xs.index(first[0]), ys.index(first[1]), True)
    waiting: list[tuple[float, float, _Step, _Step]] = [(0, 0, start, start)]
    came_from: dict[_Step, _Step] = {}
    while waiting and len(came_from) < _MOST_STEPS:
        _, cost, step, previous = heapq.heappop(waiting)
        if step in came_from:
            continue
        came_from[step] = previous
        here = (xs[step[0]], ys[step[1]])
        if here == last:
            points = [(xs[column], ys[row]) for column, row, _ in _trail(came_from, step)][::-1]
            return _corners([(source.right, source.y), *points, (target.left, target.y)])
        for across, down in ((1, 0), (-1, 0), (0, 1), (0, -1)):
            column, row, level = onward = (step[0] + across, step[1] + down, down == 0)
            if not (0 <= column < len(xs) and 0 <= row < len(ys)) or onward in came_from:
                continue
            there = (xs[column], ys[row])
            if not index.meeting(Box.through((here, there)).grown(room / 2, room / 2)):
                total = cost + _distance(here, there) + _BEND * (level != step[2])
                # Leaning on the estimate gives up a little length for a far shorter search.
                heapq.heappush(waiting, (total + 1.5 * _distance(there, last), total, onward, step))
    return None


def _distance(one: Place, other: Place) -> float:
    return abs(one[0] - other[0]) + abs(one[1] - other[1])


def _trail(came_from: dict[_Step, _Step], step: _Step) -> Iterator[_Step]:
    yield step
    while came_from[step] != step:
        yield (step := came_from[step])


def _corners(points: list[Place]) -> tuple[Place, ...]:
    triples = zip(points, points[1:], points[2:], strict=False)
    return points[0], *(b for a, b, c in triples if a[0] != c[0] and a[1] != c[1]), points[-1]
