"""The exact solver of block diagrams: describe a Network, compile it once, and ask the Structure."""

from reldesk.engine.structure.compiling import compile_structure
from reldesk.engine.structure.counting import cut_set_count, path_set_count, working_state_count
from reldesk.engine.structure.estimate import Estimate, estimate_reliability
from reldesk.engine.structure.network import NEVER_FAILS, Network, reached
from reldesk.engine.structure.ranking import Listing, likeliest_sets, smallest_sets
from reldesk.engine.structure.structure import Structure

__all__ = [
    "NEVER_FAILS",
    "Estimate",
    "Listing",
    "Network",
    "Structure",
    "compile_structure",
    "cut_set_count",
    "estimate_reliability",
    "likeliest_sets",
    "path_set_count",
    "reached",
    "smallest_sets",
    "working_state_count",
]
