"""The table of model kinds."""

import typing

from reldesk.model.markov import MarkovModel
from reldesk.model.rbd import Diagram
from reldesk.model.values import tag_of

Model = Diagram | MarkovModel
KINDS: dict[str, type[Model]] = {tag_of(kind): kind for kind in typing.get_args(Model)}
