"""Inspection plan."""

from typing import ClassVar

from reldesk.model.base import ModelBase


class Inspection(ModelBase, frozen=True, kw_only=True, tag="inspection"):
    label: ClassVar[str] = "Inspection plan"
