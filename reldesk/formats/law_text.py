"""A law in a few characters, for a block's face and a table's cell."""

from collections.abc import Callable
from typing import Any

from reldesk.formats.figures import figure
from reldesk.model import laws
from reldesk.model.values import Number


def short_law(law: laws.Law, time_unit: str) -> str:
    return _FORMS[type(law)](law, time_unit)


def _short(number: Number | None) -> str:
    return number if isinstance(number, str) else figure(number)


def _exponential(law: laws.Exponential, unit: str) -> str:
    return f"λ {_short(law.rate)} /{unit}" if law.mean is None else f"mean {_short(law.mean)} {unit}"


def _weibull(law: laws.Weibull, unit: str) -> str:
    location = f" γ {_short(law.location)}" if law.location else ""
    return f"β {_short(law.shape)} η {_short(law.scale)}{location} {unit}"


_FORMS: dict[type[laws.Law], Callable[[Any, str], str]] = {
    laws.Exponential: _exponential,
    laws.Weibull: _weibull,
    laws.Lognormal: lambda law, unit: f"LogN μ {_short(law.mu)} σ {_short(law.sigma)}",
    laws.Normal: lambda law, unit: f"N {_short(law.mean)} ± {_short(law.sd)} {unit}",
    laws.Gamma: lambda law, unit: f"Γ {_short(law.shape)}, {_short(law.rate)} /{unit}",
    laws.Uniform: lambda law, unit: f"{_short(law.low)} to {_short(law.high)} {unit}",
    laws.Erlang: lambda law, unit: f"Erlang {_short(law.phases)}, {_short(law.rate)} /{unit}",
    laws.Hypoexponential: lambda law, unit: f"Hypoexp, {len(law.rates)} phases",
    laws.Hyperexponential: lambda law, unit: f"Hyperexp, {len(law.rates)} phases",
    laws.PhaseType: lambda law, unit: f"PH, {len(law.initial)} phases",
    laws.Constant: lambda law, unit: f"at {_short(law.time)} {unit}",
    laws.Probability: lambda law, unit: f"p {_short(law.works)}",
}
