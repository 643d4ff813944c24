"""Which nodes of a diagram lie on a route from start to end."""

from collections.abc import Iterable, Mapping

from reldesk.model.rbd.nodes import END, START, Link


class Routes:
    def __init__(self, ids: Iterable[str], links: Iterable[Link]) -> None:
        inputs: dict[str, set[str]] = {name: set() for name in (START, END, *ids)}
        outputs: dict[str, set[str]] = {name: set() for name in inputs}
        for link in links:
            source, target = link.source, link.target
            if source != target:
                outputs[source].add(target)
                inputs[target].add(source)
                if link.two_way:
                    outputs[target].add(source)
                    inputs[source].add(target)
        self.inputs, self.outputs = inputs, outputs

    def reached(self, votes: Mapping[str, int]) -> set[str]:
        """The nodes reached when everything works. `votes` gives the inputs needed, where that is more than one."""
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
