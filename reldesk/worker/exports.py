"""Tasks that write a file which may take too long for the window to wait."""

from pathlib import Path

from reldesk.analysis.context import Context
from reldesk.formats.prism import write_prism
from reldesk.model.project import Project


def export_prism(context: Context, project: Project, name: str, path: Path) -> list[str]:
    return write_prism(project, name, path)
