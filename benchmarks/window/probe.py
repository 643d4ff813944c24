"""Starts the program as `reldesk FILE` does, and plays a scenario inside its event loop.

The workers import this module too, so it imports nothing heavy until it is run.
"""

import json
import sys
from pathlib import Path
from pkgutil import resolve_name
from typing import Any


def main(report: str, scenario: str, settings: str, *arguments: str) -> int:
    from reldesk import cli
    from reldesk.cli import window

    prepare_qt = window.prepare_qt

    def prepare_and_join() -> None:
        prepare_qt()
        from benchmarks.window.player import Player
        from reldesk.gui.application import Application

        def play(application: Any) -> int:
            player = Player(**json.loads(settings))
            player.play(resolve_name(f"benchmarks.window.{scenario}")(player), Path(report))
            return int(super(Application, application).exec())

        Application.exec = play

    window.prepare_qt = prepare_and_join
    return cli.main(arguments)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
