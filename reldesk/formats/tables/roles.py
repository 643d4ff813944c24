"""What a column can mean, and the headings that say so."""

from dataclasses import dataclass

from reldesk.model.laws import Erlang, Exponential, Probability, Weibull
from reldesk.model.markov import State, Transition
from reldesk.model.rbd import Block, KOutOfN
from reldesk.model.rbd.groups import MOST_UNITS
from reldesk.model.studies.allocation import Option, Subsystem
from reldesk.model.values import PER_TIME, TIME, Quantity, Value, quantities_of


@dataclass(frozen=True)
class Role:
    label: str
    # Other headings, between commas, with the likeliest first.
    synonyms: str = ""
    # The range and the dimension of its numbers; None for text.
    quantity: Quantity | None = None
    # The unit that the heading implies.
    unit: str = ""
    # Text with times inside it, such as a law.
    holds_times: bool = False
    # Whether several columns may have it.
    repeats: bool = False

    @property
    def dimension(self) -> str:
        """TIME, PER_TIME, or "" if the column's unit is not one of time."""
        return TIME if self.holds_times else self.quantity.unit if self.quantity else ""


def _of(kind: type[Value], field: str) -> Quantity:
    return quantities_of(kind)[field]


_RATE, _MEAN = _of(Exponential, "rate"), _of(Exponential, "mean")
_COUNT = Quantity("Count", whole=True, most=1e12)

ROLES = {
    "name": Role(
        "Name",
        "block name, component name, part name, block, component, part, item, equipment, node, id, tag, "
        "bezeichnung, komponente, nom, 이름, 명칭, 부품명, 부품",
    ),
    "rate": Role("Failure rate", "rate, lambda, λ, hazard rate, ausfallrate, 고장률, 고장율", _RATE),
    "fpmh": Role("FPMH", "", _RATE, "FPMH"),
    "fit": Role("FIT", "fits, fit rate", _RATE, "FIT"),
    "mtbf": Role("MTBF", "mean time between failures, mean time between failure", _MEAN),
    "mttf": Role("MTTF", "mean time to failure, mean life", _MEAN),
    "reliability": Role("Reliability", "zuverlässigkeit, 신뢰도", _of(Probability, "works")),
    "shape": Role("Shape", "beta, β, weibull shape, weibull beta, shape parameter, 형상모수", _of(Weibull, "shape")),
    "scale": Role(
        "Scale",
        "eta, η, weibull scale, weibull eta, scale parameter, characteristic life, 척도모수",
        _of(Weibull, "scale"),
    ),
    "location": Role("Weibull location", "location parameter, location, gamma, γ", _of(Weibull, "location")),
    "phases": Role("Phases", "erlang phases, stages", _of(Erlang, "phases")),
    "life_law": Role("Life law", "life distribution, failure distribution, distribution, law", holds_times=True),
    "mttr": Role("MTTR", "mean time to repair, mean repair time, repair time, 수리시간", _MEAN),
    "repair_rate": Role("Repair rate", "수리율", _RATE),
    "repair_law": Role("Repair law", "repair distribution", holds_times=True),
    "repair_cost": Role("Repair cost", "", _of(Block, "repair_cost")),
    "quantity": Role(
        "Quantity", "qty, count, anzahl, menge, 수량", Quantity("Units", least=1, most=MOST_UNITS, whole=True)
    ),
    "k": Role("Must work", "k, units needed", _of(KOutOfN, "k")),
    "after": Role("After", "predecessors, predecessor, fed by, vorgänger, 선행"),
    "other": Role("Other fields", holds_times=True),
    "subsystem": Role("Subsystem", "stage, teilsystem, 하위시스템"),
    "option": Role("Option", "choice, alternative"),
    "max_units": Role("Max units", "maximum units, most units, n max", _of(Subsystem, "max_units")),
    "resource": Role("Resource", "", _of(Option, "uses"), repeats=True),
    "from": Role("From", "from state, source, source state, von"),
    "to": Role("To", "to state, target, target state, destination, nach"),
    "transition_rate": Role("Rate", "transition rate, failure rate, 전이율", _RATE),
    "mean_time": Role("Mean time", "", _MEAN),
    "cost": Role("Cost", "", _of(Transition, "cost")),
    "from_up": Role("From is up", "from up"),
    "to_up": Role("To is up", "to up"),
    "state": Role("State"),
    "up": Role("Up", "is up, working"),
    "initial": Role("Initial", "initial probability", _of(State, "initial")),
    "rates": Role("Rates of a state", "", Quantity("Rate", PER_TIME, least=None), repeats=True),
    "links": Role("Links of a block", "", Quantity("Link", most=1, whole=True), repeats=True),
    "time": Role(
        "Time",
        "times, age, life, lifetime, time to failure, failure time, failure times, ttf, operating time, "
        "state end time, zeit, 시간, 고장시간",
        Quantity("Time", TIME),
    ),
    "status": Role("Status", "failed, failure, event, state, state f or s, f/s, f or s, zustand, 상태"),
    "censored": Role("Censored", "suspended, suspension, right censored, is censored, zensiert"),
    "count": Role(
        "Count", "counts, quantity, qty, frequency, freq, number in state, number of units, anzahl, 수량, 개수", _COUNT
    ),
    "failures": Role("Failures", "number failed, number of failures", _COUNT),
    "suspensions": Role("Suspensions", "number suspended, number of suspensions, survivors", _COUNT),
}

LIFE = ("rate", "fpmh", "fit", "mtbf", "mttf", "reliability", "shape", "scale", "location", "phases", "life_law")
REPAIR = ("mttr", "repair_rate", "repair_law")
