"""What a study may vary or look for: its name in words, and the values that are worth trying."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Array
from ..site.description import SITE_NUMBERS
from ..site.material_fields import VARIED
from ..site.materials import PROPERTIES
from ..site.table_field import TableField
from ..site.units import ANGLE, FORCE, PRESSURE

OF_SITE = ("kh", "weak_cohesion", "weak_friction", "crack_water")  # numbers of the site itself
DECLARED = {"water_depth": SITE_NUMBERS["water_depth"]} | {name: PROPERTIES[name] for name in VARIED}
DECLARED |= {name: SITE_NUMBERS[name] for name in OF_SITE}
SUPPORT_FORCE = TableField("support_force", "That supports add, in all", FORCE, low=0.0, high=1e10)
DECLARED[SUPPORT_FORCE.name] = SUPPORT_FORCE
_LABELS = {
    "water_depth": "Water depth",
    "water_level": "Water level",
    "cohesion": "Cohesion",
    "friction": "Friction angle",
    "unit_weight": "Unit weight",
    "kh": "Seismic coefficient KH",
    "b_bar": "Pore-pressure coefficient B̄",
    "su": "Undrained strength su",
    "su_gradient": "Rise of su with depth",
    "su_datum": "Datum of su",
    "su_ratio": "Ratio of su to vertical stress",
    "su_min": "Least su",
    "su_max": "Greatest su",
    "ocr": "Overconsolidation ratio",
    "ocr_exponent": "Exponent of OCR",
    "ucs": "Intact strength UCS",
    "gsi": "Geological strength index",
    "mi": "Intact rock constant mi",
    "jrc": "Joint roughness JRC",
    "jcs": "Joint wall strength JCS",
    "power_a": "Factor a of the power curve",
    "power_b": "Exponent b of the power curve",
    "power_d": "Shift d of the power curve",
    "bedding_a": "Angle a to the beds",
    "bedding_b": "Angle b to the beds",
    "phi_b": "Angle of suction φb",
    "suction_max": "Greatest suction",
    "weak_cohesion": "Cohesion of the weak surface",
    "weak_friction": "Friction angle of the weak surface",
    "crack_water": "Share of water in the crack",
}
WEAKENING = ("kh", "crack_water", "b_bar", "disturbance", "unit_weight", "bedding_a", "bedding_b")  # as they rise
POSITIONS = ("water_level", "su_datum", "bedding_direction")  # whose zero is arbitrary
_ROCK_STRENGTHS = ("ucs", "jcs", "power_a")
_FRICTIONS = (0.0, 5.0, 15.0, 25.0, 35.0, 45.0, 60.0, 75.0)
_OF_OVERBURDEN = np.array([0.0, 0.01, 0.05, 0.15, 0.5, 2.0, 10.0])
_SPREADS = {"cohesion": 1.0, "unit_weight": 0.2}  # of the site's own value, to each side
_USUAL_SPREAD, _PLOTTED = 0.4, 9
_USUAL_SUPPORT = 0.16  # of the weight


def label_of(quantity: str) -> str:
    return _LABELS.get(quantity) or quantity.replace("_", " ").capitalize()


def in_sentence(label: str) -> str:
    return label[0].lower() + label[1:]


def unit_of(quantity: str) -> str:
    declared = DECLARED.get(quantity, DECLARED["water_depth"])
    return "°" if declared.measure is ANGLE else declared.unit


def axis_label(quantity: str) -> str:
    return label_of(quantity) + f" ({unit_of(quantity)})" * bool(unit_of(quantity))


class Scales(NamedTuple):
    """A body's greatest depth (m) and overburden (kPa), the levels of its lowest and highest points, and its weight."""

    depth: float
    overburden: float
    lowest: float
    highest: float
    weight: float


def whole_range(quantity: str, scales: Scales) -> Array:
    """Values that span all that a quantity can sensibly be."""
    declared = DECLARED[quantity]
    special = {
        "water_depth": scales.depth * np.array([0.0, 0.1, 0.3, 0.6, 1.01]),
        "kh": np.array([1.0, 0.6, 0.3, 0.1, 0.0]),
        "unit_weight": np.geomspace(1.0, declared.high, 8),
        "su_datum": np.linspace(scales.lowest, scales.highest + scales.depth, 6),
        "su_gradient": _OF_OVERBURDEN * scales.overburden / scales.depth,
        "support_force": scales.weight * np.array([0.0, 0.01, 0.03, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2]),
        "bedding_direction": np.linspace(0.0, 360.0, 25),
    }
    if quantity in special:
        return special[quantity]
    if quantity in _ROCK_STRENGTHS:
        return np.geomspace(max(declared.low, 1e-3), declared.high, 8)
    if quantity.endswith("friction"):
        return np.array(_FRICTIONS)
    if declared.measure is PRESSURE:
        return scales.overburden * _OF_OVERBURDEN
    return np.linspace(declared.low, declared.high, 19 if declared.measure is ANGLE else 9)


def usual_range(quantity: str, own: float, scales: Scales) -> list[float]:
    """Values to plot FS over: the whole depth for water, and otherwise a range around the site's `own` value."""
    declared, steps = DECLARED[quantity], np.linspace(-1, 1, _PLOTTED)
    if quantity == "kh":
        return [0.0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3]
    if quantity in POSITIONS:
        values = own + steps * (90.0 if declared.measure is ANGLE else 0.5 * scales.depth)
        return sorted(set(np.round(declared.clipped(values), 2).tolist()))
    if quantity == "water_depth":
        values = np.linspace(0, 1.01 * scales.depth, _PLOTTED)
    elif quantity == SUPPORT_FORCE.name:
        values = np.linspace(0, _USUAL_SUPPORT * scales.weight, _PLOTTED)
    elif quantity in ("bedding_dip", "crack_water", "disturbance", "b_bar"):
        values = np.linspace(declared.low, declared.high, _PLOTTED)
    else:
        middle = own or min(10.0, 0.2 * declared.high)
        values = declared.clipped(middle * (1 + steps * _SPREADS.get(quantity, _USUAL_SPREAD if own else 1.0)))
    return sorted({float(f"{value:.3g}") for value in values})
