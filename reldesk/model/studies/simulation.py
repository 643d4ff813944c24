"""Simulation."""

from typing import ClassVar

from reldesk.model.base import ModelBase


class Simulation(ModelBase, frozen=True, kw_only=True, tag="simulation"):
    label: ClassVar[str] = "Simulation"
