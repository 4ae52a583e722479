"""What a strength model is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Callable, NamedTuple, Protocol

import numpy as np

from ...geometry.arrays import Array
from ..table_field import TableField

Values = Mapping[str, Array]  # by the names of fields; each is a single number, or one value per place
LEAST_STRESS = 1e-6  # kPa: at zero, a curved envelope may be vertical


class Place(Protocol):
    """Where the soil is sheared. The arrays may have any shape, and are worked out only if a model asks."""

    @property
    def z(self) -> Array:
        """The elevation (m)."""

    @property
    def top(self) -> Array:
        """The elevation of the material's top, on the same vertical."""

    @property
    def vertical_stress(self) -> Array:
        """The effective stress from the soil and water above (kPa)."""


class Envelope(NamedTuple):
    """The line τ = c + σ′·tan φ that gives the strength at each place (kPa)."""

    cohesion: Array
    tan_friction: Array

    @classmethod
    def through(cls, normal_stress: Array, strength: Array, slope: Array) -> Envelope:
        return cls(strength - normal_stress * slope, slope)

    def at(self, normal_stress: Array) -> Array:
        return self.cohesion + normal_stress * self.tan_friction

    def where(self, chosen: Array, other: Envelope) -> Envelope:
        """This line at the chosen places, and the other elsewhere."""
        return Envelope(*(np.where(chosen, own, rest) for own, rest in zip(self, other)))


NO_STRENGTH = Envelope(np.zeros((), np.float32), np.zeros((), np.float32))


@dataclass(frozen=True)
class StrengthModel:
    """A model that is straight at each place has an `envelope`. A curved one has the `tangent` at any σ′ instead.

    `problem` says what is wrong with a material's values taken together, with the remedy; or nothing.
    """

    label: str
    fields: tuple[TableField, ...]
    envelope: Callable[[Values, Place], Envelope] | None = None
    tangent: Callable[[Values, Array], Envelope] | None = None
    problem: Callable[[Mapping[str, Any]], str] = lambda values: ""
