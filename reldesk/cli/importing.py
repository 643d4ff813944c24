"""`reldesk import`: a table, or a PRISM chain, as a project file."""

import argparse
import re
from pathlib import Path

from reldesk.cli.terminal import warn
from reldesk.formats.opening import is_prism, open_file
from reldesk.formats.project_file import SUFFIX, read_project, write_project
from reldesk.formats.tables.importing import import_table
from reldesk.formats.tables.kinds import TABLE_KINDS
from reldesk.formats.tables.reading import Column, Destination, Reading, Source
from reldesk.formats.tables.roles import ROLES
from reldesk.formats.tables.sheet import MOST_COLUMNS, column_letter
from reldesk.model.base import unique_name
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.project import Project, with_model
from reldesk.model.values import replace

_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t"}
_DECIMAL_MARKS = {"point": ".", "comma": ","}
_DIRECTIONS = {"rows": True, "columns": False}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a CSV, TSV or XLSX table, or a PRISM .tra file")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="the project file to write")
    base = parser.add_mutually_exclusive_group()
    base.add_argument("--project", type=Path, metavar="FILE", help="add to this project, and not to an empty one")
    base.add_argument("--time-unit", metavar="UNIT", help="of the new project (default: h)")
    parser.add_argument(
        "--update", metavar="MODEL", help="update this model of the project, such as its blocks by name"
    )
    parser.add_argument("--up", default="up", metavar="LABEL", help="for a PRISM file: the label of the up states")
    reading = parser.add_argument_group("how the table is read (each is worked out if not given)")
    reading.add_argument("--kind", choices=TABLE_KINDS)
    reading.add_argument("--sheet", metavar="NAME")
    reading.add_argument("--encoding", metavar="NAME", help="such as utf-8, cp1252 or cp949")
    reading.add_argument("--separator", choices=_SEPARATORS)
    reading.add_argument("--decimal", choices=_DECIMAL_MARKS, help="the decimal mark")
    reading.add_argument("--heading-row", type=int, metavar="N", help="0 if there are no headings")
    reading.add_argument("--sources", choices=_DIRECTIONS, help="in a matrix, where the arrows start")
    reading.add_argument(
        "--column",
        type=_column,
        action="append",
        default=[],
        metavar="B=mtbf:years",
        help="a column's role and unit; B= leaves it unread (repeatable)",
    )


def run(options: argparse.Namespace) -> int:
    if options.output.suffix.lower() != SUFFIX:
        raise RelDeskError(f"The output is a project, so its name must end in {SUFFIX}.")
    if options.update and (options.project is None or is_prism(options.file)):
        raise RelDeskError("--update needs a table, and the --project that holds the model.")
    project = read_project(options.project) if options.project else None
    if (options.time_unit or "").strip():
        project = Project(time_unit=options.time_unit.strip())
    if is_prism(options.file):
        project, (model,) = project or Project(), open_file(options.file, up=options.up).models
        model, summary = replace(model, name=unique_name(model.name, project.names())), "a state diagram"
    else:
        imported = import_table(Source(options.file), Destination(project, options.update), _choices(options))
        project, model, summary = project or Project(time_unit=imported.time_unit), imported.model, imported.summary
        for note in imported.notes:
            warn(note)
    write_project(with_model(project, model), options.output)
    print(f"Wrote {options.output}. Model {quoted(model.name)}: {summary}.")
    return 0


def _choices(options: argparse.Namespace) -> Reading:
    return Reading(
        encoding=options.encoding,
        separator=_SEPARATORS.get(options.separator),
        sheet=options.sheet,
        kind=options.kind,
        heading_row=options.heading_row,
        decimal_mark=_DECIMAL_MARKS.get(options.decimal),
        from_rows=_DIRECTIONS.get(options.sources),
        columns=dict(options.column),
    )


def _column(text: str) -> tuple[int, Column]:
    letters = [column_letter(at) for at in range(MOST_COLUMNS)]
    match = re.fullmatch(r"(\w+)=(\w*)(?::(.*))?", text)
    if match is None or match[1].upper() not in letters or match[2].lower() not in ("", *ROLES):
        raise argparse.ArgumentTypeError(f"give a column's letter, = and one of: {', '.join(ROLES)}")
    return letters.index(match[1].upper()), Column(match[2].lower(), match[3] or "")
