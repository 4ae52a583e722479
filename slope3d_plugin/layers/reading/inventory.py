"""INVENTORY: mapped slides, as points, polygons, a table of x and y, or a raster."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...engine.errors import InputError
from ...engine.hazard.inventory import Inventory, Marks
from ...engine.site.table_field import TableField
from .inputs import Inputs
from .names import token
from .places import X_FIELD, Y_FIELD, table_places
from .raster_marks import ANY_VALUES
from .row import Row

LANDSLIDE_FIELD = TableField(
    "landslide",
    "1 for a slide, and 0 for ground that was mapped as stable. Without the field, every feature is a slide",
    aliases=("slide", "is landslide", "presence", "lslpts"),
)
INVENTORY_FIELDS = (LANDSLIDE_FIELD, *(replace(each, required=False) for each in (X_FIELD, Y_FIELD)))
_TRUTHS = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}
_NOWHERE = Marks(np.zeros((0, 2)))


def read_inventory(inputs: Inputs) -> Inventory:
    if (inputs["INVENTORY"] is None) == (inputs["INVENTORY_RASTER"] is None):
        raise InputError("Give exactly one of INVENTORY and INVENTORY_RASTER.")
    if inputs["INVENTORY"] is None:
        return Inventory(_NOWHERE, _NOWHERE, inputs.raster("INVENTORY_RASTER", declared=ANY_VALUES))
    if inputs["INVENTORY"].has_geometry:
        features = inputs.usable("INVENTORY", ("point", "polygon"))
        rows = [each.row for each in features]
        points = [np.vstack(each.shapes)[:, :2] if each.kind == "point" else _NOWHERE.points for each in features]
        polygons = [each.rings if each.kind == "polygon" else None for each in features]
    else:
        rows = inputs.table("INVENTORY")
        points, polygons = list(table_places(inputs, rows, inputs.frame.home)[:, None]), [None] * len(rows)
    is_slide = _which_are_slides(rows)

    def marks(wanted: bool) -> Marks:
        own = [number for number, each in enumerate(is_slide) if each == wanted]
        return Marks(
            np.vstack([_NOWHERE.points, *(points[n] for n in own)]), list(filter(None, (polygons[n] for n in own)))
        )

    return Inventory(marks(True), marks(False))


def _which_are_slides(rows: list[Row]) -> list[bool]:
    if LANDSLIDE_FIELD.name not in rows[0].header.index:
        return [True] * len(rows)
    texts = [row.text(LANDSLIDE_FIELD.name).replace(",", ".").removesuffix(".0") for row in rows]
    for row, text in zip(rows, texts):
        if token(text) not in _TRUTHS or not text.isalnum():
            raise InputError(
                f"{row.where(LANDSLIDE_FIELD.name)} is '{text}'. Give 1 for a slide and 0 for stable ground, or rename "
                "the field."
            )
    return [_TRUTHS[token(text)] for text in texts]
