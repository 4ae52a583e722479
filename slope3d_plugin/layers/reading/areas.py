"""The AREAS of earthworks."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...engine.errors import InputError
from ...engine.geometry.arrays import Array
from ...engine.limits import AREAS
from ...engine.site.table_field import TableField
from ...engine.site.units import ANGLE, LENGTH
from ...engine.surfaces.earthworks.areas import BOTH, CUT, FILL, Area
from .heights import heights_of
from .inputs import Inputs
from .row import Row, is_blank
from .table_fields import ELEVATION_FIELD
from .vectors import Feature

_KINDS = (BOTH, CUT, FILL)
_OFF_PLANE = 0.05  # m
AREA_FIELDS = (
    replace(ELEVATION_FIELD, meaning="The platform's level. For one that slopes, give the polygon Z values instead"),
    TableField(
        "side_slope",
        "Of the sides, from the horizontal. 90 is a vertical face",
        ANGLE,
        ("slope", "side angle", "slope angle", "batter"),
        low=0.5,
        high=90.0,
        required=True,
        hint="1 in 2 is 26.6",
    ),
    TableField("kind", "cut only lowers the ground, and fill only raises it. Blank is both", aliases=("type",)),
    TableField("bench_height", "Between two benches on the sides", LENGTH, low=0.1, high=1000.0),
    TableField("bench_width", "Of each bench", LENGTH, ("berm width",), low=0.1, high=1000.0),
    TableField("material", "Its own fill, by name. Blank is FILL", aliases=("fill", "fill material")),
)


def read_areas(inputs: Inputs) -> list[Area]:
    return [_area(inputs, each) for each in inputs.features("AREAS", ("polygon",), AREAS)]


def _area(inputs: Inputs, feature: Feature) -> Area:
    row = feature.row
    kind = BOTH if is_blank(row.text("kind")) else row.text("kind").casefold()
    if kind not in _KINDS:
        raise InputError(
            f"{row.where('kind')} is '{row.text('kind')}'. Write {CUT} or {FILL}, or leave it blank for both."
        )
    fill = None if is_blank(row.text("material")) else row.text("material")
    return Area(feature.name, feature.rings, _plane(inputs, feature), row.number("side_slope"), kind, _bench(row), fill)


def _bench(row: Row) -> tuple[float, float] | None:
    height, width = row.optional("bench_height"), row.optional("bench_width")
    if (height is None) != (width is None):
        raise InputError(f"AREAS, {row.label}, has only one of bench_height and bench_width. Give both, or neither.")
    return None if height is None or width is None else (height, width)


def _plane(inputs: Inputs, feature: Feature) -> Array:
    """A level that is typed wins over Z values, which a polygon often takes from the ground that it was drawn on."""
    if (level := feature.row.optional("elevation")) is not None:
        if np.nan_to_num(feature.checked_parts[0][0][:, 2]).any():
            inputs.note("The Z values of AREAS are not used where a feature has an elevation.")
        return np.array([level, 0.0, 0.0])
    points = heights_of(inputs, [feature]).points
    centre = points[:, :2].mean(axis=0)
    terms = np.column_stack([np.ones(len(points)), points[:, :2] - centre])
    plane = np.linalg.lstsq(terms, points[:, 2], rcond=None)[0]
    if (off := np.abs(terms @ plane - points[:, 2]).max()) > _OFF_PLANE:
        raise InputError(
            f"The Z values of feature {feature.name} of AREAS are up to {off:.2f} m off one plane. Give it an "
            "elevation, split it, or give the design as NEW_GROUND."
        )
    return np.array([plane[0] - plane[1:] @ centre, *plane[1:]])
