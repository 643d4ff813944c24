"""Builds the standalone program and this platform's installers into dist/. It needs only Python 3.11 or later.

python packaging/build.py
"""

import os
import subprocess
import sys
import venv

from places import BUILD, PACKAGING, ROOT

# Apart from .venv, so that no development tool finds its way into the bundle.
ENVIRONMENT = BUILD / "environment"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def main() -> int:
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, symlinks=os.name != "nt", with_pip=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]
    # The bundle is made from the installed wheel, so that both carry the same demos and manual.
    install = [*pip, "--constraint", str(PACKAGING / "constraints.txt"), ".[bundle]"]
    return subprocess.call(install, cwd=ROOT) or subprocess.call([PYTHON, PACKAGING / "installers.py"])


if __name__ == "__main__":
    sys.exit(main())
