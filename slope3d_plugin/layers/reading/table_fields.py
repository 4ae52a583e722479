"""The fields of each layer and table that an algorithm takes. Those of soils and loads are declared by the engine."""

from __future__ import annotations

from ...engine.site.loads import AZIMUTH_FIELD
from ...engine.site.materials import PROPERTIES
from ...engine.site.strength import MOHR_COULOMB, STRENGTH_MODELS
from ...engine.site.table_field import TableField
from ...engine.site.units import ANGLE, LENGTH, RATIO
from ...engine.surfaces.planar import DIP_FIELD

NAME_FIELD = TableField("name", "What results and messages call the feature", aliases=("label", "id"))
# The short names that people give to the deviations of the properties that they most often vary.
_DEVIATION_ALIASES = {
    "cohesion": ("sd_c", "deviation of cohesion"),
    "friction": ("sd_phi", "deviation of friction angle"),
    "unit_weight": ("sd_gamma", "deviation of unit weight"),
}
DEVIATION_FIELDS = {
    name: TableField(
        f"sd_{name}",
        f"The standard deviation of {name}, for Probability of failure",
        PROPERTIES[name].measure,
        (*aliases, f"{name}_sd"),
        low=0.0,
        qualifiers=("standard",),
    )
    for name, aliases in _DEVIATION_ALIASES.items()
}
MATERIAL_FIELDS = (
    TableField("name", "What reports call the material", aliases=("material", "soil", "stratum", "description")),
    TableField("model", f"The strength model: {', '.join(STRENGTH_MODELS)}. Blank is {MOHR_COULOMB}"),
    *PROPERTIES.values(),
    TableField(
        "layer",
        "A zone's stratum, from 1 at the top. In a table, the order of the rows",
        RATIO,
        ("layer number", "layer no"),
    ),
    *DEVIATION_FIELDS.values(),
)
ELEVATION_FIELD = TableField(
    "elevation",
    "The level, if the feature has no Z values",
    LENGTH,
    ("elev", "z", "height", "level", "altitude", "contour"),
    qualifiers=("asl", "amsl", "msl", "aod", "od", "ahd", "nn", "nhn", "navd", "navd88", "ngvd29"),
)
PLANE_FIELDS = (
    ELEVATION_FIELD,
    DIP_FIELD,
    TableField(
        "dip_direction",
        "The azimuth toward which the plane falls",
        ANGLE,
        ("dip dir", "dip azimuth"),
        low=AZIMUTH_FIELD.low,
        high=AZIMUTH_FIELD.high,
        required=True,
    ),
)
SLIP_DEPTH_FIELD = TableField(
    "slip_depth",
    "The depth at which the hole met the slip surface",
    LENGTH,
    ("depth",),
    required=True,
    qualifiers=("bgl", "bgs"),
)
SURFACE_TYPE_FIELD = TableField("type", "Such as rock or meadow", aliases=("surface", "surface type"))


def with_name(fields: tuple[TableField, ...]) -> tuple[TableField, ...]:
    """Any feature may have a name."""
    return fields if any(each.name == NAME_FIELD.name for each in fields) else (*fields, NAME_FIELD)
