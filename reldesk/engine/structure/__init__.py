"""The exact solver of block diagrams: describe a Network, compile it once, and ask the Structure."""

from reldesk.engine.structure.compiling import compile_structure
from reldesk.engine.structure.estimate import Estimate, estimate_reliability
from reldesk.engine.structure.network import NEVER_FAILS, Network, reached
from reldesk.engine.structure.structure import Structure

__all__ = ["NEVER_FAILS", "Estimate", "Network", "Structure", "compile_structure", "estimate_reliability", "reached"]
