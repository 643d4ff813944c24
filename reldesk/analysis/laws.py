"""Turns an evaluated model law into the engine's law."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from reldesk.analysis.context import Context
from reldesk.analysis.law_preview import LawPreview
from reldesk.engine import laws as engine
from reldesk.engine.lifetime.life import Life
from reldesk.engine.lifetime.times import curve_times
from reldesk.model import laws as model
from reldesk.model.errors import RelDeskError
from reldesk.model.evaluation import evaluated
from reldesk.model.values import Number


def _floats(numbers: Iterable[Number]) -> tuple[float, ...]:
    return tuple(map(float, numbers))


_CONVERSIONS: dict[type[model.Law], Callable[[Any], engine.Law]] = {
    model.Exponential: lambda law: engine.Exponential(law.evaluated_rate()),
    model.Weibull: lambda law: engine.Weibull(float(law.shape), float(law.scale), float(law.location)),
    model.Lognormal: lambda law: engine.Lognormal(float(law.mu), float(law.sigma)),
    model.Normal: lambda law: engine.Normal(float(law.mean), float(law.sd)),
    model.Gamma: lambda law: engine.Gamma(float(law.shape), float(law.rate)),
    model.Uniform: lambda law: engine.Uniform(float(law.low), float(law.high)),
    model.Erlang: lambda law: engine.Erlang(float(law.phases), float(law.rate)),
    model.Hypoexponential: lambda law: engine.Hypoexponential(_floats(law.rates)),
    model.Hyperexponential: lambda law: engine.Hyperexponential(_floats(law.weights), _floats(law.rates)),
    model.PhaseType: lambda law: engine.PhaseType(_floats(law.initial), tuple(map(_floats, law.generator))),
    model.Constant: lambda law: engine.Constant(float(law.time)),
    model.Probability: lambda law: engine.Probability(float(law.works)),
}


def engine_law(law: model.Law) -> engine.Law:
    """The law must be evaluated and free of errors."""
    return _CONVERSIONS[type(law)](law)


def kept_law(context: Context, law: model.Law) -> engine.Law:
    """As `engine_law`, but a law that holds a solved chain is kept for the next job."""
    made = _CONVERSIONS[type(law)](law)
    return made if made.broadcasts else context.cache.get(made, lambda: made)


def optional_engine_law(law: model.Law | None) -> engine.Law | None:
    return None if law is None else engine_law(law)


def preview(context: Context, law: model.Law, parameters: Mapping[str, float]) -> LawPreview:
    """The worker's task for the inspector. Raises RelDeskError if the law has an error."""
    plain, faults = evaluated(law, parameters)
    if errors := [fault.message for fault in faults if not fault.warning]:
        raise RelDeskError(errors[0])
    shown = engine_law(plain)
    times = curve_times(Life(shown.tails, shown.landmarks()))
    reliability = np.asarray(shown.tails(times).works)
    return LawPreview(times, reliability, shown.density(times), shown.hazard(times), shown.mean())
