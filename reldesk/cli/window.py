"""`reldesk [FILE]`: opens the window, or says why it cannot."""

import argparse
import ctypes
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NoReturn

from reldesk.model.errors import RelDeskError
from reldesk.worker.pool import Pool

_INSTEAD = "`reldesk solve FILE` needs no window."
_NO_DISPLAY = f"There is no display to open the window on. Run it on a desktop, or with ssh -X. {_INSTEAD}"

# The system libraries that Qt loads on Linux, and the Debian or Ubuntu package of each.
PACKAGES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, nargs="?", metavar="FILE", help="a project, or any importable file")


def run(options: argparse.Namespace) -> int:
    # Nearly all that is made at the start stays. From then on the window does its own collecting.
    gc.disable()
    with workers_and_qt() as pool:
        from reldesk.gui import application

        return application.run(pool, options.file)


@contextmanager
def workers_and_qt() -> Iterator[Pool]:
    """What must be there before a window opens."""
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise RelDeskError(_NO_DISPLAY)
    # Started first, so that it loads the engine while Qt loads here.
    with closing(Pool()) as pool:
        prepare_qt()
        yield pool


def prepare_qt() -> None:
    """Loads Qt, so that a missing library or display ends in advice and not in an abort."""
    try:
        from reldesk.gui.startup import on_failure_to_start
    except ImportError as error:
        raise RelDeskError(_advice(str(error))) from None
    on_failure_to_start(_give_up)


def _give_up(messages: str) -> NoReturn:
    advice = _NO_DISPLAY if "could not connect to display" in messages else _advice(messages)
    print(f"error: {advice}", file=sys.stderr, flush=True)
    os._exit(2)


def _advice(cause: str) -> str:
    missing = [package for library, package in PACKAGES.items() if sys.platform == "linux" and not _loads(library)]
    if not missing:
        return f"Qt could not start: {cause.strip()}\n{_INSTEAD}"
    install = f"sudo apt-get install {' '.join(missing)}"
    return f"The window needs system libraries that are missing. On Debian or Ubuntu, run:\n  {install}\n{_INSTEAD}"


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
