"""The menu entries for what the explaining panels, the time cursor and the baselines do."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from reldesk.analysis import measures
from reldesk.formats.working_tables import STEPS
from reldesk.gui.commands import Command
from reldesk.gui.explain.baselines import Baselines
from reldesk.gui.kinds import COMPARE, CUT_SETS, IMPORTANCE, WHAT_IF, WORKING
from reldesk.gui.results.pane import ResultsPane
from reldesk.gui.widgets.tables import TableView
from reldesk.gui.workspace import Workspace
from reldesk.model.errors import RelDeskError
from reldesk.model.markov import MarkovModel
from reldesk.model.rbd import Diagram

if TYPE_CHECKING:
    from reldesk.gui.plots.cursor import TimeCursor

# In the order of the panel's columns.
_RANKINGS = (
    measures.BIRNBAUM,
    measures.CRITICALITY,
    measures.FUSSELL_VESELY,
    measures.RISK_ACHIEVEMENT,
    measures.RISK_REDUCTION,
)


def commands(workspace: Workspace) -> list[Command]:
    table = partial(Command, "Analysis", enabled=partial(_is_diagram, workspace), section=90)
    return [
        *_panel_commands(workspace),
        *_cursor_commands(workspace),
        *_baseline_commands(workspace),
        table("Copy Table", lambda: _table_in_sight(workspace).copy_all()),
        table("Export Table…", lambda: _table_in_sight(workspace).export()),
    ]


def _is_diagram(workspace: Workspace) -> bool:
    return isinstance(workspace.model, Diagram | MarkovModel)


def _pane(workspace: Workspace) -> ResultsPane:
    pane = workspace.window.findChild(ResultsPane)
    assert pane is not None
    return pane


def _page(workspace: Workspace, title: str) -> Any:
    """Shows the page, and so builds and imports it."""
    pane = _pane(workspace).pane
    assert pane is not None
    return pane.tabs.show_page(title)


def _table_in_sight(workspace: Workspace) -> TableView:
    for table in _pane(workspace).findChildren(TableView):
        if table.isVisible() and table.isEnabled() and table.model().rowCount():
            return table
    raise RelDeskError("No up-to-date table is in sight.")


def _panel_commands(workspace: Workspace) -> list[Command]:
    def on(page: tuple[str, str], section: int, text: str, act: Callable[[Any], object]) -> Command:
        return Command(
            "Analysis/Explain",
            text,
            lambda: act(_page(workspace, page[0])),
            enabled=lambda: isinstance(workspace.model, Diagram),
            section=section,
        )

    def rank(at: int, panel: Any) -> None:
        panel.rank_by(at)

    def take_step(at: int, panel: Any) -> None:
        panel.step.choose(at)

    return [
        *(on(IMPORTANCE, 20, f"Rank by {m.label.title()}", partial(rank, at)) for at, m in enumerate(_RANKINGS)),
        on(IMPORTANCE, 21, "Importance as Bars or Curves", lambda panel: panel.form.choose(1 - panel.form.index)),
        on(IMPORTANCE, 21, "Importance at a Time or in the Long Run", lambda panel: panel.when.flip()),
        on(IMPORTANCE, 21, "Colours On or Off", lambda panel: panel.colouring.toggle()),
        on(CUT_SETS, 22, "Minimal Cut Sets", lambda panel: panel.switch.choose(0)),
        on(CUT_SETS, 22, "Minimal Path Sets", lambda panel: panel.switch.choose(1)),
        on(CUT_SETS, 22, "Sets at a Time or in the Long Run", lambda panel: panel.when.flip()),
        on(WHAT_IF, 23, "Fail or Restore the Selection", lambda panel: panel.toggle_selection()),
        on(WHAT_IF, 23, "Restore All Blocks", lambda panel: panel.restore_all()),
        *(on(WORKING, 24, f"Working: {step.word.title()}", partial(take_step, at)) for at, step in enumerate(STEPS)),
    ]


def _cursor(workspace: Workspace) -> "TimeCursor":
    """That of the plot in sight, or else that of the first page, which is then shown."""
    from reldesk.gui.plots.cursor import TimeCursor

    pane = _pane(workspace).pane
    assert pane is not None
    if not any(cursor.isVisible() for cursor in pane.findChildren(TimeCursor)):
        pane.tabs.show_page(pane.tabs.titles()[0])
    return next(cursor for cursor in pane.findChildren(TimeCursor) if cursor.isVisible())


def _cursor_commands(workspace: Workspace) -> list[Command]:
    cursor = partial(Command, "Analysis/Time Cursor", enabled=partial(_is_diagram, workspace), section=25)
    return [
        cursor("Play or Pause", lambda: _cursor(workspace).play_or_pause(), ("F9",), "play"),
        cursor("Step Back", lambda: _cursor(workspace).step(-1), ("F7",)),
        cursor("Step Forward", lambda: _cursor(workspace).step(1), ("F8",)),
        cursor("Put Back", lambda: _cursor(workspace).put_back(), ("Shift+F9",), "backup-restore"),
    ]


def _baseline_commands(workspace: Workspace) -> list[Command]:
    baselines = Baselines.of(workspace)
    command = partial(Command, "Analysis/Baselines", enabled=partial(_is_diagram, workspace), section=26)
    newest = partial(command, enabled=lambda: bool(baselines.in_front()))
    return [
        command(
            "Pin Baseline",
            lambda: baselines.pin_and_name(_pane(workspace)),
            ("Ctrl+B",),
            "pin-outline",
            "Keeps the present curves and figures, to compare with as you go on editing.",
        ),
        newest("Rename Newest Baseline", lambda: baselines.ask_name(baselines.in_front()[-1], _pane(workspace))),
        newest("Remove Newest Baseline", lambda: baselines.remove(baselines.in_front()[-1]), icon="pin-off-outline"),
        command("Compare All Models", lambda: _page(workspace, COMPARE[0]).tick_all()),
    ]
