"""Chooses a block of the project's diagrams, and gives it the study's age."""

import math
from typing import cast

from reldesk.formats.figures import typed
from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor
from reldesk.gui.widgets.controls import Choice, button
from reldesk.gui.widgets.layouts import column
from reldesk.gui.widgets.text import Label, menu_text
from reldesk.model.errors import quoted
from reldesk.model.laws import Probability
from reldesk.model.rbd import Block, Diagram
from reldesk.model.studies.block_replacement import short_age, study_name, with_age
from reldesk.model.studies.replacement import Replacement
from reldesk.model.values import replace

# A diagram's name and a block's id.
_Place = tuple[str, str]


class BlockPicker(Editor):
    wide = True

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self._age: float | None = None
        self._blocks: dict[_Place, Block] = {}
        self._picked: _Place | None = None
        self.choice = Choice()
        self.choice.setAccessibleName("Block")
        self.choice.chosen.connect(self.pick)
        self.button = button("Apply", self.apply, primary=True)
        self.remark = Label(role="muted", wrap=True)
        self.setLayout(column(self.choice, self.button, self.remark, spacing=5))

    def offer(self, age: float | None) -> None:
        """The best age of the study as it stands, or None while there is none."""
        self._age = age
        self._describe()

    def refresh(self) -> None:
        self._blocks = {
            (model.name, node.id): node
            for model in self.binding.workspace.project.models
            for node in (model.nodes if isinstance(model, Diagram) else ())
            if isinstance(node, Block) and not isinstance(node.life, Probability)
        }
        if self._picked not in self._blocks:
            self._picked = self._likeliest()
        self.choice.set_options([("  ›  ".join(place), place) for place in self._blocks])
        self.choice.show_value(self._picked, "Choose a block…")
        self.choice.setEnabled(bool(self._blocks))
        # Until the new answer comes, the old age belongs to another study.
        self.offer(None)

    def can_apply(self) -> bool:
        if self._picked is None or not self._age or self._study().policy != "age":
            return False
        block = self._blocks[self._picked]
        return with_age(block, self._study(), self._age) != block

    def apply(self) -> None:
        if self._picked is None or self._age is None or not self.can_apply():
            return
        workspace, block, name = self.binding.workspace, self._blocks[self._picked], self._picked[0]
        diagram, changed = cast(Diagram, workspace.project.model(name)), with_age(block, self._study(), self._age)
        nodes = tuple(changed if node is block else node for node in diagram.nodes)
        done = "now runs to failure"
        if changed.preventive:
            done = f"is now replaced at an age of {typed(short_age(self._age))} {self.binding.time_unit}"
        costed = "" if changed.repair_cost == block.repair_cost else ", and has the study's cost of a failure"
        workspace.document.edit_model("Apply Replacement Age", replace(diagram, nodes=nodes))
        workspace.notify(f"{quoted(block.id)} {done}{costed}.", "info", ("Show", lambda: workspace.show_model(name)))

    def _study(self) -> Replacement:
        return cast(Replacement, self.binding.model)

    def _likeliest(self) -> _Place | None:
        """The block that the study was started from, or else one with its life."""
        study = self._study()
        alike = [place for place, block in self._blocks.items() if block.life == study.life]
        named = [place for place, block in self._blocks.items() if study.name.startswith(study_name(block))]
        found = [place for place in named if place in alike] or named or alike
        return found[0] if len(found) == 1 else None

    def pick(self, place: _Place) -> None:
        self._picked = place[0], place[1]
        self.choice.show_value(self._picked)
        self._describe()
        self.binding.workspace.commands_outdated.emit()

    def _describe(self) -> None:
        text = "Apply the age"
        if self._age is not None and self._study().policy == "age":
            age = f"Replace it at {typed(short_age(self._age))} {self.binding.time_unit}"
            text = "Let it run to failure" if math.isinf(self._age) else age
        self.button.setText(menu_text(text))
        self.button.setEnabled(self.can_apply())
        self.remark.say(self._remark())

    def _remark(self) -> str:
        study = self._study()
        if study.policy != "age":
            return "A block is renewed by every repair, so only age replacement can be applied to one."
        if not self._blocks:
            return "The project has no block diagram with a block that ages."
        if self._picked is None:
            return ""
        block = self._blocks[self._picked]
        remarks = {
            "The block follows this advice.": bool(self._age) and not self.can_apply(),
            "Its life is not the one in this study.": block.life != study.life,
            "It has no repair, so it stays failed in the long run. Give it one in the diagram.": block.repair is None,
        }
        return " ".join(remark for remark, holds in remarks.items() if holds)
