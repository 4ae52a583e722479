"""What is measured, with the unit that the engine works in and the others that a table may state."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Measure:
    """`factors` turns a number in each unit into the first of them, which is the engine's."""

    factors: Mapping[str, float]

    @property
    def unit(self) -> str:
        return next(iter(self.factors), "")


_GRAVITY = 9.80665
_FOOT = 0.3048
_PSF = 0.04788026
_PCF = 0.1570875

RATIO = Measure({})
PRESSURE = Measure(
    {
        "kPa": 1.0,
        "kN/m²": 1.0,
        "Pa": 1e-3,
        "N/m²": 1e-3,
        "MPa": 1e3,
        "MN/m²": 1e3,
        "N/mm²": 1e3,
        "psf": _PSF,
        "ksf": 1000 * _PSF,
        "psi": 6.894757,
    }
)
WEIGHT_DENSITY = Measure(
    {
        "kN/m³": 1.0,
        "N/m³": 1e-3,
        "MN/m³": 1e3,
        "kg/m³": _GRAVITY / 1000,
        "t/m³": _GRAVITY,
        "g/cm³": _GRAVITY,
        "pcf": _PCF,
        "lb/ft³": _PCF,
    }
)
ANGLE = Measure({"degrees": 1.0, "degree": 1.0, "deg": 1.0, "rad": 180 / math.pi, "radians": 180 / math.pi})
LENGTH = Measure({"m": 1.0, "metres": 1.0, "meters": 1.0, "ft": _FOOT, "feet": _FOOT, "cm": 0.01, "mm": 0.001})
LINE_FORCE = Measure({"kN/m": 1.0, "N/m": 1e-3, "MN/m": 1e3})
FORCE = Measure({"kN": 1.0, "N": 1e-3, "MN": 1e3})
