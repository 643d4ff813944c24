"""The benchmark's block diagrams. Each is seeded, and has its nodes and links in a shuffled order."""

import random
from collections.abc import Callable, Iterable, Sequence
from itertools import count, cycle, pairwise, product
from typing import NamedTuple

from reldesk.model.laws import Exponential, Lognormal, Weibull
from reldesk.model.rbd import END, START, Block, Diagram, Junction, Link, Node

NAME = "System"


class Stage(NamedTuple):
    """A part of a diagram in series with the rest. Its blocks are numbered from 0."""

    size: int
    firsts: Sequence[int]
    lasts: Sequence[int]
    inner: Sequence[tuple[int, int]] = ()
    needed: int = 1


def _abreast(size: int, needed: int = 1) -> Stage:
    return Stage(size, range(size), range(size), needed=needed)


_BRIDGE = Stage(5, (0, 1), (2, 3), ((0, 2), (1, 3), (0, 4), (1, 4), (4, 2), (4, 3)))


def _shuffled(nodes: list[Node], links: list[Link]) -> Diagram:
    for items in (nodes, links):
        random.Random(1).shuffle(items)
    return Diagram(name=NAME, nodes=tuple(nodes), links=tuple(links))


def _plain_block(name: str) -> Block:
    return Block(id=name, life=Exponential(rate=round(random.Random(name).uniform(5e-4, 2e-3), 6)))


def _in_series(stages: Iterable[Stage], block: Callable[[str], Block] = _plain_block) -> Diagram:
    nodes: list[Node] = []
    links, before = [], START
    for at, stage in enumerate(stages):
        names, after = [f"B{at}.{unit}" for unit in range(stage.size)], f"J{at}"
        nodes += [*map(block, names), Junction(id=after, k=stage.needed)]
        links += [Link(before, names[unit]) for unit in stage.firsts]
        links += [Link(names[source], names[target]) for source, target in stage.inner]
        links += [Link(names[unit], after) for unit in stage.lasts]
        before = after
    return _shuffled(nodes, [*links, Link(before, END)])


def triples(stages: int) -> Diagram:
    return _in_series([_abreast(3)] * stages)


def bridges(stages: int) -> Diagram:
    return _in_series([_BRIDGE] * stages)


def vote(needed: int, size: int) -> Diagram:
    return _in_series([_abreast(size, needed)])


def grid(side: int) -> Diagram:
    """Two-way links, from corner to corner."""
    rows = [[f"B{row}.{column}" for column in range(side)] for row in range(side)]
    links = [Link(*pair, two_way=True) for line in (*rows, *zip(*rows, strict=True)) for pair in pairwise(line)]
    ends = [Link(START, rows[0][0]), Link(rows[-1][-1], END)]
    return _shuffled([_plain_block(name) for row in rows for name in row], links + ends)


def mesh(width: int, length: int) -> Diagram:
    """Each block feeds the three nearest of the next layer."""
    layers = [[f"B{layer}.{at}" for at in range(width)] for layer in range(length)]
    near = [(a, b) for a, b in product(range(width), repeat=2) if abs(a - b) <= 1]
    links = [Link(left[a], right[b]) for left, right in pairwise(layers) for a, b in near]
    links += [*(Link(START, name) for name in layers[0]), *(Link(name, END) for name in layers[-1])]
    return _shuffled([_plain_block(name) for layer in layers for name in layer], links)


def plant(blocks: int) -> Diagram:
    """Pairs, two-out-of-three votes and bridges, in tens of blocks. Every block is repaired and has laws of its own.

    Half have Weibull lives and lognormal repairs, and half are exponential.
    """
    numbers, draw = count(), random.Random(blocks).uniform

    def block(name: str) -> Block:
        scale = round(draw(2e4, 2e5))
        if next(numbers) % 2:
            return Block(id=name, life=Exponential(mean=scale), repair=Exponential(mean=round(draw(4, 48))))
        life = Weibull(shape=round(draw(1.1, 3), 2), scale=scale)
        return Block(id=name, life=life, repair=Lognormal(mu=round(draw(1, 3), 2), sigma=0.5))

    kinds = cycle((_abreast(2), _abreast(3, 2), _BRIDGE))
    return _in_series((next(kinds) for _ in range(blocks // 10 * 3)), block)
