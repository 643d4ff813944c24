"""Arithmetic on named parameters. The text is parsed here and never run as code.

Python's own parser is no help: `lambda` is a name, and `^` is a power that binds like `**`.
"""

import math
import operator
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple

from reldesk.model.errors import RelDeskError, quoted, suggestion

MOST_CHARACTERS = 10_000
MOST_NESTING = 100

_NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>{_NAME})|(?P<sign>\*\*|\S)"
)
_TYPOGRAPHIC_SIGNS = {"−": "-", "×": "*", "·": "*", "÷": "/", "**": "^"}
_OPERATORS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}
_ONE_ARGUMENT: dict[str, Callable[..., float]] = {"exp": math.exp, "log": math.log, "sqrt": math.sqrt}
FUNCTIONS: dict[str, Callable[..., float]] = {**_ONE_ARGUMENT, "min": min, "max": max}


class ExpressionError(RelDeskError):
    """The text is not arithmetic, or has no finite value."""


class _Call(NamedTuple):
    function: Callable[..., float]
    arguments: int


# Postfix order, so that a long sum is evaluated without recursion.
_Step = float | str | _Call


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        found = [(str(match.lastgroup), match.group()) for match in _TOKEN.finditer(text)]
        self.tokens = [("end", ""), *((kind, _TYPOGRAPHIC_SIGNS.get(word, word)) for kind, word in reversed(found))]
        self.steps: list[_Step] = []
        self.depth = 0

    def parse(self) -> tuple[_Step, ...]:
        self.sum()
        if self.tokens[-1][0] != "end":
            raise self.unexpected()
        return tuple(self.steps)

    def take(self, *signs: str) -> str | None:
        return self.tokens.pop()[1] if self.tokens[-1][1] in signs else None

    def sum(self) -> None:
        self.product()
        while sign := self.take("+", "-"):
            self.product()
            self.steps.append(_Call(_OPERATORS[sign], 2))

    def product(self) -> None:
        self.signed_power()
        while sign := self.take("*", "/"):
            self.signed_power()
            self.steps.append(_Call(_OPERATORS[sign], 2))

    def signed_power(self) -> None:
        self.depth += 1
        if self.depth > MOST_NESTING:
            raise ExpressionError(f"the expression is nested more than {MOST_NESTING} deep. Split it into parameters.")
        if sign := self.take("+", "-"):
            self.signed_power()
            if sign == "-":
                self.steps.append(_Call(operator.neg, 1))
        else:
            self.operand()
            if self.take("^"):
                self.signed_power()
                self.steps.append(_Call(_OPERATORS["^"], 2))
        self.depth -= 1

    def operand(self) -> None:
        kind, word = self.tokens[-1]
        if kind == "number":
            self.steps.append(float(self.tokens.pop()[1]))
        elif kind == "name":
            self.tokens.pop()
            if self.take("("):
                self.call(word)
            else:
                self.steps.append(word)
        elif self.take("("):
            self.sum()
            self.close_bracket()
        else:
            raise self.unexpected()

    def call(self, name: str) -> None:
        if name not in FUNCTIONS:
            raise ExpressionError(f"{quoted(name)} is not a function. The functions are {', '.join(FUNCTIONS)}.")
        count = 1
        self.sum()
        while self.take(","):
            self.sum()
            count += 1
        self.close_bracket()
        if (count == 1) != (name in _ONE_ARGUMENT):
            wanted = "one value" if name in _ONE_ARGUMENT else "two or more values"
            raise ExpressionError(f"{name} takes {wanted}, but has {count} in {quoted(self.text)}.")
        self.steps.append(_Call(FUNCTIONS[name], count))

    def close_bracket(self) -> None:
        if not self.take(")"):
            raise self.unexpected()

    def unexpected(self) -> ExpressionError:
        kind, word = self.tokens[-1]
        if not self.text.strip():
            return ExpressionError("a number or an expression is needed.")
        if kind == "end":
            return ExpressionError(f"{quoted(self.text)} ends too soon: a value or a closing bracket is missing.")
        cure = "Use numbers, parameters, + - * / ^ and brackets."
        if word == ",":
            cure = "Write decimals with a point, and no thousands separator."
        elif kind != "sign" or word == "(":
            cure = "An operator such as * is missing before it."
        return ExpressionError(f"{quoted(word)} is not expected in {quoted(self.text)}. {cure}")


@lru_cache(maxsize=4096)
def _parse(text: str) -> tuple[_Step, ...]:
    if len(text) > MOST_CHARACTERS:
        raise ExpressionError(f"the expression is over {MOST_CHARACTERS:,} characters long. Split it into parameters.")
    return _Parser(text).parse()


def evaluate(expression: float | str, values: Mapping[str, float]) -> float:
    """The finite value of a number or an expression. NaN in `values` marks a parameter that has an error."""
    stack: list[float] = []
    try:
        for step in _parse(expression) if isinstance(expression, str) else (float(expression),):
            if isinstance(step, _Call):
                stack[-step.arguments :] = [step.function(*stack[-step.arguments :])]
            elif isinstance(step, float):
                stack.append(step)
            elif step in values:
                if math.isnan(values[step]):
                    raise ExpressionError(f"the parameter {quoted(step)} has no value. Correct it first.")
                stack.append(float(values[step]))
            else:
                cure = suggestion(step, values) or " Add it to the parameters, or correct the name."
                raise ExpressionError(f"{quoted(step)} is not a parameter.{cure}")
            if not math.isfinite(stack[-1]):
                raise OverflowError
    except ExpressionError:
        raise
    except OverflowError:
        raise ExpressionError(f"{quoted(str(expression))} is not a finite number below 1e308.") from None
    except ZeroDivisionError:
        raise ExpressionError(f"{quoted(str(expression))} divides by zero.") from None
    except ValueError:
        raise ExpressionError(f"{quoted(str(expression))} takes a logarithm, root or power with no value.") from None
    return stack[0]


def names_in(expression: float | str) -> set[str]:
    """The parameters that an expression uses."""
    return {step for step in _parse(expression) if isinstance(step, str)} if isinstance(expression, str) else set()


def substitute(text: str, replacements: Mapping[str, str]) -> str:
    """The text with whole names replaced, and all else as it was typed."""
    return _TOKEN.sub(lambda match: replacements.get(match["name"], match.group()), text)


def is_name(text: str) -> bool:
    """Whether the text can name a parameter."""
    return re.fullmatch(_NAME, text) is not None and text not in FUNCTIONS
