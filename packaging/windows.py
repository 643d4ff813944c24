"""The setup program for Windows. It needs NSIS."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from places import BUNDLES, DIST, ICONS, LICENCES, PACKAGING

from reldesk.version import VERSION


def make(name: str) -> list[Path]:
    # Its own installer does not put it on the PATH.
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    makensis = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if makensis is None:
        sys.exit("The setup program needs NSIS. Install it with: winget install NSIS.NSIS")
    setup = DIST / f"{name}-setup.exe"
    values = {
        "VERSION": VERSION,
        "BUNDLE": BUNDLES / "reldesk",
        "LICENCES": LICENCES,
        "ICON": ICONS / "reldesk.ico",
        "SETUP": setup,
    }
    definitions = [f"-D{key}={value}" for key, value in values.items()]
    subprocess.run([makensis, "-V2", "-WX", *definitions, PACKAGING / "windows.nsi"], check=True)
    return [setup]
