"""Groups whose units depend on one another: standby, and consecutive with a load.

The life comes from the best method that can take the group. With repair, only the group's Markov chain will do.
"""

from abc import abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from reldesk.analysis.chains.generating import group_chain
from reldesk.analysis.context import Context
from reldesk.analysis.job import NotSolvableError
from reldesk.analysis.laws import kept_law
from reldesk.analysis.markov.component import ChainComponent
from reldesk.analysis.markov.solved import SolvedChain
from reldesk.analysis.rbd.component import CLOSED_FORM, Chances, Component, LongRun
from reldesk.analysis.rbd.groups_independent import k_out_of_n_component, with_limits
from reldesk.analysis.solution import About
from reldesk.engine.arrays import Floats, Progress, Tails
from reldesk.engine.errors import EngineError, NotConvergedError, TooLargeError
from reldesk.engine.groups import chain_life, convolution, loaded, standby
from reldesk.engine.groups.base import GroupLife
from reldesk.engine.groups.cold_standby import ColdStandby, is_convolvable
from reldesk.engine.groups.sampled import LifeBound, SampledLife
from reldesk.engine.groups.standby_chain import has_chain, standby_chain
from reldesk.engine.laws import Landmarks
from reldesk.engine.markov import Chain, FirstPassage
from reldesk.model.errors import quoted
from reldesk.model.expressions import evaluate
from reldesk.model.laws import Exponential, Probability
from reldesk.model.rbd.groups import Consecutive, Standby
from reldesk.model.values import replace

G = TypeVar("G", Standby, Consecutive)
_COLD = Exponential(rate=0)
_FOR_EVER = np.array([np.inf])


class Solved(NamedTuple):
    life: GroupLife
    about: About


class _LifeOnly(Component):
    """Something that is never repaired."""

    def __init__(self, solved: Solved) -> None:
        self._life, self.life_about = solved

    def tails(self, times: Floats) -> Tails:
        return self._life.tails(times)

    def density(self, times: Floats) -> Floats:
        return with_limits(self._life.density, times, self.landmarks)

    def faint_hazards(self, times: Floats) -> tuple[Floats, Floats] | None:
        return self._life.faint_hazards(times) if isinstance(self._life, FirstPassage | Component) else None

    def landmarks(self) -> Landmarks:
        return self._life.landmarks()

    def life_bounds(self) -> tuple[Component, Component] | None:
        if not isinstance(self._life, SampledLife):
            return None
        worst, best = (_LifeOnly(Solved(LifeBound(self._life, side), self.life_about)) for side in (0, 1))
        return worst, best

    def life_batches(self) -> list[Component] | None:
        if not isinstance(self._life, SampledLife):
            return None
        return [_LifeOnly(Solved(batch, self.life_about)) for batch in self._life.batches()]

    def availability(self, times: Floats) -> Chances:
        return self.reliability(times)

    def long_run(self) -> LongRun:
        works, fails = self.tails(_FOR_EVER)
        return LongRun(float(works[0]), float(fails[0]), 0.0, 0.0, self.life_about)


class _DependentGroup(_LifeOnly, Generic[G]):
    def __init__(self, context: Context, node: G, repairers: int) -> None:
        self._context: Context = context
        self._node: G = node
        self.repairers, self.is_maintained = repairers, repairers > 0
        with self._named():
            super().__init__(self._solve_life())

    @abstractmethod
    def _solve_life(self) -> Solved: ...

    @abstractmethod
    def _is_sure_to_fail(self) -> bool: ...

    def availability(self, times: Floats) -> Chances:
        with self._named():
            return self._repaired.availability(times) if self.is_maintained else super().availability(times)

    def availability_landmarks(self, horizon: float) -> Landmarks:
        with self._named():
            return self._repaired.availability_landmarks(horizon) if self.is_maintained else self.landmarks()

    def long_run(self) -> LongRun:
        with self._named():
            if self.is_maintained:
                return self._repaired.long_run()
            if self._is_sure_to_fail():
                return LongRun(0.0, 1.0, 0.0, 0.0, CLOSED_FORM)
            if self.life_about.accuracy == "simulated":
                raise NotSolvableError("only a simulation can tell whether it works for ever. Use a simulation study.")
            return super().long_run()

    @cached_property
    def _repaired(self) -> Component:
        progress = self._context.progress
        unplaced = replace(self._node, x=None, y=None)
        chain = self._context.cache.get((Chain, unplaced), lambda: group_chain(unplaced, progress))
        return ChainComponent(SolvedChain(chain, progress, f"the group's Markov chain of {chain.size:,} states: "))

    @contextmanager
    def _named(self) -> Iterator[None]:
        try:
            yield
        except (EngineError, NotSolvableError) as reason:
            named = quoted(self._node.id) in str(reason)
            raise NotSolvableError(str(reason) if named else f"{self._node.title()}: {reason}") from None


class StandbyComponent(_DependentGroup[Standby]):
    def __init__(self, context: Context, node: Standby) -> None:
        rows = [
            standby.Row(kept_law(context, unit.life), kept_law(context, unit.dormant_life or _COLD), int(unit.count))
            for unit in node.units
        ]
        self._group = standby.Standby.of(int(node.k), rows, float(node.switch))
        repaired = (unit for unit in node.units if unit.repair and not isinstance(unit.life, Probability))
        super().__init__(context, node, sum(int(unit.count) for unit in repaired))

    def _solve_life(self) -> Solved:
        if self._group.is_plain_redundancy():
            counted = k_out_of_n_component(self._context, self._node)
            return Solved(counted, counted.life_about)
        return self._context.cache.get(self._group, lambda: _standby_life(self._group, self._context.progress))

    def _is_sure_to_fail(self) -> bool:
        return not any(row.life.tails(np.inf).works for row in (*self._group.running, *self._group.spares))


class LoadedComponent(_DependentGroup[Consecutive]):
    def __init__(self, context: Context, node: Consecutive) -> None:
        self._rates = loaded_rates(node, int(node.k))
        super().__init__(context, node, 0 if node.repair is None else int(node.n))

    def _solve_life(self) -> Solved:
        row = int(self._node.n), self._rates, self._node.circular
        return self._context.cache.get((LoadedComponent, *row), lambda: _loaded_life(*row, self._context.progress))

    def _is_sure_to_fail(self) -> bool:
        return all(self._rates)


def loaded_rates(node: Consecutive, count: int) -> tuple[float, ...]:
    """A unit's rate for each j below `count`."""
    assert isinstance(node.life, Exponential)
    assert node.load is not None
    return tuple(node.life.evaluated_rate() * evaluate(node.load, {"j": failed}) for failed in range(count))


def _standby_life(group: standby.Standby, progress: Progress) -> Solved:
    if has_chain(group):
        with suppress(TooLargeError, NotConvergedError):
            return _by_chain(standby_chain(group, progress), progress)
    if is_convolvable(group):
        with suppress(NotConvergedError):
            about = About("convolution of the standby units' lives", "numerical", convolution.TOLERANCE)
            return Solved(ColdStandby(group, progress), about)
    return _by_simulation(standby.simulated_lives(group, progress), "standby group")


def _loaded_life(n: int, rates: tuple[float, ...], circular: bool, progress: Progress) -> Solved:
    with suppress(TooLargeError, NotConvergedError):
        return _by_chain(loaded.loaded_chain(n, np.array(rates), circular, progress), progress)
    return _by_simulation(loaded.simulated_lives(n, np.array(rates), circular, progress), "loaded group")


def _by_chain(chain: Chain, progress: Progress) -> Solved:
    life, method = chain_life.chain_life(chain, progress), f"the group's Markov chain of {chain.size:,} states"
    exact = isinstance(life, chain_life.SmallChainLife)
    return Solved(life, About(method) if exact else About(method, "numerical", chain_life.TOLERANCE))


def _by_simulation(lives: Floats, subject: str) -> Solved:
    return Solved(SampledLife(lives), About(f"{len(lives):,} seeded histories of the {subject}", "simulated"))
