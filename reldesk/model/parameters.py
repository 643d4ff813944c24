"""The values of a project's parameters, which may be expressions in one another."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

from reldesk.model.errors import quoted
from reldesk.model.expressions import FUNCTIONS, ExpressionError, evaluate, is_name, names_in
from reldesk.model.values import Number


def name_refusal(name: str) -> str | None:
    """Why the text cannot name a parameter, or None."""
    if name in FUNCTIONS:
        return f"{quoted(name)} is the name of a function. Choose another."
    return None if is_name(name) else "a name has only letters, digits and _, and does not start with a digit."


def evaluate_parameters(parameters: Mapping[str, Number]) -> tuple[dict[str, float], dict[str, str]]:
    """The value of each parameter that has one, and for each of the others the reason why not."""
    values: dict[str, float] = {}
    reasons: dict[str, str] = {}
    needs: dict[str, list[str]] = {}
    for name, expression in parameters.items():
        try:
            if refusal := name_refusal(name):
                raise ExpressionError(refusal)
            needs[name] = sorted(names_in(expression) & parameters.keys())
        except ExpressionError as error:
            reasons[name] = str(error)
    for name in _in_order(needs, reasons):
        if name in reasons:
            continue
        if broken := [other for other in needs[name] if other in reasons]:
            reasons[name] = f"it uses {quoted(broken[0])}, which has no value."
            continue
        try:
            values[name] = evaluate(parameters[name], values)
        except ExpressionError as error:
            reasons[name] = str(error)
    return values, reasons


def _in_order(needs: dict[str, list[str]], reasons: dict[str, str]) -> list[str]:
    """The names, each after those that it needs. Names in a circle get a reason."""
    sorter = TopologicalSorter(needs)
    circle: list[str] = []
    try:
        sorter.prepare()
    except CycleError as error:
        circle = error.args[1][::-1]
    ordered: list[str] = []
    while ready := sorter.get_ready():
        ordered += ready
        sorter.done(*ready)
    shown = " → ".join(circle[:12])
    for name in circle:
        reasons[name] = f"it is defined in terms of itself, in a circle ({shown}). Give one of these a number."
    for name in sorted(needs.keys() - set(ordered)):
        reasons.setdefault(name, "it depends on parameters that are defined in a circle.")
    return ordered
