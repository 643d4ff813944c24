"""Which nodes of a diagram lie on a route from start to end."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from reldesk.model.rbd.nodes import END, START, Link


class Routes:
    def __init__(self, ids: Iterable[str], links: Iterable[Link]) -> None:
        self._names, self._links = [START, END, *ids], list(links)
        self._all_are_on_routes = False

    @property
    def inputs(self) -> dict[str, set[str]]:
        return self._neighbours[0]

    @property
    def outputs(self) -> dict[str, set[str]]:
        return self._neighbours[1]

    @cached_property
    def _neighbours(self) -> tuple[dict[str, set[str]], dict[str, set[str]]]:
        inputs: dict[str, set[str]] = {name: set() for name in self._names}
        outputs: dict[str, set[str]] = {name: set() for name in inputs}
        for link in self._links:
            source, target = link.source, link.target
            if source != target:
                outputs[source].add(target)
                inputs[target].add(source)
                if link.two_way:
                    outputs[target].add(source)
                    inputs[source].add(target)
        return inputs, outputs

    def _is_plain(self) -> bool:
        """Whether all flows one way, from start alone to end alone. Most large diagrams do, and this is quick."""
        if any(link.two_way for link in self._links):
            return False
        number = {name: at for at, name in enumerate(self._names)}
        outputs: list[list[int]] = [[] for _ in self._names]
        waiting_for = [0] * len(outputs)
        for link in self._links:
            outputs[number[link.source]].append(target := number[link.target])
            waiting_for[target] += 1
        if waiting_for[0] or outputs[1] or outputs.count([]) > 1:
            return False
        order = [0]
        for source in order:
            for target in outputs[source]:
                waiting_for[target] -= 1
                if not waiting_for[target]:
                    order.append(target)
        return len(order) == len(outputs)

    def reached(self, votes: Mapping[str, int]) -> set[str]:
        """The nodes reached when everything works. `votes` gives the inputs needed, where that is more than one."""
        if not votes and self._is_plain():
            self._all_are_on_routes = True
            return set(self._names)
        missing, outputs = dict(votes), self.outputs
        found, waiting = {START}, [START]
        for name in waiting:
            for target in outputs[name]:
                if target in found:
                    continue
                if target in missing and missing[target] > 1:
                    missing[target] -= 1
                    continue
                found.add(target)
                if target != END:
                    waiting.append(target)
        return found

    def on_a_route(self, reached: set[str]) -> set[str]:
        """Those of the reached nodes that lead on to end, and are not a two-way dead end."""
        if self._all_are_on_routes and len(reached) == len(self._names):
            return set(reached)
        inputs, outputs = self.inputs, self.outputs
        found, waiting = {START, END}, [END]
        for name in waiting:
            for source in inputs[name]:
                if source not in found and source in reached:
                    found.add(source)
                    waiting.append(source)
        waiting = [name for name, feeds in inputs.items() if not feeds.isdisjoint(outputs[name])]
        while waiting:
            name = waiting.pop()
            neighbours = (inputs[name] | outputs[name]) & found
            if name in found and name not in (START, END) and len(neighbours) < 2:
                found.remove(name)
                waiting += neighbours
        return found
