"""The ground, its materials, water and loads."""

from __future__ import annotations

from typing import Any

from ...engine.files.site_file import CHOICES, KINDS
from ...engine.site import units
from ...engine.site.description import SITE_NUMBERS
from ...engine.site.loads import LOAD_FIELDS
from ...engine.site.material_fields import MATERIAL_FIELDS
from ...engine.site.supports.fields import SUPPORT_FIELDS
from ...engine.site.units import ANGLE
from ...layers.reading.heads import HEAD_POINT_FIELDS
from ..kinds.layer_inputs import RasterLayer, VectorLayer
from ..kinds.site_input import SiteInput
from ..kinds.unused import beside, without
from ..kinds.value_inputs import Number, Parameter, Text, choice
from .quantity_keys import soil_number
from .unused_site import (
    NO_BODY,
    NO_CRACK,
    NO_HEAD,
    NO_SOIL_STUDIED,
    NO_WATER_LEVEL,
    NO_WATER_TABLE,
    ONLY_MSTAB,
    replaced_on_slip,
    studied,
)


def _site_number(key: str, label: str, help: str, default: float | None = None, *, advanced: bool = True) -> Number:
    declared = SITE_NUMBERS[key.lower()]
    unit = "°" if declared.measure is ANGLE else declared.unit
    return Number(key, label, help, unit, default, advanced=advanced, low=declared.low, high=declared.high)


def _from_site(*parameters: Parameter) -> tuple[Parameter, ...]:
    return tuple(each.but(from_site=True) for each in parameters)


SITE_FILE = SiteInput(
    "SITE",
    "Site",
    "A site file, which holds the DEM, materials, water and loads. Anything that you also give replaces its value.",
)
DEM = RasterLayer(
    "DEM",
    "Ground elevation (DEM)",
    "The ground surface, in any CRS. Results are in its CRS; rasters are in a local one if that is not true to scale.",
    required=True,
    from_site=True,
)
Z_UNIT = choice(
    "Z_UNIT",
    "Unit of elevations in layers",
    "For elevations and depths in rasters, Z values and fields. Auto is the unit that each layer states, or else the "
    "DEM's: that of its band, its vertical CRS or its CRS, or metres. Numbers typed in the dialog are always metres.",
    CHOICES["z_unit"],
    advanced=True,
).but(from_site=True)
COHESION = soil_number(
    "COHESION", "Cohesion c′", "Of a single material. Strength has no default: give this or MATERIALS.", "cohesion"
).unless(beside("COHESION_RASTER"), *replaced_on_slip("cohesion"), studied("cohesion"))
FRICTION = soil_number(
    "FRICTION", "Friction angle φ′", "Of a single material; 0 for an undrained analysis.", "friction"
).unless(beside("FRICTION_RASTER"), *replaced_on_slip("friction"), studied("friction"))
UNIT_WEIGHT = soil_number(
    "UNIT_WEIGHT", "Unit weight γ", "Of a single material, above the water table.", "unit_weight"
).unless(beside("UNIT_WEIGHT_RASTER"), studied("unit_weight"))
MATERIALS = VectorLayer(
    "MATERIALS",
    "Materials table, instead",
    "One row per stratum from the top down, or polygons of zones.",
    fields=MATERIAL_FIELDS,
    geometry="none",
    from_site=True,
)
LAYER_BASES = RasterLayer(
    "LAYER_BASES",
    "Bases of the strata",
    "The bottom of every stratum but the lowest, in order from the top down. NoData where a stratum is absent.",
    several=True,
    from_site=True,
)
WATER_TABLE = RasterLayer(
    "WATER_TABLE",
    "Water table",
    "Where it is above the ground, water is ponded. For artesian water, use PIEZOMETRIC_SURFACES.",
    from_site=True,
).unless(studied("water_depth"))
_KIND = choice("", "", "Elevations, or vertical depths below the ground.", KINDS, advanced=True).but(from_site=True)
LAYER_KIND = _KIND.but(key="LAYER_KIND", label="The bases of the strata hold").unless(without("LAYER_BASES"))
WATER_KIND = _KIND.but(key="WATER_KIND", label="The water table holds").unless(without("WATER_TABLE"))
FLOOR_KIND = _KIND.but(key="FLOOR_KIND", label="The floor holds").unless(without("FLOOR"))
WATER_DEPTH = _site_number(
    "WATER_DEPTH",
    "Water depth below ground",
    "Instead of a water table. With no water given, the slope is dry.",
    advanced=False,
).unless(studied("water_depth"))
WATER_UNIT_WEIGHT = _site_number(
    "WATER_UNIT_WEIGHT", "Unit weight of water", "Change it for sea water or leachate.", units.WATER_UNIT_WEIGHT
).unless(NO_WATER_LEVEL)
_NO_WEAK_SURFACE = without("WEAK_SURFACE")
GROUND_DETAILS = _from_site(
    choice(
        "WATER_FLOW",
        "Water below the table",
        "At rest; or flowing parallel to the table, which lowers pore pressure by cos² of its slope.",
        CHOICES["water_flow"],
        advanced=True,
    ).unless(NO_WATER_TABLE, ONLY_MSTAB),
    RasterLayer(
        "PIEZOMETRIC_SURFACES",
        "Piezometric surfaces",
        "Confined or perched heads, which never pond. A material's field water picks one by its number, from 1. A "
        "single material takes the first.",
        advanced=True,
        several=True,
    ),
    _KIND.but(key="PIEZOMETRIC_KIND", label="The piezometric surfaces hold").unless(without("PIEZOMETRIC_SURFACES")),
    VectorLayer(
        "HEADS_3D",
        "Heads at points",
        "Points with Z, from piezometers or a seepage program. They give the pore pressure in each material whose "
        "field water is blank.",
        geometry="point",
        fields=HEAD_POINT_FIELDS,
        advanced=True,
    ).unless(studied("water_depth")),
    RasterLayer(
        "DRAWDOWN_TABLE",
        "Water table after a rapid drawdown",
        "Elevations. The site's own water is that before it. Materials with drawdown_d and drawdown_psi do not drain.",
        advanced=True,
    ),
    _site_number("CRACK_DEPTH", "Depth of a tension crack", "It cuts off the head where the body is shallower.").unless(
        NO_HEAD
    ),
    _site_number("CRACK_WATER", "Water in the crack", "The share of its depth that is filled: 0 to 1.", 0.0).unless(
        NO_HEAD, NO_CRACK, studied("crack_water")
    ),
    RasterLayer(
        "WEAK_SURFACE",
        "Weak surface",
        "An old shear surface, a fault or a liner, of no thickness. NoData where there is none.",
        advanced=True,
    ),
    _KIND.but(key="WEAK_KIND", label="The weak surface holds").unless(_NO_WEAK_SURFACE),
    _site_number("WEAK_COHESION", "Cohesion on the weak surface", "Wherever a slip runs on it.").unless(
        _NO_WEAK_SURFACE, studied("weak_cohesion")
    ),
    _site_number("WEAK_FRICTION", "Friction angle on the weak surface", "Wherever a slip runs on it.").unless(
        _NO_WEAK_SURFACE, studied("weak_friction")
    ),
)
SUPPORTS = VectorLayer(
    "SUPPORTS",
    "Supports",
    "Anchors, nails and piles as points or rows, and geosynthetics as polygons. For a site from a section, a table.",
    geometry="none",
    fields=SUPPORT_FIELDS,
    advanced=True,
    several=True,
)
ONE_MATERIAL = _from_site(COHESION, FRICTION, UNIT_WEIGHT)
SITE_DETAILS = _from_site(
    MATERIALS,
    LAYER_BASES,
    WATER_TABLE,
    WATER_DEPTH,
    LAYER_KIND,
    WATER_KIND,
    soil_number(
        "SAT_UNIT_WEIGHT",
        "Saturated unit weight",
        "Below the water table. Blank is the unit weight.",
        "sat_unit_weight",
        advanced=True,
    ).unless(NO_WATER_LEVEL),
    RasterLayer("COHESION_RASTER", "Cohesion by cell", "In place of COHESION.", "kPa", advanced=True).unless(
        *replaced_on_slip("cohesion"), studied("cohesion")
    ),
    RasterLayer("FRICTION_RASTER", "Friction angle by cell", "In place of FRICTION.", "°", advanced=True).unless(
        *replaced_on_slip("friction"), studied("friction")
    ),
    RasterLayer("UNIT_WEIGHT_RASTER", "Unit weight by cell", "In place of UNIT_WEIGHT.", "kN/m³", advanced=True),
    soil_number(
        "RU",
        "Pore-pressure ratio ru",
        "Pore pressure over the overburden, instead of a water table or depth.",
        "ru",
        advanced=True,
    ).unless(studied("water_depth")),
    WATER_UNIT_WEIGHT,
    *GROUND_DETAILS,
    _site_number("KH", "Horizontal seismic coefficient", "Times the soil's weight, along the slide.", 0.0).unless(
        studied("kh")
    ),
    _site_number("KV", "Vertical seismic coefficient", "Times the soil's weight; positive is downward.", 0.0),
    VectorLayer(
        "LOADS",
        "Loads",
        "Polygons (kPa), lines (kN/m) or points (kN) on the ground. Without a plunge they push straight down.",
        fields=LOAD_FIELDS,
        advanced=True,
        several=True,
    ),
    SUPPORTS.unless(NO_BODY),
    Z_UNIT.unless(without("DEM")),
)
SITE = (*ONE_MATERIAL, *SITE_DETAILS)


def some(*keys: str, **changes: Any) -> list[Parameter]:
    """Those of SITE with these keys."""
    return [each.but(**changes) for key in keys for each in SITE if each.key == key]


MATERIAL = Text(
    "MATERIAL",
    "Material to vary",
    "A name from MATERIALS. Blank is c or φ on the whole slip surface, or a field of every material that has it.",
    advanced=True,
).unless(NO_SOIL_STUDIED)
FLOOR = RasterLayer(
    "FLOOR",
    "Floor (bedrock or weak layer)",
    "A raster that the slip surface does not pass below. NoData is no floor.",
    from_site=True,
)
WHOLE_SITE = (DEM, *SITE, FLOOR, FLOOR_KIND)
