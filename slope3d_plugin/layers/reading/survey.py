"""What a ground model is made from: spot heights, breaklines and types of surface."""

from __future__ import annotations

import numpy as np

from ...engine.geometry.arrays import Array
from ...engine.limits import VERTICES
from ...engine.site.zones import Zones
from .heights import heights_of, without_marks
from .inputs import Inputs
from .table_fields import ELEVATION_FIELD


def read_heights(inputs: Inputs, key: str, kind: str) -> list[Array]:
    """A layer's points or lines as rows of x, y and z."""
    if inputs[key] is None:
        return []
    features = inputs.usable(key, (kind,), VERTICES, inputs.choice_of(ELEVATION_FIELD, f"{key}_FIELD"))
    return without_marks(inputs, heights_of(inputs, features))


def read_surface_types(inputs: Inputs, x: Array, y: Array) -> Array:
    """The name of the type at each point; blank outside the polygons."""
    typed = inputs.features("SURFACE_TYPES", ("polygon",))
    names = np.array([*(each.row.text("type") or each.name for each in typed), ""], dtype=object)
    zones = Zones([(number, each.rings) for number, each in enumerate(typed)])
    return names[zones(x, y).astype(int)]
