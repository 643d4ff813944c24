"""The tree of independent modules that a diagram is broken into."""

from collections.abc import Iterable
from typing import NamedTuple

from reldesk.engine.structure.gates import PARALLEL, SERIES, Gate, Vote
from reldesk.engine.structure.network import NEVER_FAILS


class Module(NamedTuple):
    gate: Gate
    # Items that share no component.
    children: list[int]


class Modules:
    """Items below `component_count` are components. The rest are modules, numbered as they are made."""

    def __init__(self, component_count: int) -> None:
        self.component_count = component_count
        self.made: dict[int, Module] = {}
        self._next = component_count

    def add(self, gate: Gate, children: list[int]) -> int:
        self.made[self._next] = Module(gate, children)
        self._next += 1
        return self._next - 1

    def series(self, items: Iterable[int]) -> int:
        failing = [item for item in items if item != NEVER_FAILS]
        return self._flattened(SERIES, failing) if failing else NEVER_FAILS

    def parallel(self, items: list[int]) -> int:
        return NEVER_FAILS if NEVER_FAILS in items else self._flattened(PARALLEL, items)

    def vote(self, needed: int, items: list[int]) -> int:
        failing = [item for item in items if item != NEVER_FAILS]
        needed -= len(items) - len(failing)
        if needed <= 0:
            return NEVER_FAILS
        if needed == len(failing):
            return self.series(failing)
        return self.parallel(failing) if needed == 1 else self.add(Vote(needed), failing)

    def _flattened(self, gate: Gate, items: list[int]) -> int:
        if len(items) == 1:
            return items[0]
        children: list[int] = []
        for item in items:
            if item in self.made and self.made[item].gate is gate:
                # The longer list takes in the shorter, so that a long chain is not copied at each link.
                more = self.made.pop(item).children
                children, more = (more, children) if len(more) > len(children) else (children, more)
                children += more
            else:
                children.append(item)
        return self.add(gate, children)
