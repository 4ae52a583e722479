"""The unit of work of every 3D search: one patch of ground, and one band of volumes."""

from __future__ import annotations

from dataclasses import dataclass

from ...geometry.arrays import Array
from ...geometry.fields import Surface
from ...geometry.grid import Grid
from ...site.description import Site
from .soil_depth import SoilDepth


@dataclass(frozen=True, eq=False)
class Task:
    """Everything that a worker needs.

    `grid` is the patch. `targets` are the points on it that trials compete for, if they are `wanted`; each stands
    for a map cell `map_cell` wide. With `best_only`, the search wants the lowest bodies and not a map.
    """

    site: Site
    floor: Surface | None
    grid: Grid
    targets: Grid
    wanted: Array
    map_cell: float
    volumes: tuple[float, float]
    method: str
    ellipsoids: bool
    effort: float
    soil_depth: SoilDepth
    best_only: bool = False
