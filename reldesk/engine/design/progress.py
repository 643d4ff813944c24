"""Progress through work that comes in equal parts."""

from reldesk.engine.arrays import Progress


def part_of(progress: Progress, done: int, parts: int) -> Progress:
    """The progress of the next part, when `done` of them are behind."""
    return lambda share: progress((done + share) / parts)
