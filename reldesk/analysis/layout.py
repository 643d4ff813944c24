"""The worker's task of laying out a large diagram."""

from reldesk.analysis.context import Context
from reldesk.model.layout import arranged
from reldesk.model.layout.drawn import Drawn


def lay_out(context: Context, model: Drawn) -> tuple[Drawn, Drawn]:
    """The model as it came, by which the window tells whether it has changed meanwhile, and laid out."""
    return model, arranged(model)
