"""Where the parts of a diagram are drawn. `placed` and `arranged` serve block diagrams and state diagrams alike."""

from reldesk.model.layout.placing import arranged, placed

__all__ = ["arranged", "placed"]
