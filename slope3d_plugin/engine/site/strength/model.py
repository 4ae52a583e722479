"""What a strength model is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Callable, NamedTuple, Protocol

from ...geometry.arrays import Array
from ..table_field import TableField


class Place(Protocol):
    """Where the soil is sheared. The arrays may have any shape, and are worked out only if a model asks."""

    @property
    def z(self) -> Array:
        """The elevation (m)."""

    @property
    def vertical_stress(self) -> Array:
        """The effective stress from the soil and water above (kPa)."""


class Envelope(NamedTuple):
    """The line τ = c + σ′·tan φ that gives the strength at each place (kPa)."""

    cohesion: Array
    tan_friction: Array

    def at(self, normal_stress: Array) -> Array:
        return self.cohesion + normal_stress * self.tan_friction


@dataclass(frozen=True)
class StrengthModel:
    """`envelope` takes the values of `fields` by name, each a single number or one value per place."""

    label: str
    fields: tuple[TableField, ...]
    envelope: Callable[[Mapping[str, Array], Place], Envelope]
