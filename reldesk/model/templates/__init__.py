"""Ready-made state diagrams. A template is a small form, whose fields are marked like a model's."""

from reldesk.model.templates.base import Template, add_template
from reldesk.model.templates.detection import FailureDetection
from reldesk.model.templates.redundancy import KOutOfNWithCrews, StandbyPair

TEMPLATES: tuple[type[Template], ...] = (FailureDetection, KOutOfNWithCrews, StandbyPair)

__all__ = ["TEMPLATES", "FailureDetection", "KOutOfNWithCrews", "StandbyPair", "Template", "add_template"]
