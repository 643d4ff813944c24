"""The inspector of a standby group."""

from reldesk.gui.groups.k_out_of_n import KOutOfNForm
from reldesk.gui.groups.readiness import WORDS, readiness
from reldesk.model.rbd import Standby


class StandbyForm(KOutOfNForm):
    kind = Standby
    fields = ("k", "switch")

    def in_words(self, k: int, counts: list[int]) -> str:
        spares = dict.fromkeys(WORDS, 0)
        passed = 0
        for unit, count in zip(self.binding.value().units, counts, strict=True):
            passed += count
            spares[readiness(unit)] += min(max(passed - k, 0), count)
        waiting = " and ".join(f"{count:,} {word}" for word, count in spares.items() if count)
        if not waiting:
            return "Every unit runs, and there is no spare."
        running = "The first unit runs" if k == 1 else f"The first {k:,} units run"
        return f"{running}; {waiting} {'spare waits' if passed - k == 1 else 'spares wait in order'}."
