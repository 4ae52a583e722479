"""The fields of SUPPORTS."""

from __future__ import annotations

from ..table_field import TableField
from ..units import ANGLE, FORCE, LENGTH, LINE_FORCE, PRESSURE, RATIO, Measure, any_of
from . import SUPPORT_TYPES
from .model import MODES, WAYS_TO_ACT

LEFT, RIGHT = SIDES = ("left", "right")
# A sheet's forces are for each metre of its width.
MEASURES: dict[str, tuple[Measure, Measure]] = {
    "capacity": (FORCE, LINE_FORCE),
    "plate": (FORCE, LINE_FORCE),
    "bond": (LINE_FORCE, PRESSURE),
}
TYPE_FIELD = TableField("type", "The type of support", required=True, options=tuple(SUPPORT_TYPES))
NAME_FIELD = TableField("name", "What results and messages call it", aliases=("label", "id"))
SUPPORT_FIELDS = (
    NAME_FIELD,
    TYPE_FIELD,
    TableField("spacing", "Between the heads along a row", LENGTH, ("horizontal spacing",), 0.05, 100.0),
    TableField("elevation", "Of a sheet, or of heads that are not on the ground", LENGTH, ("elev", "level", "z")),
    TableField("azimuth", "From head to tip. Blank is straight into the slope", ANGLE, ("trend",), -360.0, 720.0),
    TableField("plunge", "From head to tip, below the horizontal", ANGLE, ("inclination", "dip"), -90.0, 90.0),
    TableField("length", "From head to tip", LENGTH, ("total length",), 0.05, 1000.0),
    TableField(
        "capacity",
        "In tension, or in shear for a pile: kN for each one, or kN/m for a sheet",
        any_of(*MEASURES["capacity"]),
        ("tensile capacity", "shear capacity", "strength"),
        0.0,
        1e7,
    ),
    TableField(
        "bond",
        "Pull-out resistance: kN for each metre of a bar, or kPa for both faces of a sheet. Blank is no limit",
        any_of(*MEASURES["bond"]),
        ("bond strength",),
        0.0,
        1e6,
    ),
    TableField("bond_length", "Of an anchor, at its tip. Blank is all of it", LENGTH, ("fixed length",), 0.0, 1000.0),
    TableField(
        "plate",
        "What a nail's head holds in kN, or a sheet's facing in kN/m. Blank is no limit",
        any_of(*MEASURES["plate"]),
        ("plate capacity",),
        0.0,
        1e7,
    ),
    TableField("diameter", "Of a pile, for Ito and Matsui's force", LENGTH, (), 0.02, 20.0),
    TableField("interaction", "The share of the soil's strength that grips each face of a sheet", RATIO, (), 0.0, 2.0),
    TableField("mode", "Blank is active for an anchor, and otherwise passive", options=MODES),
    TableField("acts", "Along the support, or along the slip surface. Blank is axial", options=WAYS_TO_ACT),
    TableField("station", "Beside a section: of the heads, or of a sheet's front", LENGTH, ("chainage", "offset")),
    TableField("toward", "Beside a section: the side that the tip is on. Blank is into the slope", options=SIDES),
)
ONLY_TYPED = ("station", "toward")
NUMBERS = {each.name: each for each in SUPPORT_FIELDS if not each.is_text}
