"""Redundancy allocation."""

from typing import ClassVar

from reldesk.model.base import ModelBase


class Allocation(ModelBase, frozen=True, kw_only=True, tag="allocation"):
    label: ClassVar[str] = "Redundancy allocation"
