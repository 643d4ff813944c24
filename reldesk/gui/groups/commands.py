"""The menu's way to the groups' detail windows and to the phase-type fit."""

from pkgutil import resolve_name

from reldesk.gui.commands import Command
from reldesk.gui.forms.binding import Binding
from reldesk.gui.groups.state_diagram import GroupChainRunner
from reldesk.gui.workspace import Workspace
from reldesk.model import laws, rbd

# For each kind of value: the function that opens its window, and the way from the value to what that edits.
_UNITS = ("reldesk.gui.groups.units:show_units", ("units",))
_DETAILS: dict[type, tuple[str, tuple[str, ...]]] = {
    rbd.KOutOfN: _UNITS,
    rbd.Standby: _UNITS,
    rbd.Consecutive: ("reldesk.gui.groups.consecutive:show_line", ()),
}


def commands(workspace: Workspace) -> list[Command]:
    chains = GroupChainRunner(workspace, workspace)
    chains.failed.connect(lambda message: workspace.notify(message, "error"))

    def item() -> object:
        return next(iter(workspace.selected_items()), None) if len(workspace.selection) == 1 else None

    def life() -> object:
        return getattr(item(), "life", None)

    def show(window: str, path: tuple[str, ...]) -> None:
        if workspace.view is not None:
            resolve_name(window)(Binding(workspace, workspace.view.name, workspace.selection).at(*path))

    return [
        Command(
            "Diagram",
            "Group in Detail…",
            lambda: show(*_DETAILS[type(item())]),
            icon="open-in-new",
            tip="Opens the group's table of units, or its line of units.",
            enabled=lambda: type(item()) in _DETAILS,
            section=45,
            in_context_menu=True,
        ),
        Command(
            "Diagram",
            "Show Group as State Diagram",
            lambda: chains.show_group(workspace.selection[0]),
            icon="state-machine",
            tip="Adds the group's Markov chain to the project.",
            enabled=lambda: type(item()) in _DETAILS,
            section=45,
            in_context_menu=True,
        ),
        Command(
            "Diagram",
            "Edit Phases…",
            lambda: show("reldesk.gui.groups.phase_type:show_phases", ("life",)),
            icon="matrix",
            tip="Opens the start vector and the generator of the block's phase-type life.",
            enabled=lambda: isinstance(life(), laws.PhaseType),
            section=45,
            in_context_menu=True,
        ),
        Command(
            "Diagram",
            "Approximate by Phase Type…",
            lambda: show("reldesk.gui.groups.phase_fit:approximate", ("life",)),
            icon="approximately-equal",
            tip="Fits a phase-type law to the block's life, so that it can enter a state diagram.",
            enabled=lambda: life() is not None and not isinstance(life(), laws.Probability),
            section=45,
        ),
    ]
