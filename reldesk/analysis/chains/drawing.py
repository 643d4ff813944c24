"""The worker's task for "Show as state diagram"."""

from collections.abc import Mapping
from statistics import fmean
from typing import cast

from reldesk.analysis.chains.generating import Generated, Generator, alone, honoured, rules_of
from reldesk.analysis.chains.naming import Namer
from reldesk.analysis.chains.places import plain
from reldesk.analysis.chains.rules import Rules
from reldesk.analysis.chains.written import as_typed, remembering, restored
from reldesk.analysis.context import Context
from reldesk.analysis.job import NotSolvableError
from reldesk.engine.arrays import Progress
from reldesk.engine.errors import EngineError, TooLargeError
from reldesk.model.base import ModelBase, unique_name
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.markov import MarkovModel, State, Transition
from reldesk.model.problems import check_model
from reldesk.model.project import Project
from reldesk.model.rbd import Diagram, Junction
from reldesk.model.values import replace

# Past this, like units are counted instead of named.
MOST_STATES_BY_UNIT = 150
MOST_STATES_SHOWN = 20_000
_COLUMN, _ROW = 260, 120

_NOTES = (
    "Generated from {origin}; later changes there do not show here. Each column has one more failure than the last. "
    "Rates keep their expressions, except that loads and general phase-type laws become numbers."
)


def state_diagram(context: Context, project: Project, name: str, node: str | None = None) -> MarkovModel:
    """The chain of the named block diagram, or of one of its nodes alone, under a name that the project has free.

    Raises RelDeskError if there is none.
    """
    typed = project.model(name)
    if not isinstance(typed, Diagram):
        raise RelDeskError(f"Model {quoted(name)} is not a block diagram.")
    if node is not None:
        typed = _only(typed, node)
        project = replace(project, models=tuple(typed if model.name == name else model for model in project.models))
    checked = check_model(project, name)
    checked.refuse_errors()
    models = {inner: remembering(project.model(inner), model) for inner, model in checked.models.items()}
    origin = quoted(name) if node is None else f"{quoted(node)} in {quoted(name)}"
    try:
        rules, made = _generate(cast(Diagram, models[name]), models, context.progress)
    except (NotSolvableError, EngineError) as reason:
        raise RelDeskError(f"Cannot show {origin} as a state diagram: {reason}") from None
    states = _states(made, rules, node)
    arrows = zip(made.sources, made.targets, made.rates, made.costs, strict=True)
    return MarkovModel(
        name=unique_name(f"{node or name} states", project.names()),
        notes=_NOTES.format(origin=origin),
        times=typed.times,
        mission_time=typed.mission_time,
        states=states,
        transitions=tuple(
            Transition(source=states[source].id, target=states[target].id, rate=as_typed(rate), cost=as_typed(cost))
            for source, target, rate, cost in arrows
        ),
    )


def _only(diagram: Diagram, name: str) -> Diagram:
    """The node with the diagram's crews and ageing, so that it can be shown while the rest is half finished."""
    original = diagram.originals().get(name, name)
    node = next((node for node in diagram.nodes if node.id == original and not isinstance(node, Junction)), None)
    if node is None:
        raise RelDeskError(f"Model {quoted(diagram.name)} has no block or group {quoted(name)}.")
    single = alone(node)
    return replace(diagram, nodes=single.nodes, links=single.links, common_causes=(), downtime_cost=0, sweep=None)


def _generate(diagram: Diagram, models: Mapping[str, ModelBase], progress: Progress) -> tuple[Rules, Generated]:
    flat = restored(honoured(diagram, models), diagram, models)

    def attempt(lumped: bool, most: int) -> tuple[Rules, Generated]:
        rules = rules_of(diagram, flat, lumped)
        return rules, Generator(rules, plain(diagram.downtime_cost), progress, most_states=most).run()

    try:
        return attempt(False, MOST_STATES_BY_UNIT)
    except TooLargeError:
        return attempt(True, MOST_STATES_SHOWN)


def _states(made: Generated, rules: Rules, group: str | None) -> tuple[State, ...]:
    namer = Namer(rules, group)
    places = _layout(made, [len(rules.failed_kinds(situation)) for situation in made.situations])
    states, taken = [], set[str]()
    for at, situation in enumerate(made.situations):
        taken.add(name := unique_name(namer.name(situation), taken))
        (x, y), initial, cost_rate = places[at], as_typed(made.initial.get(at, 0)), as_typed(made.cost_rates[at])
        states.append(State(id=name, x=x, y=y, up=made.up[at], initial=initial, cost_rate=cost_rate))
    return tuple(states)


def _layout(made: Generated, failures: list[int]) -> dict[int, tuple[int, int]]:
    """A column for each number of failures, in which a state is level with those to its left that lead to it."""
    columns: dict[int, list[int]] = {}
    for state, count in enumerate(failures):
        columns.setdefault(count, []).append(state)
    causes: list[list[int]] = [[] for _ in failures]
    for source, target in zip(made.sources, made.targets, strict=True):
        if failures[source] < failures[target]:
            causes[target].append(source)
    places: dict[int, tuple[int, int]] = {}
    for column, count in enumerate(sorted(columns)):
        states = sorted(columns[count], key=lambda state: fmean([places[cause][1] for cause in causes[state]] or [0]))
        for row, state in enumerate(states):
            places[state] = column * _COLUMN, (2 * row + 1 - len(states)) * _ROW // 2
    return places
