"""The `reldesk` command. Each subcommand is a module with `add_arguments` and `run`, imported only when it is used."""

import argparse
import io
import multiprocessing
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from reldesk.model.errors import RelDeskError
from reldesk.version import VERSION

COMMANDS = {
    "solve": ("reldesk.cli.solve", "solve the models of a file, and print the results"),
    "import": ("reldesk.cli.importing", "turn a table or a chain into a project"),
    "report": ("reldesk.cli.report", "write a PDF or HTML report, a workbook, or a picture of a diagram"),
    "self-test": ("reldesk.cli.self_test", "check that this installation works"),
}
_WINDOW = ("reldesk.cli.window", "Open the RelDesk window.")

BAD_INPUT = 2
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    _write_any_name()
    words = list(sys.argv[1:] if arguments is None else arguments)
    command = words.pop(0) if words and words[0] in COMMANDS else ""
    module_name, description = COMMANDS.get(command, _WINDOW)
    others = "".join(f"\n  reldesk {name:<10} {purpose}" for name, (_, purpose) in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog=f"reldesk {command}".strip(),
        description=description,
        epilog=None if command else f"other commands (each has --help):{others}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"RelDesk {VERSION}")
    module = import_module(module_name)
    module.add_arguments(parser)
    try:
        return int(module.run(parser.parse_args(words)))
    except RelDeskError as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has left, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _write_any_name() -> None:
    """A pipe on Windows takes the local code page, which cannot hold every block's name."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
