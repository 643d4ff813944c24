"""The measures that diagrams give: each one's name, label, unit and help text, declared once.

A study declares its own measures in the same way. The window imports these declarations, so they import no engine.
"""

from dataclasses import dataclass
from enum import Enum, auto

from reldesk.model.values import PER_TIME, TIME


class Shape(Enum):
    SCALAR = auto()  # a float, an exact int or a bool
    ESTIMATE = auto()  # {"mean", "low", "high"}
    CURVE = auto()  # an array over the job's times
    CURVES = auto()  # {id: curve}
    VALUES = auto()  # {id: scalar}
    OTHER = auto()  # lists and dicts of plain values


@dataclass(frozen=True)
class Measure:
    name: str
    label: str
    shape: Shape
    help: str
    unit: str = ""
    symbol: str = ""

    def unit_in(self, time_unit: str) -> str:
        return self.unit.replace(TIME, time_unit)

    def heading(self, time_unit: str) -> str:
        return f"{self.label} ({self.unit_in(time_unit)})" if self.unit not in ("", COST) else self.label


_SCALAR, _CURVE, _CURVES = Shape.SCALAR, Shape.CURVE, Shape.CURVES
COST = "cost"
COST_PER_TIME = "cost/{time}"

RELIABILITY = Measure("reliability", "Reliability", _CURVE, "The chance of no system failure up to a time.", "", "R")
UNRELIABILITY = Measure("unreliability", "Unreliability", _CURVE, "The chance of a system failure by a time.", "", "F")
DENSITY = Measure("density", "Failure density", _CURVE, "The probability density of the life.", PER_TIME, "f")
HAZARD = Measure("hazard", "Hazard rate", _CURVE, "The rate of failure, given survival so far.", PER_TIME, "h")

MTTF = Measure("mttf", "Mean time to failure", _SCALAR, "The mean time to the first failure.", TIME, "MTTF")
LIFE_SD = Measure("life_sd", "Standard deviation of life", _SCALAR, "The spread of the life without repair.", TIME)
LIFE_SKEWNESS = Measure("life_skewness", "Skewness of life", _SCALAR, "0 for a symmetric law, 2 for an exponential.")
LIFE_KURTOSIS = Measure("life_kurtosis", "Kurtosis of life", _SCALAR, "3 for a normal law, 9 for an exponential.")
B10_LIFE = Measure("b10_life", "B10 life", _SCALAR, "The time by which 10% of systems have failed.", TIME, "B10")

AVAILABILITY = Measure("availability", "Availability", _CURVE, "The chance of working at a time, from new.", "", "A")
UNAVAILABILITY = Measure("unavailability", "Unavailability", _CURVE, "The chance of being down at a time.", "", "U")
CUMULATIVE_COST = Measure("cumulative_cost", "Cumulative cost", _CURVE, "The expected cost up to a time.", COST, "Cost")

STEADY_AVAILABILITY = Measure(
    "steady_availability", "Long-run availability", _SCALAR, "The share of time spent working.", "", "A(∞)"
)
STEADY_UNAVAILABILITY = Measure(
    "steady_unavailability", "Long-run unavailability", _SCALAR, "The share of time spent down.", "", "U(∞)"
)
FAILURE_FREQUENCY = Measure(
    "failure_frequency", "Failure frequency", _SCALAR, "How often the system fails in the long run.", PER_TIME
)
MEAN_UP_TIME = Measure("mean_up_time", "Mean up time", _SCALAR, "The mean length of a working spell.", TIME, "MUT")
MEAN_DOWN_TIME = Measure("mean_down_time", "Mean down time", _SCALAR, "The mean length of an outage.", TIME, "MDT")
STEADY_COST_RATE = Measure(
    "steady_cost_rate", "Long-run cost rate", _SCALAR, "The cost of repairs, maintenance and downtime.", COST_PER_TIME
)

RELIABILITY_WITH_REPAIR = Measure(
    "reliability_with_repair",
    "Reliability with repair",
    _CURVE,
    "The chance of no system failure up to a time, when failed blocks are repaired meanwhile.",
)
MTTF_WITH_REPAIR = Measure(
    "mttf_with_repair",
    "MTTF with repair",
    _SCALAR,
    "The mean time to the first system failure, when failed blocks are repaired meanwhile.",
    TIME,
)

BLOCK_RELIABILITY = Measure("block_reliability", "Block reliability", _CURVES, "Each block's own reliability.")
BIRNBAUM = Measure(
    "birnbaum", "Birnbaum", _CURVES, "The system's chance of failure with the block failed, less that with it perfect."
)
CRITICALITY = Measure(
    "criticality", "Criticality", _CURVES, "Given a system failure, the chance that mending this block alone ends it."
)
FUSSELL_VESELY = Measure(
    "fussell_vesely",
    "Fussell-Vesely",
    _CURVES,
    "Given a system failure, the chance that a minimal cut set which holds this block has failed.",
)
RISK_ACHIEVEMENT = Measure(
    "risk_achievement", "Risk achievement", _CURVES, "How many times likelier failure is with this block failed."
)
RISK_REDUCTION = Measure(
    "risk_reduction", "Risk reduction", _CURVES, "How many times less likely failure is with this block perfect."
)


def _in_the_long_run(importance: Measure) -> Measure:
    help_text = f"{importance.help} Taken on the long-run availabilities."
    return Measure(f"steady_{importance.name}", f"{importance.label} (long run)", Shape.VALUES, help_text)


STEADY_BIRNBAUM = _in_the_long_run(BIRNBAUM)
STEADY_CRITICALITY = _in_the_long_run(CRITICALITY)
STEADY_FUSSELL_VESELY = _in_the_long_run(FUSSELL_VESELY)
STEADY_RISK_ACHIEVEMENT = _in_the_long_run(RISK_ACHIEVEMENT)
STEADY_RISK_REDUCTION = _in_the_long_run(RISK_REDUCTION)

PATH_SET_COUNT = Measure("path_set_count", "Minimal path sets", _SCALAR, "The number of minimal path sets.")
CUT_SET_COUNT = Measure("cut_set_count", "Minimal cut sets", _SCALAR, "The number of minimal cut sets.")
WORKING_STATE_COUNT = Measure(
    "working_state_count", "Working states", _SCALAR, "The combinations of working and failed blocks that work."
)
PATH_SETS = Measure("path_sets", "Path sets", Shape.OTHER, "The least sets of blocks that keep the system working.")
CUT_SETS = Measure("cut_sets", "Cut sets", Shape.OTHER, "The least sets of blocks whose failure fails the system.")

STATE_PROBABILITIES = Measure(
    "state_probabilities", "State probabilities", _CURVES, "The chance of being in each state at a time."
)
STEADY_STATE = Measure("steady_state", "Long-run probabilities", Shape.VALUES, "The share of time spent in each state.")
