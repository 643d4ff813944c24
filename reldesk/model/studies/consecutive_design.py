"""Consecutive-k design."""

from typing import ClassVar

from reldesk.model.base import ModelBase


class ConsecutiveDesign(ModelBase, frozen=True, kw_only=True, tag="consecutive_design"):
    label: ClassVar[str] = "Consecutive-k design"
