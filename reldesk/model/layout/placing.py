"""Gives places to the nodes of a block diagram or a state diagram."""

import math
from collections import defaultdict

from reldesk.model.layout.drawn import D, Drawn, arrows_of, boxes_of, nodes_of, parts_of, sizes_of, with_places
from reldesk.model.layout.geometry import Box, BoxIndex, Place, Size, snapped, snapped_up
from reldesk.model.layout.layered import layered
from reldesk.model.rbd import END, START

_EMPTY_WIDTH = 680


def arranged(model: D) -> D:
    """The model with every node laid out afresh."""
    return with_places(model, _layout(model))


def placed(model: D) -> D:
    """The model with a place for each node and terminal that lacks one. The same object if none does."""
    nodes, terminals = nodes_of(model), parts_of(model).terminals
    lacking = sum(node.x is None or node.y is None for node in nodes)
    if not lacking and all(getattr(model, name) for name in terminals):
        return model
    return arranged(model) if lacking == len(nodes) else with_places(model, _among_the_placed(model))


def _layout(model: Drawn) -> dict[str, Place]:
    parts, sizes = parts_of(model), sizes_of(model)
    if not nodes_of(model):
        return dict(zip(parts.terminals, [(0, 0), (_EMPTY_WIDTH, 0)], strict=False))
    arcs = [(arrow.source, arrow.target) for arrow in arrows_of(model)]
    arcs += [(arrow.target, arrow.source) for arrow in arrows_of(model) if getattr(arrow, "two_way", False)]
    first = START if parts.terminals else max(nodes_of(model), key=lambda node: bool(getattr(node, "initial", 0))).id
    linked = {first, *parts.terminals, *(name for arc in arcs for name in arc)}
    numbers = {name: at for at, name in enumerate(dict.fromkeys([first, *(name for name in sizes if name in linked)]))}
    edges = tuple(sorted((numbers[source], numbers[target]) for source, target in arcs))
    last = numbers[END] if parts.terminals else None
    places = dict(zip(numbers, layered(tuple(map(sizes.__getitem__, numbers)), edges, parts.gaps, last), strict=True))
    return places | _in_rows([name for name in sizes if name not in linked], sizes, parts.gaps, places)


def _in_rows(names: list[str], sizes: dict[str, Size], gaps: Size, above: dict[str, Place]) -> dict[str, Place]:
    """Places for nodes that have no arrows, in a block below the rest."""
    across, down = (snapped_up(max(size[axis] for size in sizes.values()) + gaps[axis]) for axis in (0, 1))
    top = max(y for _, y in above.values()) + down + 40
    width = max(4, math.isqrt(len(names)))
    return {name: (across * (at % width), top + down * (at // width)) for at, name in enumerate(names)}


def _among_the_placed(model: Drawn) -> dict[str, Place]:
    sizes, gap = sizes_of(model), parts_of(model).gaps[0]
    index = BoxIndex(boxes_of(model))
    whole = Box.holding(index.boxes.values())
    beside: defaultdict[str, list[tuple[str, int]]] = defaultdict(list)
    for arrow in arrows_of(model):
        beside[arrow.target].insert(0, (arrow.source, 1))
        beside[arrow.source].append((arrow.target, -1))
    terminals = [name for name in parts_of(model).terminals if name not in index.boxes]
    lacking = [node.id for node in nodes_of(model) if node.id not in index.boxes]
    if lacking:
        lacking.sort(key=_layout(model).__getitem__)
    # Where the last search from each wanted place ended, so that many nodes with one neighbour stay cheap.
    reached: dict[Place, Place] = {}
    for name in lacking:
        wanted = (snapped(whole.left + sizes[name][0] / 2), snapped(whole.bottom + 2 * gap))
        for other, side in beside[name]:
            if (box := index.boxes.get(other)) is not None:
                wanted = (snapped(box.x + side * ((box.width + sizes[name][0]) / 2 + gap)), snapped(box.y))
                break
        box = Box.around(reached.get(wanted, wanted), sizes[name])
        index.put(name, box := box.shifted(0, index.drop_to_clear(box)))
        reached[wanted] = (box.x, box.y)
    places = {name: (index.boxes[name].x, index.boxes[name].y) for name in lacking}
    whole = Box.holding(index.boxes.values())
    for name in terminals:
        near = Box.holding([index.boxes[other] for other, _ in beside[name] if other in index.boxes] or [whole])
        reach = gap + sizes[name][0] / 2
        places[name] = (snapped(whole.left - reach if name == START else whole.right + reach), near.y)
    return places
