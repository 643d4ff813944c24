"""Opens a project, or any importable file as a project of one model. Each reader is imported on first use."""

import warnings
from collections.abc import Callable
from pathlib import Path

from reldesk.analysis.context import Context
from reldesk.formats.project_file import SUFFIX, read_project
from reldesk.model.project import Project

# An XLS or ODS file is not read, but is told how to become one that is.
TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
PRISM_SUFFIXES = (".tra", ".tra.gz")


def is_table(path: Path) -> bool:
    # Notepad adds .txt to a project's name.
    return path.name.lower().endswith(TABLE_SUFFIXES) and not path.name.lower().endswith(f"{SUFFIX}.txt")


def is_prism(path: Path) -> bool:
    return path.name.lower().endswith(PRISM_SUFFIXES)


def open_file(path: Path, *, up: str = "up", warn: Callable[[str], None] = warnings.warn) -> Project:
    """`up` labels a PRISM file's up states. `warn` is told of all that an import left out or assumed."""
    if is_prism(path):
        from reldesk.formats.prism import read_prism

        return read_prism(path, up=up)
    if is_table(path):
        from reldesk.formats.tables.importing import import_table
        from reldesk.formats.tables.reading import Source

        imported = import_table(Source(path))
        for note in imported.notes:
            warn(f"{path.name}: {note}")
        return Project(time_unit=imported.time_unit, models=(imported.model,))
    return read_project(path)


def open_in_worker(context: Context, path: Path, up: str) -> Project:
    return open_file(path, up=up)
