"""From a block to its replacement study, and from the study's age back to the block."""

import math
from decimal import ROUND_DOWN, Context

from reldesk.model.rbd import Block, Preventive
from reldesk.model.studies.replacement import Replacement, ReplacementCosts
from reldesk.model.values import Number, replace

# What is assumed where a block has no costs.
_PREVENTIVE_COST = 1000
_FAILURE_OVER_PREVENTIVE = 5
# Down, so that a part which fails at a fixed age is replaced before it.
_AGE_DIGITS = Context(prec=5, rounding=ROUND_DOWN)


def study_name(block: Block) -> str:
    return f"{block.id} replacement"


def has_both_costs(block: Block) -> bool:
    return bool(block.repair_cost and block.preventive and block.preventive.cost)


def study_of(block: Block) -> Replacement:
    preventive = block.preventive.cost if block.preventive else 0
    failure = block.repair_cost or _scaled(preventive or _PREVENTIVE_COST, _FAILURE_OVER_PREVENTIVE)
    costs = ReplacementCosts(failure=failure, preventive=preventive or _scaled(failure, 1 / _FAILURE_OVER_PREVENTIVE))
    return Replacement(name=study_name(block), life=block.life, costs=costs)


def _scaled(cost: Number, factor: float) -> Number:
    return f"({cost}) * {factor}" if isinstance(cost, str) else float(f"{cost * factor:.12g}")


def short_age(age: float) -> float:
    return float(_AGE_DIGITS.create_decimal(repr(age)))


def with_age(block: Block, study: Replacement, age: float) -> Block:
    """An infinite age ends the block's preventive replacement. A repair cost that the block has is kept."""
    if math.isinf(age):
        return replace(block, preventive=None)
    duration = block.preventive.duration if block.preventive else None
    preventive = Preventive(age=short_age(age), cost=study.costs.preventive, duration=duration)
    return replace(block, preventive=preventive, repair_cost=block.repair_cost or study.costs.failure)
