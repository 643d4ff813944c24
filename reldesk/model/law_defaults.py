"""Starting values for a law that the user has just chosen, on the time scale of the one before."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from reldesk.model import laws
from reldesk.model.evaluation import evaluated
from reldesk.model.rounding import to_digits

USUAL_LIFE = 10_000.0
USUAL_REPAIR = 8.0


def default_law(kind: type[laws.Law], time: float) -> laws.Law:
    """A law of the kind whose mean is near `time`."""
    return _DEFAULTS[kind](to_digits(time))


def typical_time(law: laws.Law | None, parameters: Mapping[str, float], otherwise: float) -> float:
    """A time of the order of the law's mean."""
    if law is None or type(law) not in _TYPICAL:
        return otherwise
    plain, faults = evaluated(law, parameters)
    time = 0 if faults else _TYPICAL[type(law)](plain)
    return time if 1e-100 < time < 1e100 else otherwise


_DEFAULTS: dict[type[laws.Law], Callable[[float], laws.Law]] = {
    laws.Exponential: lambda time: laws.Exponential(rate=to_digits(1 / time)),
    laws.Weibull: lambda time: laws.Weibull(shape=1.5, scale=time),
    laws.Lognormal: lambda time: laws.Lognormal(mu=round(math.log(time), 2), sigma=0.5),
    laws.Normal: lambda time: laws.Normal(mean=time, sd=to_digits(time / 5)),
    laws.Gamma: lambda time: laws.Gamma(shape=2, rate=to_digits(2 / time)),
    laws.Uniform: lambda time: laws.Uniform(low=to_digits(time / 2), high=to_digits(time * 1.5)),
    laws.Erlang: lambda time: laws.Erlang(phases=2, rate=to_digits(2 / time)),
    laws.Hypoexponential: lambda time: laws.Hypoexponential(rates=(to_digits(1.5 / time), to_digits(3 / time))),
    laws.Hyperexponential: lambda time: laws.Hyperexponential(
        weights=(0.2, 0.8), rates=(to_digits(5 / time), to_digits(0.833 / time))
    ),
    laws.PhaseType: lambda time: laws.PhaseType(
        initial=(1, 0), generator=((-to_digits(2 / time), to_digits(2 / time)), (0, -to_digits(2 / time)))
    ),
    laws.Constant: lambda time: laws.Constant(time=time),
    laws.Probability: lambda time: laws.Probability(works=0.99),
}

_TYPICAL: dict[type[laws.Law], Callable[[Any], float]] = {
    laws.Exponential: lambda law: 1 / law.evaluated_rate() if law.evaluated_rate() else 0,
    laws.Weibull: lambda law: law.scale + law.location,
    laws.Lognormal: lambda law: math.exp(law.mu),
    laws.Normal: lambda law: law.mean,
    laws.Gamma: lambda law: law.shape / law.rate,
    laws.Uniform: lambda law: (law.low + law.high) / 2,
    laws.Erlang: lambda law: law.phases / law.rate,
    laws.Hypoexponential: lambda law: sum(1 / rate for rate in law.rates),
    laws.Hyperexponential: lambda law: sum(weight / rate for weight, rate in zip(law.weights, law.rates, strict=True)),
    laws.PhaseType: lambda law: sum(-1 / row[phase] for phase, row in enumerate(law.generator)),
    laws.Constant: lambda law: law.time,
}
