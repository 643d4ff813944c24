"""A law in a few characters, for a block's face and a table's cell."""

from collections.abc import Callable
from typing import Any

from reldesk.formats.figures import figure
from reldesk.model import laws


def short_law(law: laws.Law, time_unit: str) -> str:
    return _FORMS[type(law)](law, time_unit)


def _exponential(law: laws.Exponential, unit: str) -> str:
    return f"λ {figure(law.rate)} /{unit}" if law.mean is None else f"mean {figure(law.mean)} {unit}"


def _weibull(law: laws.Weibull, unit: str) -> str:
    location = f" γ {figure(law.location)}" if law.location else ""
    return f"β {figure(law.shape)} η {figure(law.scale)}{location} {unit}"


_FORMS: dict[type[laws.Law], Callable[[Any, str], str]] = {
    laws.Exponential: _exponential,
    laws.Weibull: _weibull,
    laws.Lognormal: lambda law, unit: f"LogN μ {figure(law.mu)} σ {figure(law.sigma)}",
    laws.Normal: lambda law, unit: f"N {figure(law.mean)} ± {figure(law.sd)} {unit}",
    laws.Gamma: lambda law, unit: f"Γ {figure(law.shape)}, {figure(law.rate)} /{unit}",
    laws.Uniform: lambda law, unit: f"{figure(law.low)} to {figure(law.high)} {unit}",
    laws.Erlang: lambda law, unit: f"Erlang {figure(law.phases)}, {figure(law.rate)} /{unit}",
    laws.Hypoexponential: lambda law, unit: f"Hypoexp, {len(law.rates)} phases",
    laws.Hyperexponential: lambda law, unit: f"Hyperexp, {len(law.rates)} phases",
    laws.PhaseType: lambda law, unit: f"PH, {len(law.initial)} phases",
    laws.Constant: lambda law, unit: f"at {figure(law.time)} {unit}",
    laws.Probability: lambda law, unit: f"p {figure(law.works)}",
}
