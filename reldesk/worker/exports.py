"""Tasks that write a file which may take too long for the window to wait."""

from pathlib import Path

from reldesk.analysis.context import Context
from reldesk.formats.disk import write_atomically
from reldesk.formats.prism import write_prism
from reldesk.formats.report.findings import Order, Outcome, outcome_of
from reldesk.formats.report.solving import gather
from reldesk.formats.report.spreadsheet import spreadsheet_bytes
from reldesk.model.project import Project

_SOLVING_SHARE = 0.7


def export_prism(context: Context, project: Project, name: str, path: Path) -> list[str]:
    return write_prism(project, name, path)


def export_spreadsheet(context: Context, order: Order) -> Outcome:
    everything = gather(context.between(0, _SOLVING_SHARE), order)
    data = spreadsheet_bytes(order, everything, context.between(_SOLVING_SHARE, 1).progress)
    context.progress(1)
    write_atomically(order.path, data)
    return outcome_of(everything)
