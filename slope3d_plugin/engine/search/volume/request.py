"""What a search in 3D is asked to find."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...geometry.fields import Surface
from ...geometry.grid import Grid, overlap
from ...geometry.polygons import Rings, extent
from ...geometry.terrain import Terrain
from ...limits import MAP_CELLS
from ...site.checks import site_warnings
from ...site.checks.survey import AREA, Survey, area_probes, floor_level
from ...site.description import Site
from ..free_form.weak_layers import idle_weak_surface
from .soil_depth import SoilDepth

# Factors on the number of trials that are bred.
EFFORTS = {"normal": 1.0, "quick": 0.3, "thorough": 4.0}
_NARROWEST_RANGE = 1.02  # of volumes: fitting cannot hit a narrower one
_WINDOW_OVER_BODY = 1.3  # a window is wider than its body, by its margins
_FEW_CELLS = 2  # along the edge of a cube of the least volume
_SHALLOW_POND = 5.0  # kPa


@dataclass(frozen=True, eq=False)
class Search:
    """What to look for. The volumes are in m³; `method` is one of SIMPLIFIED_METHODS."""

    site: Site
    terrain: Terrain
    volumes: tuple[float, float]
    method: str = "bishop"
    ellipsoids: bool = False
    effort: float = 1.0
    floor: Surface | None = None
    area: Rings | None = None
    least_depth: float = 0.0  # of a body of any shape

    def __post_init__(self) -> None:
        if not 0 < self.volumes[0] * _NARROWEST_RANGE <= self.volumes[1]:
            raise InputError("MAX_VOLUME must be at least 2 % above MIN_VOLUME, and both above zero.")

    @property
    def grid(self) -> Grid:
        """The cells of the terrain that are to be searched."""
        bounds = self.terrain.grid.bounds if self.area is None else overlap(extent(self.area), self.terrain.grid.bounds)
        if bounds is None:
            raise InputError("AREA does not overlap the DEM. Check its place and its CRS.")
        return Grid.covering(
            bounds, self.terrain.grid.cell, (self.terrain.grid.west, self.terrain.grid.north), MAP_CELLS
        )

    @property
    def margin(self) -> float:
        """How far from a cell that it covers a body can extend."""
        return _WINDOW_OVER_BODY * self.soil_depth.longest(self.volumes)

    @cached_property
    def soil_depth(self) -> SoilDepth:
        if self.floor is None:
            return SoilDepth()
        return SoilDepth.of(self.survey.soil.ground - self.survey.points.sample(self.floor))

    @cached_property
    def survey(self) -> Survey:
        points = area_probes(self.terrain, self.grid.bounds, self.area)
        return Survey(self.site, points, AREA, others=floor_level(self.floor))

    def warnings(self) -> list[str]:
        found = [*site_warnings(self.survey), *idle_weak_surface(self.survey.soil)]
        if self.volumes[0] ** (1 / 3) < _FEW_CELLS * self.terrain.grid.cell:
            found.append(
                "The resolution is coarse for MIN_VOLUME: the smallest bodies span only a few cells of the DEM, and "
                "slide on its interpolated ground. Raise MIN_VOLUME, or use a finer DEM."
            )
        if self.method == "hovland" and np.any(self.survey.soil.pond_pressure > _SHALLOW_POND):
            found.append("Water stands on part of the ground, where Hovland's method is unreliable. Use Bishop.")
        return found
