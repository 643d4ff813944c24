"""Life data."""

from typing import ClassVar

from reldesk.model.base import ModelBase


class LifeData(ModelBase, frozen=True, kw_only=True, tag="life_data"):
    label: ClassVar[str] = "Life data"
