"""How many events a history will take, roughly, and whether time can advance at all."""

import math
from functools import cache

import numpy as np

from reldesk.engine.errors import EngineError
from reldesk.engine.laws import Law
from reldesk.engine.simulation.description import Chain, System, Unit

# Late in a history the clock still has three digits for a span of this share of the horizon.
LEAST_SHARE = 1e-13


def events_per_history(system: System, horizon: float) -> float:
    """Raises EngineError if a cycle takes no time, or a span is too short for the clock."""
    mean = cache(lambda law: float(law.limited_mean(horizon)))

    def of_unit(unit: Unit) -> float:
        spans = {"preventive age": unit.preventive_age, "preventive period": unit.preventive_period}
        spans["test period"] = unit.test_period
        durations: dict[str, Law] = {"preventive duration": unit.preventive_duration}
        if unit.repair is not None:
            durations["repair"] = unit.repair
            life = min(mean(law) for law in (unit.life, unit.dormant_life) if law is not None)
            spans["life with its repair"] = life + mean(unit.repair)
            if not spans["life with its repair"]:
                raise EngineError(
                    f'"{unit.name}" has zero life and zero repair time, so time cannot advance. Lengthen either.'
                )
        _refuse_short(unit.name, spans | {name: mean(law) for name, law in durations.items() if mean(law)}, horizon)
        if not unit.test_cost:
            del spans["test period"]
        return 1 + sum(2 * horizon / span for span in spans.values())

    chains = [assembly for assembly in system.assemblies if isinstance(assembly, Chain)]
    return sum(map(of_unit, system.units)) + sum(_of_chain(chain, horizon) for chain in chains)


def _of_chain(chain: Chain, horizon: float) -> float:
    rates = np.bincount(chain.sources, chain.rates, len(chain.up))
    fastest = float(rates.max())
    _refuse_short(chain.name, {"stay in a state": 1 / fastest if fastest else math.inf}, horizon)
    return 1 + 2 * horizon * float(rates @ chain.initial)


def _refuse_short(name: str, spans: dict[str, float], horizon: float) -> None:
    for what, span in spans.items():
        if span < LEAST_SHARE * horizon:
            raise EngineError(
                f'the {what} of "{name}", {span:.3g}, is too short beside the horizon for time to advance by it.'
                " Lengthen it, or shorten the horizon."
            )
