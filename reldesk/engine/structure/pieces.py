"""Cuts a reduced graph, at the vertices that every route passes, into pieces that are in series.

Stretches that hold mirrors of one component are not independent, so they are joined into one piece.
"""

from collections.abc import Iterator
from typing import NamedTuple

from reldesk.engine.structure.graph import Graph, distances
from reldesk.engine.structure.network import NEVER_FAILS

START, END = 0, 1


class Piece(NamedTuple):
    """A small network from START to END. Equal pieces have the same decision diagram."""

    # For each vertex: one of the piece's own variables, counted from 0, or NEVER_FAILS.
    variable: tuple[int, ...]
    threshold: tuple[int, ...]
    arcs: tuple[tuple[int, int], ...]


class Stretch(NamedTuple):
    """What lies between two neighbouring dominators: vertices that every route passes."""

    entry: int
    inside: list[int]
    exit: int


def stretches(graph: Graph) -> list[Stretch]:
    """Walks one route, and searches from each of its vertices for the furthest point at which it can be rejoined."""
    to_end = distances([graph.end], graph.inputs)
    route = [graph.start]
    while route[-1] != graph.end:
        route.append(min(graph.outputs[route[-1]], key=to_end.__getitem__))
    place = {vertex: index for index, vertex in enumerate(route)}
    found: list[Stretch] = []
    inside: list[int] = []
    entry, furthest, seen = graph.start, 0, set(route)
    for index, vertex in enumerate(route):
        if index == furthest > 0:
            found.append(Stretch(entry, inside, vertex))
            entry, inside = vertex, []
        elif index > 0:
            inside.append(vertex)
        waiting = [vertex]
        while waiting:
            for target in graph.outputs[waiting.pop()]:
                furthest = max(furthest, place.get(target, 0))
                if target not in seen:
                    seen.add(target)
                    inside.append(target)
                    waiting.append(target)
    return found


def drop_needless_arcs(graph: Graph, found: list[Stretch]) -> bool:
    """Drops arcs that lead back past a dominator, or that a direct arc from or to one makes needless."""
    needless: list[tuple[int, int]] = []
    for entry, inside, exit_ in found:
        ahead = {*inside, exit_}
        for vertex in (entry, *inside):
            outputs = graph.outputs[vertex]
            kept = {exit_} if exit_ in outputs and graph.threshold[exit_] == 1 else ahead
            needless += [(vertex, target) for target in outputs - kept]
        for target in graph.outputs[entry] & ahead:
            if graph.threshold[target] == 1:
                needless += [(source, target) for source in graph.inputs[target] if source != entry]
    for arc in needless:
        graph.unlink(*arc)
    return bool(needless)


def split(graph: Graph, found: list[Stretch]) -> tuple[list[int], list[tuple[Piece, list[int]]]]:
    """The items that are simply in series, and each piece with the items that its variables stand for."""
    in_series = [graph.item[stretch.exit] for stretch in found if not graph.is_mirrored(stretch.exit)]
    tangled = [stretch for stretch in found if stretch.inside or graph.is_mirrored(stretch.exit)]
    return in_series, [_piece(graph, group) for group in _sharing_mirrors(graph, tangled)]


def _sharing_mirrors(graph: Graph, found: list[Stretch]) -> Iterator[list[Stretch]]:
    # Stretches and mirrored items are the two sides of one graph, in which items are numbered below 0.
    neighbours: dict[int, list[int]] = {index: [] for index in range(len(found))}
    for index, stretch in enumerate(found):
        for vertex in filter(graph.is_mirrored, (*stretch.inside, stretch.exit)):
            neighbours[index].append(~graph.item[vertex])
            neighbours.setdefault(~graph.item[vertex], []).append(index)
    grouped: set[int] = set()
    for index in range(len(found)):
        if index not in grouped:
            group = sorted(member for member in distances([index], neighbours) if member >= 0)
            grouped.update(group)
            yield [found[member] for member in group]


def _piece(graph: Graph, group: list[Stretch]) -> tuple[Piece, list[int]]:
    items, thresholds, arcs = [NEVER_FAILS, NEVER_FAILS], [1, 1], []
    last = START
    for stretch in group:
        vertices = [*_in_search_order(graph, stretch), stretch.exit]
        number = {vertex: len(items) + offset for offset, vertex in enumerate(vertices)} | {stretch.entry: last}
        items += [graph.item[vertex] for vertex in vertices]
        thresholds += [graph.threshold[vertex] for vertex in vertices]
        arcs += [(number[source], number[vertex]) for vertex in vertices for source in graph.inputs[vertex]]
        last = number[stretch.exit]
        if not graph.is_mirrored(stretch.exit):
            items[last] = NEVER_FAILS
    arcs.append((last, END))
    variables = {item: index - 1 for index, item in enumerate(dict.fromkeys(items))}
    piece = Piece(tuple(variables[item] for item in items), tuple(thresholds), tuple(sorted(arcs)))
    return piece, list(variables)[1:]


def _in_search_order(graph: Graph, stretch: Stretch) -> list[int]:
    """An order in which stretches of one shape mostly come out alike, so that they are compiled once."""
    found, seen = [stretch.entry], {stretch.entry, stretch.exit}
    for vertex in found:
        new = graph.outputs[vertex] - seen
        seen |= new
        found += sorted(new, key=lambda target: (len(graph.inputs[target]), len(graph.outputs[target])))
    return found[1:]
