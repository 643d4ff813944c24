"""The twelve laws of a time to failure or to repair."""

import math
import typing
from collections.abc import Iterator
from typing import Annotated, ClassVar

from reldesk.model.values import PER_TIME, TIME, Fault, Number, Quantity, Value, tag_of

MOST_PHASES = 1000
# Wide enough for thirds typed to nine digits, and too narrow to hide a slip.
SUM_TOLERANCE = 1e-8


def sum_fault(field: str, shares: typing.Iterable[Number]) -> Iterator[Fault]:
    total = math.fsum(map(float, shares))
    if abs(total - 1) > SUM_TOLERANCE:
        yield Fault((field,), f"the probabilities must sum to 1, but they sum to {total:.10g}.")


def _phase_count_fault(field: str, count: int) -> Iterator[Fault]:
    if not 1 <= count <= MOST_PHASES:
        yield Fault((field,), f"needs from 1 to {MOST_PHASES:,} values, but has {count:,}.")


class LawBase(Value, frozen=True, tag_field="law"):
    label: ClassVar[str]


class Exponential(LawBase, frozen=True, kw_only=True, tag="exponential"):
    label: ClassVar[str] = "Exponential"
    rate: Annotated[Number | None, Quantity("Rate", PER_TIME)] = None
    mean: Annotated[Number | None, Quantity("Mean", TIME, positive=True)] = None

    def faults(self) -> Iterator[Fault]:
        if (self.rate is None) == (self.mean is None):
            yield Fault(("rate",), "an exponential law needs either a rate or a mean, and not both.")

    def evaluated_rate(self) -> float:
        return float(self.rate or 0) if self.mean is None else 1 / float(self.mean)


class Weibull(LawBase, frozen=True, kw_only=True, tag="weibull"):
    label: ClassVar[str] = "Weibull"
    shape: Annotated[Number, Quantity("Shape β", positive=True, help="Above 1 the item wears out.")]
    scale: Annotated[Number, Quantity("Scale η", TIME, positive=True, help="63.2% have failed by this age.")]
    location: Annotated[Number, Quantity("Location γ", TIME, help="Nothing fails before this age.")] = 0


class Lognormal(LawBase, frozen=True, kw_only=True, tag="lognormal"):
    label: ClassVar[str] = "Lognormal"
    mu: Annotated[Number, Quantity("μ", "ln {time}", least=-700, most=700, help="The mean of the logarithm.")]
    sigma: Annotated[Number, Quantity("σ", positive=True, help="The standard deviation of the logarithm.")]


class Normal(LawBase, frozen=True, kw_only=True, tag="normal"):
    label: ClassVar[str] = "Normal"
    mean: Annotated[Number, Quantity("Mean", TIME, least=None, help="Before negative times are cut off.")]
    sd: Annotated[Number, Quantity("Std deviation", TIME, positive=True)]


class Gamma(LawBase, frozen=True, kw_only=True, tag="gamma"):
    label: ClassVar[str] = "Gamma"
    shape: Annotated[Number, Quantity("Shape", positive=True)]
    rate: Annotated[Number, Quantity("Rate", PER_TIME, positive=True)]


class Uniform(LawBase, frozen=True, kw_only=True, tag="uniform"):
    label: ClassVar[str] = "Uniform"
    low: Annotated[Number, Quantity("Low", TIME)]
    high: Annotated[Number, Quantity("High", TIME)]

    def faults(self) -> Iterator[Fault]:
        if not float(self.high) > float(self.low):
            yield Fault(("high",), f"must be more than low ({self.low}). For one fixed time, use the constant law.")


class Erlang(LawBase, frozen=True, kw_only=True, tag="erlang"):
    label: ClassVar[str] = "Erlang"
    phases: Annotated[Number, Quantity("Phases", least=1, most=1e6, whole=True)]
    rate: Annotated[Number, Quantity("Phase rate", PER_TIME, positive=True)]


class Hypoexponential(LawBase, frozen=True, kw_only=True, tag="hypoexponential"):
    label: ClassVar[str] = "Hypoexponential"
    rates: Annotated[tuple[Number, ...], Quantity("Rates", PER_TIME, positive=True, help="Phases in sequence.")]

    def faults(self) -> Iterator[Fault]:
        return _phase_count_fault("rates", len(self.rates))


class Hyperexponential(LawBase, frozen=True, kw_only=True, tag="hyperexponential"):
    label: ClassVar[str] = "Hyperexponential"
    weights: Annotated[tuple[Number, ...], Quantity("Weights", most=1, help="The chance of each rate.")]
    rates: Annotated[tuple[Number, ...], Quantity("Rates", PER_TIME, positive=True)]

    def faults(self) -> Iterator[Fault]:
        yield from _phase_count_fault("rates", len(self.rates))
        if len(self.weights) != len(self.rates):
            yield Fault(("weights",), f"there are {len(self.weights)} weights for {len(self.rates)} rates.")
        else:
            yield from sum_fault("weights", self.weights)


class PhaseType(LawBase, frozen=True, kw_only=True, tag="phase_type"):
    label: ClassVar[str] = "Phase type"
    initial: Annotated[tuple[Number, ...], Quantity("Start vector", most=1)]
    generator: Annotated[tuple[tuple[Number, ...], ...], Quantity("Generator", PER_TIME, least=None)]

    def faults(self) -> Iterator[Fault]:
        size = len(self.initial)
        yield from _phase_count_fault("initial", size)
        yield from sum_fault("initial", self.initial)
        if len(self.generator) != size or any(len(row) != size for row in self.generator):
            yield Fault(("generator",), f"must be square, {size} by {size}, to match the start vector.")
            return
        rows = [[float(rate) for rate in row] for row in self.generator]
        if faults := list(_sign_faults(rows)):
            yield from faults
        elif stuck := _phases_never_absorbed(rows):
            cure = "Make the sum of a row that it leads to negative."
            yield Fault(("generator", stuck[0]), f"the generator never absorbs from phase {stuck[0] + 1}. {cure}")


def _exit_rate(rows: list[list[float]], phase: int) -> float:
    rate = -math.fsum(rows[phase])
    # Rounding leaves a little over in a row such as -0.3, 0.1, 0.2.
    return 0.0 if abs(rate) <= 4e-16 * abs(rows[phase][phase]) else rate


def _sign_faults(rows: list[list[float]]) -> Iterator[Fault]:
    for phase, row in enumerate(rows):
        for other, rate in enumerate(row):
            if other != phase and rate < 0:
                message = f"the rate from phase {phase + 1} to phase {other + 1} must not be negative."
                yield Fault(("generator", phase, other), message)
        if _exit_rate(rows, phase) < -1e-12 * abs(row[phase]):
            cure = "The diagonal is minus the total rate of leaving the phase."
            yield Fault(("generator", phase, phase), f"row {phase + 1} sums to more than 0. {cure}")


def _phases_never_absorbed(rows: list[list[float]]) -> list[int]:
    stuck = {phase for phase in range(len(rows)) if _exit_rate(rows, phase) <= 0}
    absorbed = [phase for phase in range(len(rows)) if phase not in stuck]
    while absorbed:
        target = absorbed.pop()
        feeding = {phase for phase in stuck if rows[phase][target] > 0}
        stuck -= feeding
        absorbed += feeding
    return sorted(stuck)


class Constant(LawBase, frozen=True, kw_only=True, tag="constant"):
    label: ClassVar[str] = "Constant"
    time: Annotated[Number, Quantity("Time", TIME)]


class Probability(LawBase, frozen=True, kw_only=True, tag="probability"):
    label: ClassVar[str] = "Fixed probability"
    works: Annotated[Number, Quantity("Works", most=1, help="The chance of working, the same at all times.")]


Law = (
    Exponential
    | Weibull
    | Lognormal
    | Normal
    | Gamma
    | Uniform
    | Erlang
    | Hypoexponential
    | Hyperexponential
    | PhaseType
    | Constant
    | Probability
)
LAWS: dict[str, type[Law]] = {tag_of(law): law for law in typing.get_args(Law)}


def duration_fault(field: str, law: Law | None) -> Iterator[Fault]:
    """For a field that must hold a length of time, which a fixed probability is not."""
    if isinstance(law, Probability):
        yield Fault((field,), "needs a law of time, and a fixed probability is not one.")
