"""A state diagram: a continuous-time Markov chain with up and down states."""

from array import array
from collections.abc import Iterator
from typing import Annotated, ClassVar, NamedTuple

import msgspec

from reldesk.model.base import Annotation, Coordinate, ModelBase, id_faults
from reldesk.model.errors import quoted, suggestion
from reldesk.model.evaluation import SoundValues, are_sound
from reldesk.model.laws import sum_fault
from reldesk.model.values import ITEM_ID, PER_TIME, Fault, Number, Quantity, Value, replace

# A larger chain is an imported one, whose unreachable states the solver finds far sooner.
MOST_TRANSITIONS_WALKED = 20_000
UNREACHABLE = "cannot be reached from an initial state"


class State(Value, frozen=True, kw_only=True, gc=False):
    id: Annotated[str, ITEM_ID]
    x: Coordinate | None = None
    y: Coordinate | None = None
    up: bool
    initial: Annotated[Number, Quantity("Initial", most=1, help="The chance of starting in this state.")] = 0
    cost_rate: Annotated[Number, Quantity("Cost rate", PER_TIME, least=None, help="While in this state.")] = 0

    def title(self) -> str:
        return f"state {quoted(self.id)}"


class Transition(Value, frozen=True, kw_only=True, gc=False):
    source: Annotated[str, ITEM_ID] = msgspec.field(name="from")
    target: Annotated[str, ITEM_ID] = msgspec.field(name="to")
    rate: Annotated[Number, Quantity("Rate", PER_TIME)]
    cost: Annotated[Number, Quantity("Cost", least=None, help="Charged each time the transition is taken.")] = 0

    def title(self) -> str:
        return f"transition {quoted(self.source)} → {quoted(self.target)}"


class Columns(NamedTuple):
    """Transitions without costs. Their ends are positions among the distinct `ids`, and their rates are in range."""

    ids: list[str]
    sources: "array[int]"
    targets: "array[int]"
    rates: "array[float]"


class NumberedTransitions(SoundValues[Transition]):
    """A large chain is also kept in columns: looking up a million ids takes longer than solving it."""

    columns: Columns

    @classmethod
    def of(cls, columns: Columns) -> "NumberedTransitions":
        # One string for each state, and one number for each rate, is shared by all the transitions that name it.
        ids, shared = columns.ids, {rate: rate for rate in columns.rates}
        rows = zip(columns.sources, columns.targets, columns.rates, strict=True)
        made = cls([Transition(source=ids[source], target=ids[target], rate=shared[r]) for source, target, r in rows])
        made.columns = columns
        return made


class MarkovModel(ModelBase, frozen=True, kw_only=True, tag="markov"):
    label: ClassVar[str] = "State diagram"

    states: tuple[State, ...] = ()
    transitions: tuple[Transition, ...] = ()
    annotations: tuple[Annotation, ...] = ()

    def columns(self) -> Columns | None:
        """The transitions by the positions of their states, if they were read so and those still hold."""
        if not isinstance(self.transitions, NumberedTransitions):
            return None
        columns = self.transitions.columns
        return columns if columns.ids == [state.id for state in self.states] else None

    def with_columns(self) -> "MarkovModel":
        """An equal model, which has `columns` if it is large and they can hold it."""
        transitions, ids = self.transitions, [state.id for state in self.states]
        if len(transitions) <= MOST_TRANSITIONS_WALKED or any(id_faults("states", ids)):
            return self
        number = {name: at for at, name in enumerate(ids)}
        try:
            sources = array("i", [number[transition.source] for transition in transitions])
            targets = array("i", [number[transition.target] for transition in transitions])
        except KeyError:
            return self
        if not are_sound(transitions) or any(transition.cost for transition in transitions):
            return self
        numbered = NumberedTransitions(transitions)
        numbered.columns = Columns(ids, sources, targets, array("d", [float(each.rate) for each in transitions]))
        return replace(self, transitions=numbered)

    def identity_faults(self) -> Iterator[Fault]:
        if self.columns():
            return
        ids = [state.id for state in self.states]
        known = set(ids)
        if len(known) < len(ids) or not all(map(str.strip, ids)):
            yield from id_faults("states", ids)
        for transition in self.transitions:
            if transition.source not in known or transition.target not in known:
                missing = transition.target if transition.source in known else transition.source
                cure = suggestion(missing, known) or " Add the state, or remove the transition."
                at = self.transitions.index(transition)
                yield Fault(("transitions", at), f"there is no state {quoted(missing)}.{cure}")
                return

    def faults(self) -> Iterator[Fault]:
        if not self.states:
            yield Fault((), "the diagram has no states. Add one.")
            return
        if wrong_sum := next(sum_fault("states", [state.initial for state in self.states if state.initial]), None):
            message = wrong_sum.message.replace("the probabilities", "the states' initial probabilities")
            yield Fault((), f"{message} Give the state that it starts in an initial probability of 1.")
        elif len(self.transitions) <= MOST_TRANSITIONS_WALKED:
            reached = self._reached()
            message = f"{UNREACHABLE}, so its probability is 0. Add a transition into it, with a rate above 0."
            for at, state in enumerate(self.states):
                if state.id not in reached:
                    yield Fault(("states", at), message, warning=True)

    def _reached(self) -> set[str]:
        targets: dict[str, list[str]] = {}
        for transition in self.transitions:
            if transition.rate:
                targets.setdefault(transition.source, []).append(transition.target)
        waiting = [state.id for state in self.states if state.initial]
        reached = set(waiting)
        while waiting:
            new = set(targets.get(waiting.pop(), ())) - reached
            reached |= new
            waiting += new
        return reached
