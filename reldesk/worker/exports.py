"""Tasks that write a file which may take too long for the window to wait."""

from dataclasses import replace
from pathlib import Path

from reldesk.analysis.context import Context
from reldesk.formats.disk import write_atomically
from reldesk.formats.prism import write_prism
from reldesk.formats.report.findings import Order, Outcome, outcome_of
from reldesk.formats.report.solving import gather
from reldesk.formats.report.spreadsheet import spreadsheet_bytes
from reldesk.model.project import Project


def export_prism(context: Context, project: Project, name: str, path: Path) -> list[str]:
    return write_prism(project, name, path)


def export_spreadsheet(context: Context, order: Order) -> Outcome:
    everything = gather(replace(context, progress=lambda share: context.progress(0.7 * share)), order)
    data = spreadsheet_bytes(order, everything, lambda share: context.progress(0.7 + 0.3 * share))
    context.progress(1)
    write_atomically(order.path, data)
    return outcome_of(everything)
