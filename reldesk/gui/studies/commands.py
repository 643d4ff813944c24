"""Starts a replacement study from the selected block."""

from reldesk.gui.commands import Command
from reldesk.gui.workspace import Workspace
from reldesk.model.laws import Probability
from reldesk.model.rbd import Block
from reldesk.model.studies.block_replacement import has_both_costs, study_name, study_of
from reldesk.model.studies.replacement import Replacement


def commands(workspace: Workspace) -> list[Command]:
    return [
        Command(
            "Analysis",
            "Replacement Study",
            lambda: _study_replacement(workspace),
            icon="autorenew",
            tip="Finds the best age at which to replace the selected block.",
            enabled=lambda: _ageing_block(workspace) is not None,
            section=10,
            in_context_menu=True,
        )
    ]


def _ageing_block(workspace: Workspace) -> Block | None:
    if len(workspace.selection) != 1:
        return None
    block = next(iter(workspace.selected_items()), None)
    return block if isinstance(block, Block) and not isinstance(block.life, Probability) else None


def _study_replacement(workspace: Workspace) -> None:
    from reldesk.gui.studies.replacement.view import ReplacementView

    block, diagram = _ageing_block(workspace), workspace.model
    if block is None or diagram is None:
        return
    _show_study(workspace, block)
    if isinstance(workspace.view, ReplacementView):
        workspace.view.picker.pick((diagram.name, block.id))


def _show_study(workspace: Workspace, block: Block) -> None:
    """The block's study is added if it has none."""
    for model in workspace.project.models:
        if isinstance(model, Replacement) and (model.name, model.life) == (study_name(block), block.life):
            workspace.show_model(model.name)
            return
    workspace.add_model("Replacement Study", study_of(block))
    if not has_both_costs(block):
        workspace.notify(
            "The block does not give both costs, so a failure is taken to cost five planned replacements. "
            "Enter your own costs."
        )
