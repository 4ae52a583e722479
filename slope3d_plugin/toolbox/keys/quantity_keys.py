"""Numbers that recur under many keys, each with its unit and range."""

from __future__ import annotations

from ...engine.site.materials import PROPERTIES
from ...engine.site.units import ANGLE
from ..kinds.value_inputs import Number


def soil_number(key: str, label: str, help: str, quantity: str, *, advanced: bool = False) -> Number:
    """A material property, with its unit and its range."""
    declared = PROPERTIES[quantity]
    unit = "°" if declared.measure is ANGLE else declared.unit
    return Number(key, label, help, unit, advanced=advanced, low=declared.low, high=declared.high)


def length(key: str, label: str, help: str, *, required: bool = False, advanced: bool = False) -> Number:
    return Number(key, label, help, "m", required=required, advanced=advanced, low=0.001, high=1e5)


def volume(key: str, label: str, help: str, *, required: bool = False) -> Number:
    return Number(key, label, help, "m³", required=required, low=0.001, high=1e12)


def target_fs(default: float, help: str) -> Number:
    return Number("TARGET_FS", "Target FS", help, default=default, low=0.1, high=10)
