"""The measures of the design and maintenance studies. The window imports these, so they import no engine."""

from reldesk.analysis.measures import COST_PER_TIME, Measure, Shape
from reldesk.model.values import TIME

_SCALAR, _OTHER = Shape.SCALAR, Shape.OTHER

RECOMMENDATION = Measure("recommendation", "Recommendation", _OTHER, "What to do, in one sentence.")
BEST_COST_RATE = Measure(
    "best_cost_rate", "Least cost rate", _SCALAR, "The long-run cost at the optimum.", COST_PER_TIME
)

# Redundancy allocation
BEST_RELIABILITY = Measure(
    "best_reliability", "Best reliability", _SCALAR, "The highest that fits the limits.", "", "R"
)
BEST_UNRELIABILITY = Measure("best_unreliability", "Unreliability", _SCALAR, "The best design's chance of failure.")
OPTIMAL = Measure("optimal", "Proven optimal", _SCALAR, "Whether it is proven that no design is more reliable.")
DESIGN = Measure("design", "Design", _OTHER, "For each subsystem, the number of units of each part.")
USED = Measure("used", "Resources used", Shape.VALUES, "What the best design takes of each resource.")
MIXED_DESIGN = Measure("mixed_design", "Best mixed design", _OTHER, "A subsystem's units may be of different parts.")
UNMIXED_DESIGN = Measure("unmixed_design", "Best unmixed design", _OTHER, "A subsystem's units are all of one part.")
MPI = Measure(
    "mpi", "Gain from mixing (MPI)", _SCALAR, "The share of the unmixed chance of failure that mixing removes."
)
BUDGET_CURVE = Measure("budget_curve", "Best designs by budget", _OTHER, "The best design as one budget grows.")
LEAST_BUDGET = Measure("least_budget", "Least budget", _SCALAR, "The least budget that reaches the target reliability.")
TARGET_DESIGN = Measure(
    "target_design", "Cheapest design on target", _OTHER, "It reaches the target at the least budget."
)

# Consecutive-k design
MEAN_LIFE = Measure("mean_life", "Mean life", _OTHER, "The mean time to k failed neighbours, for each k.", TIME, "L(k)")
MEAN_FAILED = Measure(
    "mean_failed", "Mean failed units", _OTHER, "How many have failed by then, for each k.", "", "N(k)"
)
COST_RATE_BY_K = Measure("cost_rate", "Cost rate", _OTHER, "The long-run cost, for each k.", COST_PER_TIME, "C(k)")
BEST_K = Measure("best_k", "Best k", _SCALAR, "The number of failed neighbours at which the system should fail.")
TIED_K = Measure("tied_k", "As good as the best k", _OTHER, "Other k whose cost cannot be told from the least.")
BEST_K_TABLE = Measure("best_k_table", "Best k by cost ratios", _OTHER, "The best k for other costs, over a unit's.")
FAILURE_PATHS = Measure("failure_paths", "Failure paths", _OTHER, "For each k, the orders in which units can fail.")

# Inspection and replacement
BEST_PERIOD = Measure("best_period", "Best period", _SCALAR, "When to replace; infinite means run to failure.", TIME)
BEST_INSPECTIONS = Measure("best_inspections", "Inspections", _SCALAR, "The best number of them in a period.")
BEST_RATIO = Measure("best_ratio", "Spacing ratio", _SCALAR, "Each gap between inspections over the one before.")
BEST_INSPECTION_TIMES = Measure("best_inspection_times", "Best inspection ages", _OTHER, "When to inspect.", TIME)
AT_EDGE = Measure("at_edge", "At the edge of the search", _SCALAR, "Whether a better plan may lie outside the search.")
PLAN_COST_RATE = Measure(
    "cost_rate", "Cost rate of the plan", _SCALAR, "The given plan's long-run cost.", COST_PER_TIME
)
INSPECTION_TIMES = Measure("inspection_times", "Inspection ages of the plan", _OTHER, "When it inspects.", TIME)
RUN_TO_FAILURE_COST_RATE = Measure(
    "run_to_failure_cost_rate", "Cost rate, run to failure", _SCALAR, "The cost with no maintenance.", COST_PER_TIME
)
SAVING_OVER_RUN_TO_FAILURE = Measure(
    "saving_over_run_to_failure", "Saving over running to failure", _SCALAR, "As a share of that cost."
)
SAVING_OVER_NO_INSPECTION = Measure(
    "saving_over_no_inspection", "Saving over no inspection", _SCALAR, "As a share of the best cost without inspection."
)
COST_SPLIT = Measure("cost_split", "Split of the cost", Shape.VALUES, "The least cost rate, by cause.", COST_PER_TIME)
COST_CURVES = Measure("cost_curves", "Cost rate by period", _OTHER, "The cost rate against the period.", COST_PER_TIME)
SCHEDULES = Measure(
    "schedules", "Schedules", _OTHER, "The best plan and the given one: their events, costs, hazard and survival."
)
