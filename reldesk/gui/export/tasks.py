"""Writes reports and pictures. These run in a worker or on the command line, and never in the window's process.

They draw there too, with a Qt of their own, so that the window need not wait for the drawing.
"""

from pkgutil import resolve_name

import msgspec

from reldesk.analysis.context import Context
from reldesk.formats.disk import write_atomically
from reldesk.formats.report.blocks import printable
from reldesk.formats.report.content import report
from reldesk.formats.report.findings import GATHER, Findings, Order, Outcome, outcome_of
from reldesk.formats.report.web import html_bytes
from reldesk.gui.canvas.overlay import Overlay
from reldesk.gui.export.exhibits import exhibits_of
from reldesk.gui.export.paper import font_warnings, start_qt
from reldesk.gui.export.pdf import pdf_bytes
from reldesk.gui.export.pictures import ENCODERS, picture_of
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.kinds import Model
from reldesk.model.layout.drawn import Drawn
from reldesk.model.problems import check_parameters
from reldesk.model.project import Project

_SOLVING_SHARE = 0.7


def export_report(context: Context, order: Order) -> Outcome:
    """A PDF if the file's suffix says so, and otherwise HTML."""
    solving = context.between(0, _SOLVING_SHARE)
    everything: list[Findings] = resolve_name(GATHER)(solving, order, for_plots=True)
    start_qt()
    content = report(order, everything, [exhibits_of(order.overridden(), found) for found in everything])
    render = pdf_bytes if order.path.suffix.lower() == ".pdf" else html_bytes
    data = render(content, context.between(_SOLVING_SHARE, 1).progress)
    context.progress(1)
    write_atomically(order.path, data)
    return outcome_of(everything, *_font_warnings(printable(order.title), *(found.written for found in everything)))


def export_picture(context: Context, order: Order, overlay: Overlay | None = None) -> Outcome:
    check_parameters(order.project, order.overrides)
    name = _only_diagram(order.project) if order.model is None else order.model
    data = picture_bytes(context, order.overridden(), name, order.path.suffix.lower(), overlay)
    context.progress(1)
    write_atomically(order.path, data)
    return Outcome(_font_warnings(order.project.model(name)), [])


def picture_bytes(context: Context, project: Project, name: str, suffix: str, overlay: Overlay | None) -> bytes:
    start_qt()
    return ENCODERS[suffix](picture_of(project, name, overlay), name)


def _only_diagram(project: Project) -> str:
    names = [model.name for model in project.models if isinstance(model, Drawn)]
    if not names:
        raise RelDeskError("The project has no diagram to draw.")
    if len(names) > 1:
        raise RelDeskError(f"A picture shows one diagram. Choose with --model: {', '.join(map(quoted, names[:20]))}.")
    return names[0]


def _font_warnings(*parts: str | Model) -> list[str]:
    return font_warnings(msgspec.json.encode(parts).decode())
