"""Inspection and preventive replacement of a system whose hidden faults raise its hazard."""

from typing import Annotated, ClassVar, Literal

import msgspec

from reldesk.model.base import ModelBase
from reldesk.model.values import PER_TIME, TIME, Number, Quantity, Value

MOST_INSPECTIONS = 200
# Far past any real value, and short of where the integrals would overflow.
_VAST = 1e100


class FaultArrivals(Value, frozen=True, kw_only=True):
    """The mean number of faults by time t is (t / scale)^shape."""

    shape: Annotated[Number, Quantity("Shape", least=0.05, most=50, help="Above 1, faults come faster with age.")]
    scale: Annotated[
        Number, Quantity("Scale", TIME, positive=True, most=_VAST, help="One fault is expected by this age.")
    ]


class InspectionCosts(Value, frozen=True, kw_only=True):
    failure: Annotated[Number, Quantity("Failure", help="The cost of replacing the system after a failure.")]
    preventive: Annotated[Number, Quantity("Preventive", help="The cost of replacing it at the end of the period.")]
    inspection: Annotated[Number, Quantity("Inspection", help="The cost of each inspection.")]
    repair: Annotated[Number, Quantity("Repair", help="The cost of repairing each fault that is found.")]


class Plan(Value, frozen=True, kw_only=True):
    period: Annotated[Number, Quantity("Period", TIME, positive=True, help="The system is replaced at this age.")]
    inspections: Annotated[Number, Quantity("Inspections", most=MOST_INSPECTIONS, whole=True, help="In each period.")]
    ratio: Annotated[
        Number, Quantity("Spacing ratio", positive=True, most=1, help="Each gap over the one before; 1 is even.")
    ] = 1


class Inspection(ModelBase, frozen=True, kw_only=True, tag="inspection"):
    label: ClassVar[str] = "Inspection plan"

    base_rate: Annotated[
        Number, Quantity("Base hazard", PER_TIME, most=_VAST, help="The hazard of a system with no fault.")
    ]
    damage: Annotated[
        Number, Quantity("Damage", "1/{time}²", help="How fast each fault raises the hazard, until it is repaired.")
    ]
    # Every value has a method named `faults`.
    arrivals: FaultArrivals = msgspec.field(name="faults")
    costs: InspectionCosts
    survival: Literal["exact", "mean_hazard"] = "exact"
    plan: Plan | None = None
