"""Progress through work that comes in parts."""

from reldesk.engine.arrays import Progress


def part_of(progress: Progress, done: int, parts: int) -> Progress:
    """The progress of the next part, when `done` of them are behind."""
    return lambda share: progress((done + share) / parts)


def held_at(progress: Progress, share: float) -> Progress:
    """For work of unknown length: it can be cancelled, and does not move the bar."""
    return lambda _: progress(share)
