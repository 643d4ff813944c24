"""Edits of a state diagram."""

from collections.abc import Collection

from reldesk.model.base import unique_name
from reldesk.model.layout.drawn import STATE_SIZE, boxes_of, coordinate
from reldesk.model.layout.geometry import Box, BoxIndex, Place
from reldesk.model.markov import MarkovModel, State, Transition
from reldesk.model.values import replace

_USUAL_FAILURE_RATE = 0.001
_USUAL_REPAIR_RATE = 0.1


def add_state(model: MarkovModel, up: bool, place: Place) -> MarkovModel:
    """The new state is last, and clear of the others. The first one of all is where the system starts."""
    name = unique_name("Up" if up else "Down", [state.id for state in model.states])
    drop = BoxIndex(boxes_of(model)).drop_to_clear(Box.around(place, STATE_SIZE))
    state = State(id=name, x=coordinate(place[0]), y=coordinate(place[1] + drop), up=up, initial=int(not model.states))
    return replace(model, states=(*model.states, state))


def add_transition(model: MarkovModel, source: str, target: str) -> MarkovModel:
    """It starts with a repair's rate if it leaves a down state or runs against another, and else with a failure's."""
    is_up = next(state.up for state in model.states if state.id == source)
    returns = any((arrow.source, arrow.target) == (target, source) for arrow in model.transitions)
    rate = _USUAL_FAILURE_RATE if is_up and not returns else _USUAL_REPAIR_RATE
    return replace(model, transitions=(*model.transitions, Transition(source=source, target=target, rate=rate)))


def set_up(model: MarkovModel, names: Collection[str], up: bool) -> MarkovModel:
    return replace(model, states=tuple(replace(state, up=up) if state.id in names else state for state in model.states))


def start_in(model: MarkovModel, name: str) -> MarkovModel:
    return replace(model, states=tuple(replace(state, initial=int(state.id == name)) for state in model.states))
