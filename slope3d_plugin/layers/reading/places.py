"""The places of the rows of a table."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...engine.errors import InputError
from ...engine.geometry.arrays import Array
from ...engine.site.table_field import TableField
from ...engine.site.units import LENGTH
from ..frame import Crs, linear_unit
from .header import SAME_UNIT
from .inputs import Inputs
from .row import Row

X_FIELD = TableField(
    "x", "In the DEM's CRS. A layer needs none", LENGTH, ("easting", "east", "longitude", "lon"), required=True
)
Y_FIELD = TableField("y", "The same", LENGTH, ("northing", "north", "latitude", "lat"), required=True)


def table_places(inputs: Inputs, rows: Sequence[Row], crs: Crs) -> Array:
    """Rows of local x and y."""
    for row in rows[:1]:
        row.header.require(X_FIELD.name, Y_FIELD.name)
    x, y = (np.array([_coordinate(row, name, crs) for row in rows]) for name in ("x", "y"))
    return np.column_stack(inputs.frame.to_local(x, y, crs))


def _coordinate(row: Row, name: str, crs: Crs) -> float:
    """In the unit of its CRS, which is not always that of the depths."""
    if (written := row.written(name)) is None:
        raise InputError(f"{row.where(name)} is empty. Give both x and y, or neither.")
    factor = row.header.factor(name, written[1], row.where(name)) / linear_unit(crs) if written[1] else 1.0
    # The two kinds of foot differ by metres in a coordinate, and people write ft for both.
    return written[0] * (1.0 if math.isclose(factor, 1.0, rel_tol=SAME_UNIT) else factor)
