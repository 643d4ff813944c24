"""What the subcommands share: warnings, the progress bar, and `--set`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from reldesk.analysis.context import Context
from reldesk.model.errors import RelDeskError, quoted


def warn(warning: str) -> None:
    print(f"warning: {warning}", file=sys.stderr)


@contextmanager
def progress_bar(title: str) -> Iterator[Context]:
    """A context whose progress shows on standard error, once the work has taken a while."""
    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}"
    every = 0.2 if sys.stderr.isatty() else 2
    with tqdm(total=1.0, desc=title, bar_format=layout, delay=1, mininterval=every, miniters=0, leave=False) as bar:

        def show(share: float) -> None:
            bar.n = min(share, 1.0)
            bar.update(0)

        yield Context(progress=show)


def assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise RelDeskError(f"--set takes name=value, but was given {quoted(text)}.")
    return name.strip(), value
