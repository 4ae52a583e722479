"""A part of a site as plain arrays, which another thread or machine can read."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..geometry.fields import Field, Raster, Steps, on_grid
from ..geometry.grid import Grid, overlap
from ..geometry.polygons import extent
from .description import Site
from .materials import Material
from .seepage import Seepage


def frozen(surface: Field, grid: Grid) -> Raster:
    return Raster(grid, np.array(on_grid(surface, grid)))


def portable(site: Site, grid: Grid) -> Site:
    """The site on one grid. Surfaces are still interpolated, and zones and properties still are not."""

    def smooth(given: Any) -> Any:
        return frozen(given, grid) if callable(given) else given

    def stepped(given: Any) -> Any:
        return Steps(frozen(given, grid)) if callable(given) else given

    materials = [
        Material.of({name: stepped(value) for name, value in each.stated().items()}, each.name, each.model)
        for each in site.materials
    ]
    return replace(
        site,
        ground=smooth(site.ground),
        materials=materials,
        layer_bases=[smooth(base) for base in site.layer_bases],
        zones=[stepped(zone) for zone in site.zones],
        water_table=smooth(site.water_table),
        piezometric_surfaces=[smooth(each) for each in site.piezometric_surfaces],
        drawdown_table=smooth(site.drawdown_table),
        heads_3d=site.heads_3d.within(grid.bounds) if isinstance(site.heads_3d, Seepage) else site.heads_3d,
        floor=None,
        weak_surface=smooth(site.weak_surface),
        loads=[load for load in site.loads if overlap(extent(load.shapes, grid.cell), grid.bounds)],
    )
