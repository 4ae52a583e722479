"""What is measured, with the unit that the engine works in and the others that a table may state."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, eq=False)
class Measure:
    """`factors` turns a number in each unit into the first of them, which is the engine's.

    `synonyms` are other ways to write some of them, which messages and the manual need not list.
    """

    factors: Mapping[str, float]
    synonyms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def unit(self) -> str:
        return next(iter(self.factors), "")

    @property
    def spellings(self) -> dict[str, float]:
        return {name: factor for unit, factor in self.factors.items() for name in (unit, *self.synonyms.get(unit, ()))}


def any_of(*measures: Measure) -> Measure:
    """For a field whose measure depends on its row. The reader checks that the unit is the row's."""
    return Measure(
        {unit: factor for each in measures for unit, factor in each.factors.items()},
        {unit: names for each in measures for unit, names in each.synonyms.items()},
    )


GRAVITY = 9.80665
_FOOT, _DAY = 0.3048, 86_400
_POUND = 0.004448221615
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
        "t/m²": GRAVITY,
        "kg/cm²": 10 * GRAVITY,
        "psf": _PSF,
        "ksf": 1000 * _PSF,
        "tsf": 2000 * _PSF,
        "psi": 6.894757,
    },
    {
        "kPa": ("kilopascal", "kilopascals"),
        "t/m²": ("tf/m²",),
        "kg/cm²": ("kgf/cm²",),
        "psf": ("lb/ft²", "lbf/ft²", "lbs/ft²", "lb/sq ft"),
        "ksf": ("kip/ft²", "kips/ft²"),
        "psi": ("lb/in²", "lbf/in²"),
    },
)
PRESSURE_GRADIENT = Measure({"kPa/m": 1.0, "kN/m³": 1.0, "MPa/m": 1e3, "psf/ft": _PSF / _FOOT})
WEIGHT_DENSITY = Measure(
    {
        "kN/m³": 1.0,
        "N/m³": 1e-3,
        "MN/m³": 1e3,
        "kg/m³": GRAVITY / 1000,
        "t/m³": GRAVITY,
        "Mg/m³": GRAVITY,
        "g/cm³": GRAVITY,
        "pcf": _PCF,
        "lb/ft³": _PCF,
        "kcf": 1000 * _PCF,
    },
    {
        "kg/m³": ("kgf/m³",),
        "t/m³": ("tf/m³",),
        "g/cm³": ("g/cc", "g/ml", "kg/dm³", "kg/l"),
        "pcf": ("lbf/ft³", "lbs/ft³", "lb/cu ft"),
        "kcf": ("kip/ft³", "kips/ft³"),
    },
)
ANGLE = Measure(
    {"degrees": 1.0, "rad": 180 / math.pi, "gon": 0.9}, {"degrees": ("degree", "deg"), "rad": ("radian", "radians")}
)
LENGTH = Measure(
    {
        "m": 1.0,
        "dm": 0.1,
        "cm": 0.01,
        "mm": 0.001,
        "ft": _FOOT,
        "US ft": 1200 / 3937,
        "in": _FOOT / 12,
        "yd": 3 * _FOOT,
    },
    {
        "m": ("metre", "metres", "meter", "meters"),
        "dm": ("decimetre", "decimetres", "decimeter", "decimeters"),
        "cm": ("centimetre", "centimetres", "centimeter", "centimeters"),
        "mm": ("millimetre", "millimetres", "millimeter", "millimeters"),
        "ft": ("foot", "feet", "international foot", "international feet"),
        "US ft": ("ft US", "foot US", "US foot", "US feet", "US survey foot", "US survey feet", "survey feet"),
        "in": ("inch", "inches"),
        "yd": ("yard", "yards"),
    },
)
HEIGHT_UNITS = {"metres": 1.0, "feet": _FOOT, "us_feet": LENGTH.factors["US ft"]}  # by the keys of Z_UNIT
LINE_FORCE = Measure(
    {"kN/m": 1.0, "N/m": 1e-3, "MN/m": 1e3, "t/m": GRAVITY, "lb/ft": _POUND / _FOOT, "kip/ft": 1000 * _POUND / _FOOT},
    {"t/m": ("tf/m",), "lb/ft": ("lbf/ft", "plf"), "kip/ft": ("kips/ft", "klf")},
)
FORCE = Measure(
    {"kN": 1.0, "N": 1e-3, "MN": 1e3, "tf": GRAVITY, "lb": _POUND, "kip": 1000 * _POUND},
    {"tf": ("tonne", "tonnes"), "lb": ("lbf", "lbs"), "kip": ("kips",)},
)
VELOCITY = Measure(
    {
        "m/s": 1.0,
        "cm/s": 0.01,
        "mm/s": 1e-3,
        "m/d": 1 / _DAY,
        "ft/s": _FOOT,
        "ft/min": _FOOT / 60,
        "ft/d": _FOOT / _DAY,
    },
    {"m/s": ("m/sec",), "cm/s": ("cm/sec",), "m/d": ("m/day",), "ft/d": ("ft/day",)},
)
DIFFUSION = Measure({"m²/s": 1.0, "cm²/s": 1e-4, "m²/d": 1 / _DAY, "ft²/s": _FOOT**2}, {"m²/d": ("m²/day",)})
HOURS = Measure(
    {"h": 1.0, "min": 1 / 60, "s": 1 / 3600, "d": 24.0},
    {"h": ("hr", "hrs", "hour", "hours"), "min": ("minutes",), "s": ("sec", "seconds"), "d": ("day", "days")},
)
SECONDS = Measure({"s": 1.0, "ms": 1e-3}, {"s": ("sec", "secs", "seconds")})
RAIN_AMOUNTS = {"mm": 1.0, "cm": 10.0, "in": 25.4}  # what a gauge has caught in a period, and so no rate as yet
RAINFALL = Measure(
    {"mm/h": 1.0, "mm/min": 60.0, "mm/d": 1 / 24, "cm/h": 10.0, "in/h": 25.4, "m/s": 3.6e6, **RAIN_AMOUNTS},
    {"mm/h": ("mm/hr", "mm/hour", "mm per hour"), "mm/d": ("mm/day",), "in/h": ("in/hr",)},
)
ACCELERATION = Measure(
    {"g": 1.0, "%g": 0.01, "m/s²": 1 / GRAVITY, "cm/s²": 0.01 / GRAVITY, "ft/s²": _FOOT / GRAVITY},
    {"g": ("g's",), "%g": ("pctg",), "m/s²": ("m/s/s", "m/sec²"), "cm/s²": ("gal", "cm/s/s", "cm/sec²", "cm/sec/sec")},
)
GROUND_SPEED = Measure({"cm/s": 1.0, "m/s": 100.0}, {"cm/s": ("cm/sec",)})
MEASURES = (VELOCITY, PRESSURE, PRESSURE_GRADIENT, WEIGHT_DENSITY, ANGLE, LENGTH, LINE_FORCE, FORCE)
# Known to be units, so that a name which ends in one is refused, and not read as if it stated none.
UNSUPPORTED_UNITS = (
    *("km", "mi", "mile", "miles", "fathom", "fathoms", "ftm", "chain", "chains", "link", "links", "furlong"),
    *("furlongs", "rods", "vara", "varas", "cubit", "cubits", "GPa", "bar", "atm", "ton", "tons", "kg", "grad", "%"),
)

WATER_UNIT_WEIGHT = 9.81  # kN/m³
