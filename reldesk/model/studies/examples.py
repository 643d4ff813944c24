"""The worked examples that new studies start as."""

from reldesk.model.laws import Exponential, Law, Weibull
from reldesk.model.studies.allocation import Allocation, Option, Subsystem
from reldesk.model.studies.consecutive_design import ConsecutiveDesign, DesignCosts
from reldesk.model.studies.inspection import FaultArrivals, Inspection, InspectionCosts
from reldesk.model.studies.replacement import Replacement, ReplacementCosts
from reldesk.model.values import Number


def _part(name: str, life: Law, cost: float, weight: float) -> Option:
    return Option(id=name, life=life, uses={"cost": cost, "weight": weight})


def cooling_plant(name: str) -> Allocation:
    pumps = (
        _part("Standard", Weibull(shape=1.5, scale=4000), 6, 9),
        _part("Sealed", Weibull(shape=1.5, scale=7000), 10, 8),
        _part("Compact", Weibull(shape=1.2, scale=5000), 8, 5),
    )
    fans = (_part("Axial", Weibull(shape=2, scale=3000), 2, 4), _part("Radial", Weibull(shape=2, scale=4500), 4, 5))
    controllers = (_part("Basic", Exponential(mean=12_000), 3, 1), _part("Rugged", Exponential(mean=40_000), 7, 2))
    supplies = (_part("Linear", Exponential(mean=25_000), 4, 7), _part("Switched", Exponential(mean=15_000), 5, 2))
    subsystems = (
        Subsystem(id="Pumps", k=2, max_units=6, options=pumps),
        Subsystem(id="Fans", k=2, max_units=6, options=fans),
        Subsystem(id="Control", max_units=4, options=controllers),
        Subsystem(id="Power", max_units=4, options=supplies),
    )
    limits: dict[str, Number] = {"cost": 65, "weight": 62}
    return Allocation(name=name, time=1000, mixing=True, limits=limits, target=0.998, subsystems=subsystems)


def pipeline(name: str) -> ConsecutiveDesign:
    costs = DesignCosts(replacement=10_000, unit=1000, capacity=1000)
    return ConsecutiveDesign(name=name, n=12, rate=1e-4, load="1 + j/2", costs=costs)


def inspected_machine(name: str) -> Inspection:
    costs = InspectionCosts(failure=5000, preventive=1000, inspection=25, repair=5)
    return Inspection(name=name, base_rate=1e-4, damage=2e-6, arrivals=FaultArrivals(shape=4, scale=300), costs=costs)


def wearing_part(name: str) -> Replacement:
    costs = ReplacementCosts(failure=5000, preventive=1000)
    return Replacement(name=name, life=Weibull(shape=2.5, scale=10_000), costs=costs)
