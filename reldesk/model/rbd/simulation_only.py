"""The features of a diagram that only a simulation honours. Every exact measure with repair must ask for them."""

from collections.abc import Iterator, Mapping

from reldesk.model.base import ModelBase
from reldesk.model.errors import quoted
from reldesk.model.laws import Exponential, Probability
from reldesk.model.rbd.diagram import Diagram, Node
from reldesk.model.rbd.nodes import Block


def simulation_only_features(diagram: Diagram, models: Mapping[str, ModelBase]) -> list[str]:
    """Each such feature of an evaluated diagram and its subdiagrams, with the first node that has it.

    An entry reads like `hidden failures (proof_test of block "Valve")`. Measures without repair are not affected.
    """
    found: dict[str, str] = {}
    seen, waiting = {diagram.name}, [diagram]
    while waiting:
        inner = waiting.pop()
        where = "" if inner is diagram else f" in {quoted(inner.name)}"
        for node in inner.nodes:
            for feature, field in _features(node, crews_limited=diagram.crews is not None):
                found.setdefault(feature, f"{feature} ({field} of {node.title()}{where})")
        new = sorted(inner.uses() - seen)
        seen.update(new)
        waiting += [model for name in new if isinstance(model := models.get(name), Diagram)]
    return list(found.values())


def simulation_only_refusal(diagram: Diagram, models: Mapping[str, ModelBase]) -> str | None:
    """Why no exact method may give this diagram's measures with repair, or None if one may."""
    features = simulation_only_features(diagram, models)
    return f"only a simulation honours {' and '.join(features)}. Use a simulation study." if features else None


def _features(node: Node, crews_limited: bool) -> Iterator[tuple[str, str]]:
    if crews_limited and getattr(node, "priority", 0) != 0:
        yield "repair priorities", "priority"
    if getattr(node, "spare", None) is not None:
        yield "pools of spares", "spare"
    if not isinstance(node, Block):
        return
    if node.preventive is not None and node.preventive.period is not None:
        yield "preventive replacement by calendar", "preventive.period"
    if node.proof_test is not None:
        yield "hidden failures", "proof_test"
    ages = node.preventive is not None or not isinstance(node.life, Exponential | Probability)
    if node.imperfect_repair is not None and node.imperfect_repair.age_kept and ages:
        yield "imperfect repair", "imperfect_repair"
