"""Where the standalone program starts, and each of its workers."""

import os
import sys
from pathlib import Path

from reldesk.cli import main


def leave_library_path() -> None:
    """A PDF viewer or a browser that is opened from here must not load the bundle's libraries."""
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", ""):
        os.environ["LD_LIBRARY_PATH"] = original
    # A worker then sets the path again for itself.
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"


if __name__ == "__main__":
    # Compiled kernels go to the user's own cache, and never into the installed program, even where it is writable.
    os.environ["NUMBA_CACHE_LOCATOR_CLASSES"] = "UserProvidedCacheLocator,UserWideCacheLocator"
    if sys.platform == "linux":
        leave_library_path()
    # A windowed program on Windows has no streams.
    for stream in ("stdout", "stderr"):
        if getattr(sys, stream) is None:
            setattr(sys, stream, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    sys.exit(main())
