"""A slope for the circle-based designs: a DEM with a section, or just an embankment's dimensions."""

from __future__ import annotations

from ..kinds.value_inputs import Number
from . import quantity_keys, section_keys, side_keys, site_keys

SLOPE = (
    quantity_keys.length(
        "HEIGHT",
        "Embankment height H",
        "Of an embankment on level ground. With a DEM, blank is the relief above the circle.",
    ),
    Number("SLOPE", "Embankment slope", "Horizontal over vertical: 2 is 1 in 2.", "H:V", low=0.1, high=20),
    *(each.but(help="Of the fill, or of a single material.") for each in site_keys.ONE_MATERIAL),
    quantity_keys.soil_number(
        "SUBSOIL_COHESION", "Subsoil cohesion", "Below the embankment's toe. Blank is the fill's.", "cohesion"
    ),
    quantity_keys.soil_number("SUBSOIL_FRICTION", "Subsoil friction angle", "Blank is the fill's.", "friction"),
    site_keys.DEM.but(label="Or a DEM", help="With SECTIONS, instead of an embankment's dimensions.", required=False),
    section_keys.SECTIONS.but(
        label="Section on the DEM", help="One straight line down the slope, reaching well beyond its crest and toe."
    ),
)
SLOPE_DETAILS = (
    quantity_keys.soil_number(
        "SUBSOIL_UNIT_WEIGHT", "Subsoil unit weight", "Blank is the fill's.", "unit_weight", advanced=True
    ),
    Number(
        "SUBSOIL_DEPTH",
        "Depth to a firm base",
        "Below the toe; no circle passes it. Blank is twice the height.",
        "m",
        advanced=True,
        low=0,
        high=1e4,
    ),
    quantity_keys.length("CREST_WIDTH", "Crest width", "Blank is a crest without end.", advanced=True),
    Number(
        "WATER_LEVEL",
        "Water level above the toe",
        "Level water in an embankment and standing against its face; negative is below the toe.",
        "m",
        advanced=True,
        low=-1e4,
        high=1e4,
    ),
    Number(
        "SURCHARGE",
        "Surcharge on the crest",
        "Of an embankment, such as traffic.",
        "kPa",
        advanced=True,
        low=0,
        high=1e4,
    ),
    *(each.but(advanced=True) for each in site_keys.SITE_DETAILS),
    site_keys.FLOOR.but(advanced=True),
    site_keys.FLOOR_KIND,
    section_keys.LOAD_WIDTH,
    *side_keys.SIDES,
)
