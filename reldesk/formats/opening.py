"""Opens a project, or any importable file as a project of one model."""

from pathlib import Path

from reldesk.formats.project_file import read_project
from reldesk.model.project import Project


def open_file(path: Path, *, up: str = "up") -> Project:
    return read_project(path)
