"""The curve of a transition. Every one bows to its left, so that a pair in opposite directions never overlaps."""

import math
from collections.abc import Iterator, Sequence

from reldesk.model.layout.drawn import STATE_SIZE
from reldesk.model.layout.geometry import Box, BoxIndex, Place

RADIUS = STATE_SIZE[0] / 2
_PIECES = 16
# How much further each try, and each twin, bows out.
_STEP = 22
_TRIES = 7
_CLEARANCE = 7

Arc = tuple[Place, ...]


def arc(source: Box, target: Box, steps_out: int = 0) -> Arc:
    """From rim to rim. A box of no size is a loose end."""
    start, end = (source.x, source.y), (target.x, target.y)
    length = math.dist(start, end)
    if length <= (source.width + target.width) / 2 + 4:
        return _loop(start, steps_out) if target.width and source.width else (start, (end[0] + 0.01, end[1]))
    bow = 2 * (min(34, 0.1 * length) + _STEP * steps_out) / length
    control = (
        (start[0] + end[0]) / 2 + bow * (end[1] - start[1]),
        (start[1] + end[1]) / 2 - bow * (end[0] - start[0]),
    )
    first, last = _rim(start, control, source.width / 2), _rim(end, control, target.width / 2 + 1)
    return tuple(_on_curve(first, control, last, piece / _PIECES) for piece in range(_PIECES + 1))


def clear_arc(source: Box, target: Box, steps_out: int, states: BoxIndex, ends: Sequence[Place]) -> Arc:
    """The flattest arc that passes through the fewest states. It will bow a little more to miss others' ends."""
    tried = []
    for more in range(_TRIES):
        points = arc(source, target, steps_out + more)
        near = (states.boxes[name] for name in states.meeting(Box.through(points).grown(_CLEARANCE, _CLEARANCE)))
        crossed = sum(box not in (source, target) and _passes_through(points, (box.x, box.y)) for box in near)
        shared = any(math.dist(own, other) < _CLEARANCE for own in (points[0], points[-1]) for other in ends)
        tried.append((crossed, more + 1.5 * shared, points))
        if min(tried)[:2] <= (0, more + 1):
            break
    return min(tried)[2]


def label_places(points: Arc) -> Iterator[Place]:
    """Where a label might go: the middle first, and then further from it."""
    middle = len(points) // 2
    return (points[at] for at in sorted(range(2, len(points) - 2), key=lambda at: abs(at - middle)))


def _passes_through(points: Arc, centre: Place) -> bool:
    return any(math.dist(point, centre) < RADIUS + _CLEARANCE for point in points)


def _rim(centre: Place, toward: Place, radius: float) -> Place:
    share = radius / (math.dist(centre, toward) or 1)
    return centre[0] + share * (toward[0] - centre[0]), centre[1] + share * (toward[1] - centre[1])


def _on_curve(first: Place, control: Place, last: Place, share: float) -> Place:
    a, b, c = (1 - share) ** 2, 2 * share * (1 - share), share**2
    return a * first[0] + b * control[0] + c * last[0], a * first[1] + b * control[1] + c * last[1]


def _loop(centre: Place, steps_out: int) -> Arc:
    radius, base = 19 + 10 * steps_out, centre[1] - RADIUS + 3
    angles = (math.radians(-50 + 280 * piece / _PIECES) for piece in range(_PIECES + 1))
    lift = radius * math.sin(math.radians(50))
    return tuple((centre[0] - radius * math.cos(angle), base - lift - radius * math.sin(angle)) for angle in angles)
