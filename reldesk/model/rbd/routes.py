"""Which nodes of a diagram lie on a route from start to end."""

from collections.abc import Iterable, Mapping

from reldesk.model.rbd.nodes import END, START, Link


class Routes:
    def __init__(self, ids: Iterable[str], links: Iterable[Link]) -> None:
        self.inputs: dict[str, set[str]] = {name: set() for name in (START, END, *ids)}
        self.outputs: dict[str, set[str]] = {name: set() for name in self.inputs}
        for link in links:
            source, target = link.source, link.target
            if source != target:
                self.outputs[source].add(target)
                self.inputs[target].add(source)
                if link.two_way:
                    self.outputs[target].add(source)
                    self.inputs[source].add(target)

    def reached(self, votes: Mapping[str, int]) -> set[str]:
        """The nodes reached when everything works. `votes` gives the inputs needed, where that is more than one."""
        missing = dict(votes)
        found, waiting = {START}, [START]
        while waiting:
            for target in self.outputs[waiting.pop()] - found:
                if missing.get(target, 1) > 1:
                    missing[target] -= 1
                    continue
                found.add(target)
                if target != END:
                    waiting.append(target)
        return found

    def on_a_route(self, reached: set[str]) -> set[str]:
        """Those of the reached nodes that lead on to end, and are not a two-way dead end."""
        found, waiting = {START, END}, [END]
        while waiting:
            new = (self.inputs[waiting.pop()] & reached) - found
            found |= new
            waiting += new
        waiting = [name for name in found if not self.inputs[name].isdisjoint(self.outputs[name])]
        while waiting:
            name = waiting.pop()
            neighbours = (self.inputs[name] | self.outputs[name]) & found
            if name in found and name not in (START, END) and len(neighbours) < 2:
                found.remove(name)
                waiting += neighbours
        return found
