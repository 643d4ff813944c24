"""Reliability block diagrams."""

from reldesk.model.rbd.diagram import CommonCause, Diagram, Node
from reldesk.model.rbd.groups import Consecutive, KOutOfN, Standby, StandbyUnit, Unit
from reldesk.model.rbd.maintenance import ImperfectRepair, Preventive, ProofTest, SparePool
from reldesk.model.rbd.nodes import END, START, Block, Junction, Link, Mirror, Subdiagram

__all__ = [
    "END",
    "START",
    "Block",
    "CommonCause",
    "Consecutive",
    "Diagram",
    "ImperfectRepair",
    "Junction",
    "KOutOfN",
    "Link",
    "Mirror",
    "Node",
    "Preventive",
    "ProofTest",
    "SparePool",
    "Standby",
    "StandbyUnit",
    "Subdiagram",
    "Unit",
]
