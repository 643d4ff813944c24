"""Editors for a field that names something else."""

from collections.abc import Callable

from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor, Remark
from reldesk.gui.forms.simple import ChoiceEditor, Options
from reldesk.gui.widgets.layouts import column
from reldesk.gui.widgets.text import Label
from reldesk.model.markov import MarkovModel
from reldesk.model.rbd import Diagram, Junction, Mirror
from reldesk.model.rbd.maintenance import SPARE_POOL
from reldesk.model.values import ITEM_ID, MODEL_NAME, PARAMETER_NAME, Reference


def reference_editor(binding: Binding, reference: Reference, *, optional: bool, several: bool) -> Editor:
    def options() -> Options:
        return [*([("None", None)] if optional else []), *((name, name) for name in _TARGETS[reference](binding))]

    return _NameList(binding) if several else ChoiceEditor(binding, options)


def _models(binding: Binding) -> list[str]:
    # A state diagram can stand in a block diagram, but only a block diagram is simulated.
    kinds = (Diagram, MarkovModel) if isinstance(binding.model, Diagram) else (Diagram,)
    models = binding.workspace.project.models
    return [model.name for model in models if isinstance(model, kinds) and model.name != binding.model_name]


def _hardware(binding: Binding) -> list[str]:
    return [node.id for node in getattr(binding.model, "nodes", ()) if not isinstance(node, Junction | Mirror)]


_TARGETS: dict[Reference, Callable[[Binding], list[str]]] = {
    MODEL_NAME: _models,
    ITEM_ID: _hardware,
    PARAMETER_NAME: lambda binding: list(binding.workspace.project.parameters),
    SPARE_POOL: lambda binding: [pool.id for pool in getattr(binding.model, "spares", ())],
}


class _NameList(Editor):
    """Names that are chosen on the canvas, and only shown here."""

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self._names = Label(role="muted", wrap=True)
        self._remark = Remark()
        self.setLayout(column(self._names, self._remark, spacing=2))

    def refresh(self) -> None:
        names = self.binding.value()
        self._names.setText(", ".join(names) if isinstance(names, tuple) else "several")
        self._remark.show_problems(self.binding.problems())
