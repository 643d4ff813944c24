"""Starts a simulation from the diagram in front."""

from reldesk.gui.commands import Command
from reldesk.gui.workspace import Workspace
from reldesk.model.rbd import Diagram
from reldesk.model.studies.simulation import Simulation

_USUAL_HORIZON = 10_000


def new_study(name: str, diagram: Diagram | None) -> Simulation:
    if diagram is None:
        return Simulation(name=name, model="", horizon=_USUAL_HORIZON)
    return Simulation(name=name, model=diagram.name, horizon=diagram.mission_time or _USUAL_HORIZON)


def simulate(workspace: Workspace) -> None:
    """Shows the diagram's simulation, which is added if it has none."""
    diagram = workspace.model
    if not isinstance(diagram, Diagram):
        return
    for model in workspace.project.models:
        if isinstance(model, Simulation) and model.model == diagram.name:
            workspace.show_model(model.name)
            return
    workspace.add_model("Simulate", new_study(f"{diagram.name} simulation", diagram))


def commands(workspace: Workspace) -> list[Command]:
    return [
        Command(
            "Analysis",
            "Simulate Diagram",
            lambda: simulate(workspace),
            icon="dice-multiple-outline",
            tip="Plays out many histories, with crews, spares and maintenance.",
            enabled=lambda: isinstance(workspace.model, Diagram),
            section=10,
        )
    ]
