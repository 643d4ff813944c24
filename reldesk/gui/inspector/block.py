"""A block's form: its life and repair, with the rest folded away until it is wanted."""

from functools import partial

import msgspec

from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Stack
from reldesk.gui.forms.form import Form
from reldesk.gui.forms.sections import Fold
from reldesk.model.rbd import Block

_FIRST = ("life", "repair", "repair_cost")
_FOLDED = {
    field.name: field.default for field in msgspec.structs.fields(Block) if field.name not in ("id", "x", "y", *_FIRST)
}


class BlockForm(Stack):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.add(Form(binding, Block, _FIRST))
        # Plain fields first, so that none looks like part of the section above it.
        fields = sorted(_FOLDED, key=lambda name: name not in ("priority", "spare"))
        self.add(Fold(binding, "Maintenance", partial(Form, kind=Block, fields=fields), self._is_maintained))

    def _is_maintained(self) -> bool:
        return any(getattr(block, name) != usual for block in self.binding.values() for name, usual in _FOLDED.items())
