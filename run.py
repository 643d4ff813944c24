"""Installs RelDesk into .venv beside this file, and opens the window. It needs only Python 3.11 or later.

python run.py [ARGUMENTS]          as the reldesk command
python run.py --test [ARGUMENTS]   runs the tests, with any arguments for pytest
python run.py --install EXTRAS     only installs, with extras such as test,lint
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = Path("packaging", "constraints.txt")
OLDEST_PYTHON = (3, 11)


def succeeds(*command: "str | Path") -> bool:
    return subprocess.call(command, cwd=ROOT) == 0


def install(extras: list[str]) -> None:
    """Does nothing if these are installed already, from the same lists of packages."""
    lists = (ROOT / "pyproject.toml").read_bytes() + (ROOT / CONSTRAINTS).read_bytes()
    stamps = [ENVIRONMENT / f"installed-{hashlib.sha256(lists).hexdigest()[:16]}-{part}" for part in ["app", *extras]]
    if all(stamp.exists() for stamp in stamps):
        return
    print(f"Installing RelDesk into {ENVIRONMENT}. This takes a few minutes, once.", file=sys.stderr, flush=True)
    try:
        if not PYTHON.exists():
            venv.create(ENVIRONMENT, symlinks=os.name != "nt")
        if subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True, check=False).returncode:
            subprocess.run([PYTHON, "-m", "ensurepip"], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Cannot set up {ENVIRONMENT}: {error}\nOn Debian or Ubuntu, run: sudo apt-get install python3-venv")
    pip: list[str | Path] = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    project = f".[{','.join(extras)}]" if extras else "."
    # The tested versions may have no build for this Python or this processor.
    if not succeeds(*pip, "-c", CONSTRAINTS, "-e", project) and not succeeds(*pip, "-e", project):
        sys.exit("The installation failed. The lines above say why.")
    for stamp in stamps:
        stamp.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"RelDesk needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["--install"]:
        install([extra for names in arguments[1:] for extra in names.split(",")])
        return 0
    if arguments[:1] == ["--test"]:
        install(["cluster", "test"])
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "auto", "--maxprocesses=4", *arguments[1:]], cwd=ROOT)
    install([])
    return subprocess.call([PYTHON, "-m", "reldesk", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
