"""The fields of each layer and table that an algorithm takes. Those of soils and loads are declared by the engine."""

from __future__ import annotations

from ...engine.site.loads import AZIMUTH_FIELD
from ...engine.site.table_field import TableField
from ...engine.site.units import ANGLE, LENGTH
from ...engine.surfaces.planar import DIP_FIELD

NAME_FIELD = TableField("name", "What results and messages call the feature", aliases=("label", "id"))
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
