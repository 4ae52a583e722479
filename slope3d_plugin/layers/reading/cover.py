"""The soil cover that a shallow map is of."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...engine.errors import InputError
from ...engine.geometry.fields import Field
from ...engine.hazard.cover import Cover, map_grid
from ...engine.site.checks import site_warnings
from ...engine.site.description import Site
from ...engine.site.table_field import TableField
from .inputs import Inputs
from .site import read_floor


def read_quantities(inputs: Inputs, fields: Sequence[TableField]) -> dict[str, Field]:
    """Those that are given, as a number under their own key or as a raster under KEY_RASTER."""
    found = {}
    for declared in fields:
        key = declared.name.upper()
        raster = inputs.raster(f"{key}_RASTER", declared=declared)
        found[declared.name] = inputs[key] if raster is None else raster
    return {name: each for name, each in found.items() if each is not None}


def read_cover(inputs: Inputs, site: Site, others: Mapping[str, Field] | None = None) -> Cover:
    depths, floor = inputs.raster("DEPTH_RASTER"), read_floor(inputs)
    is_blank = inputs["DEPTH"] is None and depths is None
    if (inputs["DEPTH"] is not None and depths is not None) or (
        is_blank and floor is None and not site.has_impenetrable
    ):
        raise InputError("Give exactly one of DEPTH and DEPTH_RASTER; or give a FLOOR for the planes to lie on.")
    grid = map_grid(inputs.dem.grid, None if depths is None else depths.grid.bounds, inputs["CELL_SIZE"])
    inputs.warn_if_cropped()
    cover = Cover(site, inputs.terrain, grid, depths or inputs["DEPTH"], floor, others or {})
    if floor is not None and not is_blank:
        inputs.note("Where FLOOR is higher than the given depth, the planes lie on it.")
    for warning in site_warnings(cover.survey):
        inputs.warn(warning)
    return cover
