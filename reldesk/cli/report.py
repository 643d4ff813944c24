"""`reldesk report`: a report, a workbook or a picture, without a display."""

import argparse
import sys
from collections.abc import Mapping
from pathlib import Path
from pkgutil import resolve_name

from reldesk.analysis.context import Context
from reldesk.cli import BAD_INPUT
from reldesk.cli.terminal import assignment, progress_bar, warn
from reldesk.cli.window import prepare_qt
from reldesk.formats.opening import open_file
from reldesk.formats.report.findings import Order, Outcome
from reldesk.model.errors import RelDeskError
from reldesk.model.project import Project
from reldesk.model.values import Number

_REPORT = "reldesk.gui.export.tasks:export_report"
_PICTURE = "reldesk.gui.export.tasks:export_picture"
_SPREADSHEET = "reldesk.worker.exports:export_spreadsheet"
_PICTURES = {".svg": _PICTURE, ".png": _PICTURE, ".pdf": _PICTURE}
_TASKS = _PICTURES | {".pdf": _REPORT, ".html": _REPORT, ".htm": _REPORT, ".xlsx": _SPREADSHEET, ".csv": _SPREADSHEET}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    forms = "a .pdf or .html report, an .xlsx or .csv table, or an .svg or .png picture"
    parser.add_argument("file", type=Path, metavar="FILE", help="a project, or any importable file")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help=forms)
    parser.add_argument("--model", metavar="NAME", help="only this model, and those that it is built from")
    parser.add_argument("--set", action="append", default=[], metavar="name=value", help="override a parameter")
    parser.add_argument("--title", metavar="TEXT", help="instead of the file's name")
    parser.add_argument("--diagram", action="store_true", help="for a .pdf: the diagram alone, and not a report")
    parser.add_argument("--up", default="up", metavar="LABEL", help="for a PRISM file: the label of the up states")


def run(options: argparse.Namespace) -> int:
    project = open_file(options.file, up=options.up, warn=warn)
    if options.output.exists() and options.output.samefile(options.file):
        raise RelDeskError(f"{options.output} is the file that is being read. Choose another name for the output.")
    with progress_bar(options.output.name) as context:
        outcome = write_report(
            project,
            options.output,
            title=options.title or options.file.stem,
            model=options.model,
            parameters=dict(map(assignment, options.set)),
            diagram=options.diagram,
            context=context,
        )
    for warning in outcome.warnings:
        warn(warning)
    for refusal in outcome.refusals:
        print(f"error: {refusal}", file=sys.stderr)
    print(f"Wrote {options.output}{', which says what could not be solved' * bool(outcome.refusals)}.")
    return BAD_INPUT if outcome.refusals else 0


def write_report(
    project: Project,
    path: Path,
    *,
    title: str | None = None,
    model: str | None = None,
    parameters: Mapping[str, Number] | None = None,
    diagram: bool = False,
    context: Context | None = None,
) -> Outcome:
    """Solves the project in this process, and writes the form that the path's suffix names."""
    tasks = _PICTURES if diagram else _TASKS
    if (task := tasks.get(path.suffix.lower())) is None:
        raise RelDeskError(f"The output's name chooses its form, so it must end in one of: {', '.join(tasks)}.")
    # Said now, and not after a long simulation.
    if not path.parent.is_dir():
        raise RelDeskError(f"Cannot save {path}: there is no folder {path.parent}.")
    if task != _SPREADSHEET:
        prepare_qt()
    order = Order(project, path, title or path.stem, model, parameters or {})
    outcome: Outcome = resolve_name(task)(context or Context(), order)
    return outcome
