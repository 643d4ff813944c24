"""The laws of a time to failure or to repair."""

from reldesk.engine.laws.base import Atom, Landmarks, Law, Phases
from reldesk.engine.laws.batch import LawBatch
from reldesk.engine.laws.elementary import Constant, Exponential, Probability, Uniform, Weibull
from reldesk.engine.laws.gamma import Erlang, Gamma
from reldesk.engine.laws.normal import Lognormal, Normal
from reldesk.engine.laws.phase_type import Hyperexponential, Hypoexponential, PhaseType

__all__ = [
    "Atom",
    "Constant",
    "Erlang",
    "Exponential",
    "Gamma",
    "Hyperexponential",
    "Hypoexponential",
    "Landmarks",
    "Law",
    "LawBatch",
    "Lognormal",
    "Normal",
    "PhaseType",
    "Phases",
    "Probability",
    "Uniform",
    "Weibull",
]
