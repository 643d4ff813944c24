"""The components of one diagram, with their curves side by side as [component, time]."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from reldesk.analysis.rbd.blocks import BlockComponent
from reldesk.analysis.rbd.component import Component
from reldesk.engine.arrays import Floats, Tails
from reldesk.engine.laws import Landmarks, LawBatch


class Parts:
    """Plain blocks are worked out a family of laws at a time, and a component that is used often only once."""

    def __init__(self, components: Sequence[Component]) -> None:
        self.all = components
        self._block_rows = [at for at, part in enumerate(components) if type(part) is BlockComponent]
        self.others: dict[Component, list[int]] = {}
        if len(self._block_rows) < len(components):
            for at, part in enumerate(components):
                if type(part) is not BlockComponent:
                    self.others.setdefault(part, []).append(at)

    @cached_property
    def _lives(self) -> LawBatch:
        return LawBatch([part.life for part in self.all if type(part) is BlockComponent])

    def tails(self, times: Floats, of_other: Callable[[Component], Tails] | None = None) -> Tails:
        return Tails(*self._stack(self._lives.tails(times), of_other or (lambda part: part.tails(times))))

    def density(self, times: Floats) -> Floats:
        return self._stack([self._lives.density(times)], lambda part: [part.density(times)])[0]

    def hazards(self, times: Floats) -> Sequence[Floats]:
        of_blocks = [self._lives.hazard(times), self._lives.cumulative_hazard(times)]
        return self._stack(of_blocks, lambda part: part.hazards(times))

    def landmarks(self) -> Landmarks:
        return Landmarks.join([self._lives.landmarks(), *(part.landmarks() for part in self.others)])

    def _stack(
        self, of_blocks: Sequence[Floats], of_other: Callable[[Component], Sequence[Floats]]
    ) -> Sequence[Floats]:
        if not self.others:
            return of_blocks
        curves = np.empty((len(of_blocks), len(self.all), of_blocks[0].shape[1]))
        curves[:, self._block_rows] = of_blocks
        for part, rows in self.others.items():
            curves[:, rows] = np.array(of_other(part))[:, None]
        return list(curves)


def stacked(tails: Sequence[Tails], width: int) -> Tails:
    works, fails = np.array(tails, dtype=np.float64).reshape(len(tails), 2, width).transpose(1, 0, 2)
    return Tails(np.ascontiguousarray(works), np.ascontiguousarray(fails))
