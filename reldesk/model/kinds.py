"""The table of model kinds."""

import typing

from reldesk.model.markov import MarkovModel
from reldesk.model.rbd import Diagram
from reldesk.model.studies.allocation import Allocation
from reldesk.model.studies.consecutive_design import ConsecutiveDesign
from reldesk.model.studies.inspection import Inspection
from reldesk.model.studies.life_data import LifeData
from reldesk.model.studies.replacement import Replacement
from reldesk.model.studies.simulation import Simulation
from reldesk.model.values import tag_of

Model = Diagram | MarkovModel | Allocation | ConsecutiveDesign | Inspection | Replacement | Simulation | LifeData
KINDS: dict[str, type[Model]] = {tag_of(kind): kind for kind in typing.get_args(Model)}
