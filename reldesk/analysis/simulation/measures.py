"""The measures of a simulation study. The window imports these, so they import no engine."""

import math
from collections.abc import Mapping

from reldesk.analysis.measures import (
    AVAILABILITY,
    CUMULATIVE_COST,
    RELIABILITY_WITH_REPAIR,
    UNAVAILABILITY,
    Measure,
    Shape,
)
from reldesk.analysis.measures import COST as COST_UNIT

_ESTIMATE, _OTHER = Shape.ESTIMATE, Shape.OTHER

MEAN_AVAILABILITY = Measure(
    "mean_availability", "Mean availability", _ESTIMATE, "The share of the horizon spent working.", "", "A"
)
MEAN_UNAVAILABILITY = Measure(
    "mean_unavailability", "Mean unavailability", _ESTIMATE, "The share of the horizon spent down.", "", "U"
)
FAILURES = Measure(
    "failures",
    "System failures",
    _ESTIMATE,
    "How often a failure brings the system down, in one history.",
    "",
    "Failures",
)
MISSION_RELIABILITY = Measure(
    "mission_reliability", "Mission reliability", _ESTIMATE, "The chance of no system failure by the horizon.", "", "R"
)
COST = Measure(
    "cost", "Cost", _ESTIMATE, "Repairs, maintenance, tests, spares and downtime, in one history.", COST_UNIT, "Cost"
)
HISTORIES = Measure("histories", "Histories", Shape.SCALAR, "The number of histories that the results rest on.")

BLOCKS = Measure(
    "blocks", "Blocks", _OTHER, "Each block's downtime, failures and cost, and the system failures it caused."
)
CREW_USE = Measure("crew_use", "Crew use", _OTHER, "How busy the crews are, and how long jobs wait for them.")
SPARE_USE = Measure("spare_use", "Use of spares", _OTHER, "Each pool's spares used, stock-outs and time waited.")
TIMELINE = Measure("timeline", "Timeline", _OTHER, "When the system and each block were up and down in one history.")
CONVERGENCE = Measure("convergence", "Convergence", _OTHER, "The headline estimates as the histories came in.")

HEADLINES = (MEAN_AVAILABILITY, MEAN_UNAVAILABILITY, FAILURES, MISSION_RELIABILITY, COST)
CURVES = (AVAILABILITY, UNAVAILABILITY, RELIABILITY_WITH_REPAIR, CUMULATIVE_COST)
# All but the timeline, which needs only one history.
OF_A_RUN = (*HEADLINES, HISTORIES, *CURVES, BLOCKS, CREW_USE, SPARE_USE, CONVERGENCE)

TARGET_MISSED = "the target precision was not reached"

# The states in a timeline.
UP = "up"
STANDING_BY = "standing by"
DOWN = "down"
WAITING_FOR_SPARE = "waiting for a spare"
WAITING_FOR_CREW = "waiting for a crew"
UNDER_REPAIR = "under repair"
IN_MAINTENANCE = "in maintenance"


def precision_of(estimate: Mapping[str, float]) -> float:
    """Half the width of an interval, as a share of its estimate."""
    return (estimate["high"] - estimate["low"]) / (2 * abs(estimate["mean"])) if estimate["mean"] else math.inf
