"""A group's life as the time until its Markov chain ends.

Life measures ask for the curve again and again, out to where it underflows. So a large chain is followed only once,
and the curve is read from the record: by `jumps` where that is cheap, and otherwise by `layers`.
"""

import math

import numpy as np

from reldesk.engine.arrays import Floats, Progress, Tails
from reldesk.engine.errors import TooLargeError
from reldesk.engine.groups.base import balanced
from reldesk.engine.groups.jumps import Decay, Jumps
from reldesk.engine.groups.layers import Layers, layers_of
from reldesk.engine.laws import Landmarks
from reldesk.engine.markov import Chain, FirstPassage
from reldesk.engine.markov.transient import MOST_SQUARED_STATES

TOLERANCE = 1e-9
_CHEAP_STEPS, _MOST_STEPS = 3e8, 1e10
_OVERHEAD = 8000  # of one jump, in steps
_E_FOLDS = 700
_EARLY_JUMPS = 32


class SmallChainLife(FirstPassage):
    def landmarks(self) -> Landmarks:
        scale = self.time_scale()
        return Landmarks(scales=(scale,) if 0 < scale < math.inf else ())


class LargeChainLife:
    """Raises TooLargeError for a chain that is both too stiff for jumps, and too deep for layers or cyclic."""

    def __init__(self, chain: Chain, progress: Progress) -> None:
        decay = Decay.of(chain)
        cost = decay.rates.nnz + chain.size + _OVERHEAD
        steps = cost * _E_FOLDS * decay.leaving.max() / decay.leaving.min()
        layers = layers_of(decay) if steps > _CHEAP_STEPS else None
        self._later = None
        if layers is None:
            too_stiff = TooLargeError(f"its chain of {chain.size:,} states is too stiff to follow.")
            if steps > _MOST_STEPS:
                raise too_stiff
            self._jumps = Jumps(decay, int(2 * _MOST_STEPS / cost), progress)
            if not self._jumps.ended:
                raise too_stiff
        else:
            self._jumps = Jumps(decay, 10 * _EARLY_JUMPS + len(layers), progress, _EARLY_JUMPS)
            self._later = Layers(self._jumps.kept, layers, _EARLY_JUMPS / self._jumps.rate, progress)
        self._scale = 1 / float(np.median(decay.leaving))

    def tails(self, times: Floats) -> Tails:
        return balanced(*self._curves(times)[:2])

    def density(self, times: Floats) -> Floats:
        return np.asarray(self._curves(times)[2])

    def landmarks(self) -> Landmarks:
        return Landmarks(scales=(self._scale,))

    def _curves(self, times: Floats) -> Floats:
        if self._later is None:
            return self._jumps.curves(times)
        found, early = np.empty((3, len(times))), times <= self._later.start
        found[:, early], found[:, ~early] = self._jumps.curves(times[early]), self._later.curves(times[~early])
        return found


def chain_life(chain: Chain, progress: Progress) -> SmallChainLife | LargeChainLife:
    """The chain's down states absorb."""
    return SmallChainLife(chain) if chain.size <= MOST_SQUARED_STATES else LargeChainLife(chain, progress)
