"""RelDesk's Python API. Only the names listed here are public."""

from reldesk.api import ModelWarning, fit_phase_type, load, save, solve
from reldesk.model.errors import RelDeskError
from reldesk.version import VERSION as __version__

__all__ = ["ModelWarning", "RelDeskError", "__version__", "fit_phase_type", "load", "save", "solve"]
