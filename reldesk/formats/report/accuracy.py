"""How each result was obtained, and why any is absent."""

from collections.abc import Iterator

from reldesk.analysis.solution import About
from reldesk.formats.report.blocks import Block, Bullets, Paragraph, Table
from reldesk.formats.report.findings import Findings
from reldesk.formats.report.kinds import kind_of
from reldesk.model.wording import capitalised, listed

_ACCURACIES = (
    "An exact figure has no error but the computer's rounding. A numerical one has about the relative error that is "
    "stated. None of this covers error in the inputs."
)


def _abouts(found: Findings) -> Iterator[tuple[str, About]]:
    yield from ((answer.measure.label, answer.about) for answer in found.solution.answers.values())
    for weak in found.weak_points:
        yield from ((answer.measure.label, answer.about) for answer in weak.importance)
        if weak.cut_sets:
            yield "Cut sets" + " (long run)" * (weak.time is None), weak.cut_sets.about
    for answer in found.exact.answers.values() if found.exact else ():
        yield f"{answer.measure.label} (to compare)", answer.about
    for answers in found.solution.sweep.answers.values() if found.solution.sweep else ():
        # The method of the sweep's least certain point.
        worst = max(answers, key=lambda a: (a.about.accuracy == "simulated", a.about.tolerance or 0))
        if worst.measure in kind_of(found.model).headline:
            yield f"{worst.measure.label} (sweep)", worst.about


def method_table(found: Findings) -> Table:
    labels: dict[tuple[str, str], list[str]] = {}
    for label, about in _abouts(found):
        labels.setdefault((capitalised(about.method), about.accuracy_in_words()), []).append(label)
    rows = [["; ".join(same), method, accuracy] for (method, accuracy), same in labels.items()]
    return Table("", ["Results", "Method", "Accuracy"], rows, _ACCURACIES)


def not_given(found: Findings) -> list[str]:
    return [f"{listed(labels, 20)}: {reason}" for reason, labels in found.not_given.items()]


def methods(found: Findings) -> Iterator[Block]:
    yield method_table(found)
    if absent := not_given(found):
        yield Paragraph("These results are not given:")
        yield Bullets(absent)
