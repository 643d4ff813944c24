"""Walks from a diagram's first situations to all that can follow, and so makes its chain."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NoReturn

from reldesk.analysis.chains.counting import least_states, least_up_states
from reldesk.analysis.chains.places import SIMULATE, Places, plain
from reldesk.analysis.chains.rules import Rules, Situation
from reldesk.analysis.job import NotSolvableError
from reldesk.analysis.rbd.flat_diagram import FlatDiagram
from reldesk.analysis.rbd.flattening import flatten
from reldesk.engine.arrays import Progress, no_progress
from reldesk.engine.errors import TooLargeError
from reldesk.engine.markov import Chain
from reldesk.model.base import ModelBase
from reldesk.model.rbd import END, START, Diagram, Link, Node
from reldesk.model.rbd.simulation_only import simulation_only_refusal

MOST_STATES = 200_000
# Each state is held, and tried for whether it works, at a cost that grows with the diagram.
MOST_STATES_TIMES_PARTS = 20_000_000


@dataclass
class Generated:
    """A chain in lists. In one that stops at the first failure, state 0 stands for all that are down."""

    situations: list[Situation] = field(default_factory=list)
    up: list[bool] = field(default_factory=list)
    initial: dict[int, float] = field(default_factory=dict)
    cost_rates: list[float] = field(default_factory=list)
    sources: list[int] = field(default_factory=list)
    targets: list[int] = field(default_factory=list)
    rates: list[float] = field(default_factory=list)
    costs: list[float] = field(default_factory=list)

    def chain(self) -> Chain:
        initial = [self.initial.get(state, 0.0) for state in range(len(self.up))]
        return Chain.of(initial, self.sources, self.targets, self.rates, self.up, self.cost_rates, self.costs)


def honoured(diagram: Diagram, models: Mapping[str, ModelBase]) -> FlatDiagram:
    """The diagram's units, unless it has a feature that only a simulation honours."""
    if refusal := simulation_only_refusal(diagram, models):
        raise NotSolvableError(refusal)
    return flatten(diagram, models)


def rules_of(diagram: Diagram, flat: FlatDiagram, lumped: bool) -> Rules:
    hardware = Places(flat, lumped)
    repaired = sum(len(kind.signals) for kind in hardware.kinds if kind.is_repaired)
    crews = None if diagram.crews is None or int(diagram.crews) >= repaired else int(diagram.crews)
    return Rules(hardware, crews, diagram.ageing == "always")


def diagram_chain(
    diagram: Diagram,
    models: Mapping[str, ModelBase],
    progress: Progress = no_progress,
    *,
    to_first_failure: bool = False,
    lumped: bool = True,
) -> Chain:
    """The diagram and its models are evaluated. Raises NotSolvableError or TooLargeError."""
    rules = rules_of(diagram, honoured(diagram, models), lumped)
    return Generator(rules, plain(diagram.downtime_cost), progress, to_first_failure=to_first_failure).run().chain()


def group_chain(node: Node, progress: Progress = no_progress, *, lumped: bool = True) -> Chain:
    """The chain of one evaluated block or group, with a repairer for each unit that has a repair."""
    return diagram_chain(alone(node), {}, progress, lumped=lumped)


def alone(node: Node) -> Diagram:
    return Diagram(name=node.id, nodes=(node,), links=(Link(START, node.id), Link(node.id, END)))


class Generator:
    def __init__(
        self,
        rules: Rules,
        downtime_cost: float,
        progress: Progress,
        *,
        to_first_failure: bool = False,
        most_states: int = MOST_STATES,
    ) -> None:
        self._rules, self._downtime_cost, self._progress = rules, downtime_cost, progress
        self._stops = to_first_failure
        self._parts = rules.hardware.flat.first_gate + len(rules.hardware.flat.gates)
        self._most = min(most_states, MOST_STATES_TIMES_PARTS // self._parts)
        self._numbers: dict[Situation, int] = {}
        self._made = Generated([Situation((), (), ())], [False], {}, [0]) if to_first_failure else Generated()

    def run(self) -> Generated:
        rules, made = self._rules, self._made
        if not self._stops and rules.ages_while_down:
            self._check(least_states(rules))
        for starts in rules.starts():
            self._progress(0)
            self._check(len(starts))
        self._check(least_up_states(rules, min(starts, key=lambda start: len(rules.failed_kinds(start))), self._most))
        for situation, chance in starts.items():
            state = self._number(situation)
            made.initial[state] = made.initial.get(state, 0) + chance
        state = int(self._stops)
        while state < len(made.up):
            if state % 64 == 0:
                self._progress(state / len(made.up))
            self._expand(state)
            state += 1
        return made

    def _expand(self, state: int) -> None:
        made, numbers = self._made, self._numbers
        rates: dict[tuple[int, float], float] = {}
        for rate, situation, cost in self._rules.steps(made.situations[state], made.up[state]):
            if rate:
                key = numbers.get(situation) or self._number(situation), cost
                rates[key] = rates[key] + rate if key in rates else rate
        for (target, cost), rate in rates.items():
            made.sources.append(state)
            made.targets.append(target)
            made.rates.append(rate)
            made.costs.append(cost)

    def _number(self, situation: Situation) -> int:
        if situation in self._numbers:
            return self._numbers[situation]
        made, works = self._made, self._rules.works(situation)
        state = 0 if self._stops and not works else len(made.up)
        self._numbers[situation] = state
        if state == len(made.up):
            made.situations.append(situation)
            made.up.append(works)
            made.cost_rates.append(self._rules.cost_rate(situation) + (0 if works else self._downtime_cost))
        if len(made.up) > self._most or len(self._numbers) * self._parts > MOST_STATES_TIMES_PARTS:
            self._refuse("more")
        if len(self._numbers) % 64 == 0:
            self._progress((made.sources[-1] if made.sources else 0) / len(made.up))
        return state

    def _check(self, least: int) -> None:
        if least > self._most:
            self._refuse(f"at least {least:,}" if least < 10**12 else "over a million million")

    def _refuse(self, count: str) -> NoReturn:
        raise TooLargeError(
            f"the limit for this diagram's Markov chain is {self._most:,} states, and it has {count}. {SIMULATE}"
        )
