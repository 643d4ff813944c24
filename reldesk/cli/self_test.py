"""`reldesk self-test`: checks that this installation works, from the window to the compiled kernels."""

import argparse
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from reldesk.cli.window import workers_and_qt
from reldesk.model.errors import RelDeskError
from reldesk.version import VERSION

FAILED = 1
_HOME = "RELDESK_HOME"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(options: argparse.Namespace) -> int:
    say = partial(print, flush=True)
    with _own_settings() as folder, workers_and_qt() as pool:
        from reldesk.gui.self_test import check_installation

        say(f"RelDesk {VERSION}, in {Path(__file__).parents[1]}")
        try:
            check_installation(pool, folder, say)
        except RelDeskError as error:
            print(f"The self-test FAILED. {error}", file=sys.stderr)
            return FAILED
    say("The self-test passed.")
    return 0


@contextmanager
def _own_settings() -> Iterator[Path]:
    """Leaves the user's settings, recent files and autosaves alone."""
    usual = os.environ.get(_HOME, "")
    with tempfile.TemporaryDirectory(prefix="reldesk-", ignore_cleanup_errors=True) as folder:
        os.environ[_HOME] = folder
        try:
            yield Path(folder)
        finally:
            os.environ[_HOME] = usual
