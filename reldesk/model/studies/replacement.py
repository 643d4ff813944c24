"""Replacement policy."""

from typing import ClassVar

from reldesk.model.base import ModelBase


class Replacement(ModelBase, frozen=True, kw_only=True, tag="replacement"):
    label: ClassVar[str] = "Replacement policy"
