"""The ways in which the engine declines to give a number."""


class EngineError(Exception):
    """No trustworthy answer can be given. The message is written for the user."""


class NotConvergedError(EngineError):
    """A numerical method did not reach its tolerance."""


class TooLargeError(EngineError):
    """The work would pass a stated limit on size or memory."""
