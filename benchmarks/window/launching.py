"""Runs the program on a virtual screen, with settings of its own, and brings back what a scenario measured."""

import compileall
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import reldesk
from benchmarks.figures import FailedError, SkippedError
from benchmarks.timing import Options
from reldesk.model.project import Project

SCREEN = "1920x1080"


@contextmanager
def _screen() -> Iterator[dict[str, str]]:
    """The environment that names it. Other systems than Linux use their own screen."""
    if sys.platform != "linux":
        yield {}
        return
    if shutil.which("Xvfb") is None:
        raise SkippedError("Xvfb is not installed.")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{SCREEN}x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield {"DISPLAY": f":{int(server.stdout.readline())}", "QT_QPA_PLATFORM": "xcb"}
        finally:
            server.terminate()


@cache
def _write_bytecode() -> None:
    """As every installer does. A checkout may have none."""
    compileall.compile_dir(Path(reldesk.__file__).parent, quiet=1)


def play(
    options: Options,
    scenario: str,
    opened: Project | None = None,
    *,
    given: Project | None = None,
    uncompiled: bool = False,
    **settings: object,
) -> Any:
    """The program starts with `opened`. The scenario finds `given` in the file that its setting "path" names."""
    _write_bytecode()
    with _screen() as screen, tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        environment = os.environ | screen | {"RELDESK_HOME": str(folder / "home")}
        if uncompiled:
            environment["NUMBA_CACHE_DIR"] = str(folder / "compiled")
        report, files = folder / "report.json", [folder / "opened.reldesk"] if opened else []
        if opened:
            reldesk.save(opened, files[0])
        if given:
            settings["path"] = str(folder / "given.reldesk")
            reldesk.save(given, folder / "given.reldesk")
        told = json.dumps({"launched": time.time(), "cpu": options.cpu, **settings})
        command = [sys.executable, "-m", "benchmarks.window.probe", report, scenario, told, *files]
        subprocess.run(command, env=environment, cwd=Path(__file__).parents[2], check=False)
        measured = json.loads(report.read_bytes()) if report.exists() else {"errors": ["It left no report."]}
    if isinstance(measured, dict) and "errors" in measured:
        raise FailedError(" ".join(measured["errors"]))
    return measured
