"""Soils and rocks, and the properties that they have."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..geometry.fields import Field

# Wide enough for any consistent units; what lies outside is a slip of the pen or a density.
RANGES = {
    "cohesion": (0.0, 1e6, "from 0 to 1,000,000 kPa"),
    "friction": (0.0, 89.0, "from 0 to 89 degrees"),
    "unit_weight": (0.01, 250.0, "from 0.01 to 250 kN/m³ (a density of 1900 kg/m³ is 18.6 kN/m³)"),
    "sat_unit_weight": (0.01, 250.0, "from 0.01 to 250 kN/m³ (a density of 2000 kg/m³ is 19.6 kN/m³)"),
    "ru": (0.0, 1.0, "from 0 to 1"),
}


def check_range(quantity: str, value: float, source: str) -> None:
    """Refuse a material property outside its range. `source` says where the value came from."""
    low, high, words = RANGES[quantity]
    if not low <= value <= high:
        raise InputError(f"{source} is {value:g}. Give a value {words}.")


@dataclass(frozen=True, eq=False)
class Material:
    """A Mohr-Coulomb soil or rock: cohesion (kPa), friction (degrees), unit weights (kN/m³).

    Each is a number or a function of x and y. Below the water table `sat_unit_weight` applies, if given.
    """

    cohesion: Field
    friction: Field
    unit_weight: Field
    sat_unit_weight: Field | None = None
    ru: float | None = None
    name: str = "soil"

    def __post_init__(self) -> None:
        for quantity in RANGES:
            value = getattr(self, quantity)
            if value is not None and not callable(value):
                check_range(quantity, value, f"The {quantity} of '{self.name}'")
