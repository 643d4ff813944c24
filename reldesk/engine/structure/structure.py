"""A compiled diagram: a tree of independent modules, and the chances that follow from its components'.

Like modules at one height are solved together. Chances go up the tree in one pass, and importance comes down it in
another, by products and sums alone. Times are taken a few at once, so memory does not grow with their number.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats, Integers, Progress, Tails, no_progress
from reldesk.engine.structure.diagram import Diagram
from reldesk.engine.structure.gates import SERIES, Gate, column_chunks
from reldesk.engine.structure.hazards import Hazards, module_hazards
from reldesk.engine.structure.modules import Module, Modules

# Items times times in one pass.
_AT_ONCE = 500_000


class _Batch(NamedTuple):
    gate: Gate
    items: Integers
    # Indexed by place in the module, and module.
    children: Integers


class Structure:
    """Its methods take the components' chances, indexed by component and time."""

    def __init__(self, modules: Modules, root: int) -> None:
        self.component_count = modules.component_count
        # The modules that matter, children first. Module i is item `component_count + i`, and the last is the system.
        self.modules = _renumbered(modules, root)
        self.root = self.component_count + len(self.modules) - 1
        self._batches = _batches(self.modules, self.component_count)
        # About how many steps one time takes.
        self.size = sum(m.gate.size if isinstance(m.gate, Diagram) else len(m.children) for m in self.modules)

    @property
    def has_subtracted(self) -> bool:
        """Whether Birnbaum importance had to be taken as a difference in some module, as `diagram` describes."""
        return any(isinstance(batch.gate, Diagram) and batch.gate.has_subtracted for batch in self._batches)

    def evaluate(self, components: Tails, progress: Progress = no_progress) -> Tails:
        """The system's chances at each time."""
        works, fails = np.empty((2, components.works.shape[1]))
        for chunk, items, _ in self._passes(components, progress):
            works[chunk], fails[chunk] = items.works[-1], items.fails[-1]
        # The larger tail follows from the smaller, which rids it of the rounding that its long products gather.
        return Tails(np.where(fails < works, 1 - fails, works), np.where(works < fails, 1 - works, fails))

    def birnbaum(self, components: Tails, progress: Progress = no_progress) -> Floats:
        """For each component and time, the chance that the system works with it and fails without it."""
        result = np.empty(components.works.shape)
        for chunk, items, part in self._passes(components, progress):
            result[:, chunk] = self._products_down(items, lambda gate: gate.birnbaum, part)[: self.component_count]
        return np.minimum(result, 1.0, out=result)

    def conditional_failure(self, components: Tails, progress: Progress = no_progress) -> tuple[Floats, Floats]:
        """For each component and time, the system's chance of failure with it failed, and with it perfect."""
        failed, perfect = np.empty((2, *components.works.shape))
        for chunk, items, part in self._passes(components, progress):
            birnbaum = self._products_down(items, lambda gate: gate.birnbaum, part)
            anyway = np.tile(items.fails[-1], (self.root + 1, 1))
            anyway[-1] = 0.0
            for gate, modules, children in reversed(self._batches):
                inner = gate.failure_if_perfect(_gathered(items, children), part).reshape(
                    *children.shape, anyway.shape[1]
                )
                anyway[children] = anyway[modules] + birnbaum[modules] * inner
            perfect[:, chunk] = anyway[: self.component_count]
            failed[:, chunk] = (anyway + birnbaum)[: self.component_count]
        return np.minimum(failed, 1.0), np.minimum(perfect, 1.0)

    def fussell_vesely(self, components: Tails, progress: Progress = no_progress) -> Floats:
        """For each component and time, the chance that a minimal cut set which holds it has failed, given that the
        system has. NaN where the system cannot have failed."""
        result = np.empty(components.works.shape)
        for chunk, items, part in self._passes(components, progress):
            rest = self._products_down(items, lambda gate: gate.rest_of_cut_failed, part)
            with np.errstate(invalid="ignore", divide="ignore"):
                result[:, chunk] = (rest * items.fails)[: self.component_count] / items.fails[-1]
        return np.minimum(result, 1.0, out=result)

    def hazards(self, hazard: Floats, cumulative: Floats, progress: Progress = no_progress) -> Hazards:
        """The system's hazard and cumulative hazard from its components', however small its reliability is.

        The hazard is NaN where the system has failed for certain.
        """
        system = np.empty((2, hazard.shape[1]))
        for chunk in column_chunks(hazard.shape[1], max(8, _AT_ONCE // (self.root + 1)), progress):
            items = np.pad([hazard[:, chunk], cumulative[:, chunk]], ((0, 0), (0, len(self.modules)), (0, 0)))
            for gate, modules, children in self._batches:
                inner = items[:, children].reshape(2, len(children), len(modules) * items.shape[2])
                items[:, modules] = np.reshape(module_hazards(gate, Hazards(*inner), progress), (2, len(modules), -1))
            system[:, chunk] = items[:, -1]
        return Hazards(np.where(np.isinf(system[1]), np.nan, system[0]), system[1])

    def single_points_of_failure(self) -> list[int]:
        """The components that are a minimal cut set by themselves."""
        fatal = [self.root]
        for item in fatal:
            if item >= self.component_count:
                gate, children = self.modules[item - self.component_count]
                if isinstance(gate, Diagram):
                    fatal += [children[variable] for variable in gate.fatal_variables()]
                elif gate is SERIES:
                    fatal += children
        return sorted(item for item in fatal if item < self.component_count)

    def _passes(self, components: Tails, progress: Progress) -> Iterator[tuple[slice, Tails, Progress]]:
        """For a few times at once: every item's chances, and a way to report progress within those times."""
        times = components.works.shape[1]
        width = max(8, _AT_ONCE // (self.root + 1))
        for chunk in column_chunks(times, width, progress):
            count = min(width, times - chunk.start)

            def part(share: float, first: int = chunk.start, count: int = count) -> None:
                progress((first + share * count) / times)

            items = Tails(*np.empty((2, self.root + 1, count)))
            for tail, given in zip(items, components, strict=True):
                tail[: self.component_count] = given[:, chunk]
            for gate, modules, children in self._batches:
                for tail, found in zip(items, gate.evaluate(_gathered(items, children), part), strict=True):
                    tail[modules] = found.reshape(-1, count)
            yield chunk, items, part

    def _products_down(
        self, items: Tails, factor: Callable[[Gate], Callable[[Tails, Progress], Floats]], progress: Progress
    ) -> Floats:
        """For each item, the product of the gates' factors on the way down to it; 0 if it is not in the tree."""
        products = np.zeros_like(items.works)
        products[-1] = 1.0
        for gate, modules, children in reversed(self._batches):
            inner = factor(gate)(_gathered(items, children), progress)
            products[children] = products[modules] * inner.reshape(*children.shape, products.shape[1])
        return products


def _gathered(items: Tails, children: Integers) -> Tails:
    shape = (len(children), children.shape[1] * items.works.shape[1])
    return Tails(items.works.take(children, axis=0).reshape(shape), items.fails.take(children, axis=0).reshape(shape))


def _renumbered(modules: Modules, root: int) -> list[Module]:
    first, used = modules.component_count, [root]
    for item in used:
        used += [child for child in modules.made[item].children if child >= first]
    number = {item: first + index for index, item in enumerate(reversed(used))}
    made = (modules.made[item] for item in reversed(used))
    return [Module(gate, [number.get(child, child) for child in children]) for gate, children in made]


def _batches(modules: list[Module], first: int) -> list[_Batch]:
    height = [0] * first
    alike: dict[tuple[int, Gate, int], list[int]] = {}
    for index, (gate, children) in enumerate(modules):
        height.append(1 + max(map(height.__getitem__, children), default=0))
        alike.setdefault((height[-1], gate, len(children)), []).append(index)
    return [
        _Batch(gate, np.array(members) + first, np.array([modules[m].children for m in members], np.int64).T.copy())
        for (_, gate, _), members in sorted(alike.items(), key=lambda entry: entry[0][0])
    ]
