"""Reliability block diagrams."""

from reldesk.model.rbd.diagram import CommonCause, Diagram, Node
from reldesk.model.rbd.groups import Consecutive, KOutOfN, Standby, StandbyUnit, Unit
from reldesk.model.rbd.nodes import END, START, Block, Junction, Link, Mirror, Preventive, Subdiagram

__all__ = [
    "END",
    "START",
    "Block",
    "CommonCause",
    "Consecutive",
    "Diagram",
    "Junction",
    "KOutOfN",
    "Link",
    "Mirror",
    "Node",
    "Preventive",
    "Standby",
    "StandbyUnit",
    "Subdiagram",
    "Unit",
]
