"""Continuous-time Markov chains: over time, to the first failure, and in the long run."""

from reldesk.engine.markov.chain import Chain
from reldesk.engine.markov.long_run import LongRun, long_run
from reldesk.engine.markov.passage import FirstPassage
from reldesk.engine.markov.transient import Transient

__all__ = ["Chain", "FirstPassage", "LongRun", "Transient", "long_run"]
